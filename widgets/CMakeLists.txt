include(${PROJECT_SOURCE_DIR}/cmake/qcustomplot.cmake)

add_subdirectory(picture)
otlab_layer(widgets EXCEPT ^picture/)
set_target_properties(otlab_widgets PROPERTIES AUTOMOC ON)
target_link_libraries(otlab_widgets
    PUBLIC otlab::picture otlab::color otlab::learning Qt6::Widgets
    PRIVATE QCustomPlotQt6::QCustomPlotQt6 Qt6::Svg Qt6::PrintSupport)
target_precompile_headers(otlab_widgets PRIVATE <QtWidgets> <qcustomplot.h>)

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(otlab_widgets looks PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
    FILES ${icons} ${PROJECT_SOURCE_DIR}/resources/style.qss ${PROJECT_SOURCE_DIR}/resources/updates.json)
