find_package(hwy 1.0 REQUIRED)
find_package(TBB 2021 REQUIRED COMPONENTS tbb)

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS kernels/*.cpp)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS problem/*.cpp costs/*.cpp kinds/*.cpp plan/*.cpp methods/*.cpp exact/*.cpp driver/*.cpp
    barycenter/*.cpp)

add_library(otlab_solver STATIC ${kernel_sources} ${sources})
add_library(otlab::solver ALIAS otlab_solver)
set_target_properties(otlab_solver PROPERTIES EXPORT_NAME solver POSITION_INDEPENDENT_CODE ON)
otlab_compile_options(otlab_solver)
target_include_directories(otlab_solver
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(otlab_solver PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> hwy::hwy TBB::tbb)
# A project that fetches this one and names no build type would otherwise get it unoptimized.
target_compile_options(otlab_solver PRIVATE $<$<CONFIG:>:-O2 -DNDEBUG>)
# Threads belong to the kernels alone.
target_compile_definitions(otlab_solver PRIVATE EIGEN_DONT_PARALLELIZE)
target_precompile_headers(otlab_solver PRIVATE <Eigen/Core> <algorithm> <map> <memory> <mutex> <variant>)
set_source_files_properties(${kernel_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

if(OTLAB_BUILD_APP)
    add_subdirectory(color)
    add_subdirectory(formula)
    add_subdirectory(learning)
endif()
