include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/otlab)
install(TARGETS otlab_solver EXPORT otlab)
install(DIRECTORY solver/include/otlab TYPE INCLUDE PATTERN internal EXCLUDE)
install(EXPORT otlab NAMESPACE otlab:: FILE otlabTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(otlabConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/otlabConfig.cmake ${PROJECT_BINARY_DIR}/otlabConfigVersion.cmake DESTINATION ${package_folder})

if(NOT OTLAB_BUILD_APP)
    return()
endif()

# The examples, the studies and the icons are inside the program.
install(TARGETS otlab)
install(FILES resources/desktop/otlab.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES resources/desktop/otlab.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES resources/icons/otlab.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES README.md LICENSE resources/desktop/copyright TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN *.sh EXCLUDE)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS resources/desktop/otlab.1)
file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/otlab.1.gz PATHS ${PROJECT_SOURCE_DIR}/resources/desktop/otlab.1
    FORMAT raw COMPRESSION GZip COMPRESSION_LEVEL 9)
install(FILES ${PROJECT_BINARY_DIR}/otlab.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The OT Lab developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workbench for optimal transport")
set(CPACK_PACKAGE_DESCRIPTION
"Solves transport problems between histograms, point clouds and images, with a
certificate for every answer, and transfers colors between photos. It has a
window, a command line, a Python module, and a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded at run time, so the program's own links do not show them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-image-formats-plugins, fonts-inter, python3-numpy")
if(Qt6_VERSION VERSION_GREATER_EQUAL 6.7)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-svg-plugins")
endif()
# For linking the library, for sparse plans in Python, and for a window without X.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libhwy-dev, libtbb-dev, python3-scipy, qt6-wayland")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS mate-backgrounds) # the Color page's example
include(CPack)
