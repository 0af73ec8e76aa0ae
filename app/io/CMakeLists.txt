find_package(PkgConfig REQUIRED)
otlab_pkg_config(codecs exiv2 lcms2 libheif>=1.15 libtiff-4>=4.5 libturbojpeg libzip zlib)
include(${PROJECT_SOURCE_DIR}/cmake/matlab_files.cmake)
find_package(GIF 5 REQUIRED)

otlab_layer(io)
target_link_libraries(otlab_io PUBLIC otlab::solver otlab::color Qt6::Gui PRIVATE PkgConfig::codecs)
target_link_libraries(otlab_io PRIVATE otlab_matlab_files GIF::GIF)
target_precompile_headers(otlab_io PRIVATE <QtCore> <QImage> <algorithm> <variant>)
