otlab_layer(cli)
target_link_libraries(otlab_cli PUBLIC otlab::figures)
target_compile_definitions(otlab_cli PRIVATE OTLAB_VERSION="${PROJECT_VERSION}")
target_precompile_headers(otlab_cli PRIVATE <QtCore> <QWidget> <condition_variable> <stop_token>)
