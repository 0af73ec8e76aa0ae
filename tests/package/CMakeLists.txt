foreach(way installed fetched)
    add_test(NAME package/${way}
        COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/use.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(package/${way} PROPERTIES TIMEOUT 1200)
endforeach()

# Only so that clang-tidy has a command for it.
add_executable(consumer EXCLUDE_FROM_ALL consumer/main.cpp)
target_link_libraries(consumer PRIVATE otlab::solver)
