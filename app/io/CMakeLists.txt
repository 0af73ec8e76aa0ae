otlab_layer(io)
target_link_libraries(otlab_io PUBLIC otlab::solver otlab::color Qt6::Gui)
target_precompile_headers(otlab_io PRIVATE <QtCore> <QImage> <algorithm> <variant>)
