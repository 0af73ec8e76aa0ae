otlab_layer(workspace)
set_target_properties(otlab_workspace PROPERTIES AUTOMOC ON)
target_link_libraries(otlab_workspace PUBLIC otlab::io otlab::formula otlab::learning otlab::picture)
target_precompile_headers(otlab_workspace REUSE_FROM otlab_io)
target_compile_definitions(otlab_workspace PRIVATE OTLAB_VERSION="${PROJECT_VERSION}")
file(GLOB studies CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/studies/*.json)
qt_add_resources(otlab_workspace definitions PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
    FILES ${PROJECT_SOURCE_DIR}/resources/examples.json ${studies})
