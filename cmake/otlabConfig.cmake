include(CMakeFindDependencyMacro)
find_dependency(hwy 1.0)
find_dependency(TBB 2021 COMPONENTS tbb)
include(${CMAKE_CURRENT_LIST_DIR}/otlabTargets.cmake)
