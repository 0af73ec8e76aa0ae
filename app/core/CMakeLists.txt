otlab_layer(core)
set_target_properties(otlab_core PROPERTIES AUTOMOC ON)
target_link_libraries(otlab_core PUBLIC otlab::io otlab::formula otlab::learning otlab::picture)
target_precompile_headers(otlab_core REUSE_FROM otlab_io)
target_compile_definitions(otlab_core PRIVATE OTLAB_VERSION="${PROJECT_VERSION}")
file(GLOB studies CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/studies/*.json)
qt_add_resources(otlab_core definitions PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
    FILES ${PROJECT_SOURCE_DIR}/resources/examples.json ${studies})
