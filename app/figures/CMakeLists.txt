otlab_layer(figures)
target_link_libraries(otlab_figures PUBLIC otlab::workspace otlab::widgets)
