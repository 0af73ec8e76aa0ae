otlab_layer(learning)
target_include_directories(otlab_learning PRIVATE ..)
target_link_libraries(otlab_learning PUBLIC otlab::solver PRIVATE Eigen3::Eigen)
target_compile_definitions(otlab_learning PRIVATE EIGEN_DONT_PARALLELIZE)
