otlab_layer(figures)
target_link_libraries(otlab_figures PUBLIC otlab::core otlab::widgets)
