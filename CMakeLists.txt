cmake_minimum_required(VERSION 3.22)
project(otlab VERSION 1.1.0 DESCRIPTION "A workbench for optimal transport" LANGUAGES CXX)

option(OTLAB_BUILD_APP "Build the program; without it, only the solver, which needs no Qt" ${PROJECT_IS_TOP_LEVEL})
option(OTLAB_BUILD_PYTHON "Build the Python module, as python/otlab" ${PROJECT_IS_TOP_LEVEL})
option(OTLAB_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(OTLAB_STRICT "Treat warnings as errors" OFF)
set(OTLAB_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize: address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
    endif()
    # -O3 only builds more slowly: the loops that matter are vectorized by hand.
    string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_CXX_EXTENSIONS OFF)
endif()

include(GNUInstallDirs)
include(cmake/layers.cmake)

# Asking for 3.4 would refuse Eigen 5, which serves as well.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "Eigen ${Eigen3_VERSION} is too old: 3.4 or later is needed.")
endif()

add_subdirectory(solver)

if(OTLAB_BUILD_PYTHON)
    add_subdirectory(solver/python)
endif()

if(OTLAB_BUILD_APP)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Gui Widgets Svg PrintSupport)
    add_subdirectory(widgets)
    add_subdirectory(app)
endif()

if(OTLAB_BUILD_APP AND OTLAB_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
endif()
