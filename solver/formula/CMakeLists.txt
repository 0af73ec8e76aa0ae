otlab_layer(formula)
target_include_directories(otlab_formula PRIVATE ..)
target_link_libraries(otlab_formula PUBLIC otlab::solver PRIVATE Eigen3::Eigen)
target_compile_definitions(otlab_formula PRIVATE EIGEN_DONT_PARALLELIZE)
