# The compiler options of every target of ours.
function(otlab_compile_options target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
        $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> # GCC 12 sees overlaps in every std::string sum
        $<$<BOOL:${OTLAB_STRICT}>:-Werror>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
        target_compile_options(${target} PRIVATE -Wno-dangling-reference) # it suspects every look-up by name
    endif()
    if(OTLAB_SANITIZE)
        target_compile_options(${target} PRIVATE -fsanitize=${OTLAB_SANITIZE} -fno-sanitize-recover=all)
        target_link_options(${target} PUBLIC -fsanitize=${OTLAB_SANITIZE})
    endif()
endfunction()

# A static library made of the current folder's sources. Its headers are included as
# "<name>/header.h", through a folder that holds nothing else, so a target that does not link a
# layer cannot include it either. ONLY and EXCEPT choose among the sources by a part of their path,
# and HEADERS gives another <name>.
function(otlab_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "ONLY;EXCEPT;HEADERS" "")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp *.h)
    if(arg_ONLY)
        list(FILTER sources INCLUDE REGEX ${arg_ONLY})
    elseif(arg_EXCEPT)
        list(FILTER sources EXCLUDE REGEX ${arg_EXCEPT})
    endif()
    if(NOT arg_HEADERS)
        set(arg_HEADERS ${name})
    endif()
    add_library(otlab_${name} STATIC ${sources})
    add_library(otlab::${name} ALIAS otlab_${name})
    set(root ${CMAKE_CURRENT_BINARY_DIR}/include)
    file(MAKE_DIRECTORY ${root})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${arg_HEADERS} SYMBOLIC)
    target_include_directories(otlab_${name} PUBLIC ${root})
    otlab_compile_options(otlab_${name})
endfunction()

# PkgConfig::<name>, for some libraries. Their -pthread is left to the linker: when compiling it only defines a macro,
# which would keep targets from sharing a precompiled header.
function(otlab_pkg_config name)
    pkg_check_modules(${name} REQUIRED IMPORTED_TARGET ${ARGN})
    list(REMOVE_ITEM ${name}_CFLAGS_OTHER -pthread)
    set_target_properties(PkgConfig::${name} PROPERTIES INTERFACE_COMPILE_OPTIONS "${${name}_CFLAGS_OTHER}")
endfunction()
