# Builds NAME_fuzz.cpp on request only, since it links with clang alone: see ./run fuzz.
function(otlab_fuzzer source)
    cmake_path(GET source STEM target)
    add_executable(${target} EXCLUDE_FROM_ALL ${source})
    otlab_compile_options(${target})
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
    file(STRINGS ${source} needs_workspace REGEX "^#include \"workspace/")
    target_link_libraries(${target} PRIVATE $<IF:$<BOOL:${needs_workspace}>,otlab::workspace,otlab::io>)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS *_fuzz.cpp)
foreach(source IN LISTS sources)
    otlab_fuzzer(${source})
endforeach()
