otlab_layer(picture)
target_include_directories(otlab_picture PRIVATE ${PROJECT_SOURCE_DIR}/solver)
target_link_libraries(otlab_picture PUBLIC otlab::solver PRIVATE Eigen3::Eigen)
