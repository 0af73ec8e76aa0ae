# Defines QCustomPlotQt6::QCustomPlotQt6, from the system's package or from its two source files.
set(OTLAB_QCUSTOMPLOT_DIR "" CACHE PATH "A folder with qcustomplot.h and qcustomplot.cpp, where no package has them")
if(NOT OTLAB_QCUSTOMPLOT_DIR)
    find_package(QCustomPlotQt6 QUIET)
    if(NOT QCustomPlotQt6_FOUND)
        message(FATAL_ERROR "QCustomPlot for Qt 6 is not installed. Unpack the sources of version 2.1, and name their "
            "folder with -DOTLAB_QCUSTOMPLOT_DIR=FOLDER.")
    endif()
    return()
endif()

add_library(qcustomplot STATIC ${OTLAB_QCUSTOMPLOT_DIR}/qcustomplot.h ${OTLAB_QCUSTOMPLOT_DIR}/qcustomplot.cpp)
add_library(QCustomPlotQt6::QCustomPlotQt6 ALIAS qcustomplot)
set_target_properties(qcustomplot PROPERTIES AUTOMOC ON)
target_compile_options(qcustomplot PRIVATE -w)
target_include_directories(qcustomplot SYSTEM PUBLIC ${OTLAB_QCUSTOMPLOT_DIR})
target_link_libraries(qcustomplot PUBLIC Qt6::Widgets Qt6::PrintSupport)
