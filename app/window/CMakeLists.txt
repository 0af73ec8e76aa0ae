otlab_layer(window)
set_target_properties(otlab_window PROPERTIES AUTOMOC ON)
target_link_libraries(otlab_window PUBLIC otlab::figures)
target_precompile_headers(otlab_window PRIVATE <QtWidgets> <condition_variable> <stop_token>)
