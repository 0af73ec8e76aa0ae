# Each feature's model/ knows no widgets.
otlab_layer(models ONLY /model/ HEADERS features)
target_link_libraries(otlab_models PUBLIC otlab::core)
target_precompile_headers(otlab_models REUSE_FROM otlab_io)

otlab_layer(features EXCEPT /model/)
target_link_libraries(otlab_features PUBLIC otlab::models otlab::cli otlab::window)
target_precompile_headers(otlab_features REUSE_FROM otlab_window)

set_target_properties(otlab_models otlab_features PROPERTIES AUTOMOC ON)
