# Debian ships OpenCV's CMake files only with all of OpenCV, and two of its modules are enough.
find_path(OPENCV_INCLUDE_DIR opencv2/imgproc.hpp PATH_SUFFIXES opencv4 REQUIRED)
find_library(OPENCV_CORE_LIBRARY opencv_core REQUIRED)
find_library(OPENCV_IMGPROC_LIBRARY opencv_imgproc REQUIRED)

otlab_layer(color)
target_include_directories(otlab_color PRIVATE ..)
target_include_directories(otlab_color SYSTEM PRIVATE ${OPENCV_INCLUDE_DIR})
target_link_libraries(otlab_color PUBLIC otlab::solver PRIVATE Eigen3::Eigen ${OPENCV_CORE_LIBRARY} ${OPENCV_IMGPROC_LIBRARY})
