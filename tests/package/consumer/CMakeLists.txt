cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(OTLAB_REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(otlab GIT_REPOSITORY ${OTLAB_REPOSITORY} GIT_TAG main)
    FetchContent_MakeAvailable(otlab)
else()
    find_package(otlab 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE otlab::solver)
