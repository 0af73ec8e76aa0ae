find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
find_package(hwy 1.0 REQUIRED)
find_package(PkgConfig REQUIRED)

set(fixtures ${CMAKE_CURRENT_SOURCE_DIR}/workspace/fixtures)

# Every test links the same Qt modules, so that one precompiled header serves them all.
add_library(otlab_testing STATIC support/problems.cpp support/scratch.cpp)
otlab_compile_options(otlab_testing)
target_include_directories(otlab_testing PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(otlab_testing PUBLIC OTLAB_FIXTURES="${fixtures}")
target_link_libraries(otlab_testing PUBLIC otlab::solver Qt6::Test Qt6::Widgets)
target_precompile_headers(otlab_testing PRIVATE <QTest> <QTemporaryDir> <QTimer> <random> <stop_token>)

add_custom_target(address_tests)
add_custom_target(thread_tests)
add_custom_target(generated_sources) # all that clang-tidy needs, and it compiles nothing

# Builds FOLDER/NAME_test.cpp as the test FOLDER/NAME. SANITIZER says which of the two runs it joins.
# NAME names its target, where another folder has a test of the same name.
function(otlab_test path)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "SANITIZER;NAME" LINK)
    cmake_path(GET path FILENAME name)
    if(arg_NAME)
        set(name ${arg_NAME})
    endif()
    set(target ${name}_test)

    qt_generate_moc(${path}_test.cpp ${CMAKE_CURRENT_BINARY_DIR}/${target}.moc)
    add_custom_target(${target}_moc DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${target}.moc)
    add_dependencies(generated_sources ${target}_moc)

    add_executable(${target} ${path}_test.cpp)
    add_dependencies(${target} ${target}_moc)
    otlab_compile_options(${target})
    target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${target} PRIVATE otlab_testing ${arg_LINK})
    target_precompile_headers(${target} REUSE_FROM otlab_testing)

    set(environment QT_QPA_PLATFORM=offscreen
        "LSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/leak_sanitizer.supp'"
        "TSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/thread_sanitizer.supp'")
    add_test(NAME ${path} COMMAND ${target})
    set_tests_properties(${path} PROPERTIES ENVIRONMENT "${environment}" LABELS "${arg_SANITIZER}" TIMEOUT 600)
    if(arg_SANITIZER)
        add_dependencies(${arg_SANITIZER}_tests ${target})
    endif()
endfunction()

otlab_test(solver/exact SANITIZER address)
otlab_test(solver/costs SANITIZER address)
otlab_test(solver/kinds SANITIZER address)
otlab_test(solver/methods SANITIZER address)
otlab_test(solver/driver SANITIZER address LINK Eigen3::Eigen)
target_include_directories(driver_test PRIVATE ${PROJECT_SOURCE_DIR}/solver)
otlab_test(solver/properties SANITIZER address)
target_sources(properties_test PRIVATE solver/random_problems.cpp)
otlab_test(solver/barycenter SANITIZER address)
otlab_test(solver/learning SANITIZER address LINK otlab::learning)
otlab_test(solver/color NAME solver_color SANITIZER address LINK otlab::color)
otlab_test(solver/kernels SANITIZER address LINK hwy::hwy)
target_include_directories(kernels_test PRIVATE ${PROJECT_SOURCE_DIR}/solver)
otlab_test(solver/memory SANITIZER address)
target_include_directories(memory_test PRIVATE ${PROJECT_SOURCE_DIR}/solver)
otlab_test(solver/interface SANITIZER address)
otlab_test(solver/prepared SANITIZER address LINK Eigen3::Eigen)
target_include_directories(prepared_test PRIVATE ${PROJECT_SOURCE_DIR}/solver)
otlab_test(solver/threads SANITIZER thread)
target_include_directories(threads_test PRIVATE ${PROJECT_SOURCE_DIR}/solver)
otlab_test(solver/statements LINK Eigen3::Eigen)
target_sources(statements_test PRIVATE solver/statements.cpp solver/statements_entropic.cpp
    solver/statements_euclidean.cpp solver/statements_splitting.cpp)

# These make their own files, with the libraries that other programs write them with.
otlab_pkg_config(encoders exiv2 lcms2 libheif libtiff-4 libturbojpeg libzip)
file(GLOB io_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} io/*_test.cpp)
list(TRANSFORM io_tests REPLACE _test.cpp "")
foreach(path IN LISTS io_tests)
    otlab_test(${path} SANITIZER address LINK otlab::io PkgConfig::encoders otlab_matlab_files)
endforeach()

otlab_test(workspace/grading LINK otlab::models)
otlab_test(workspace/pairing SANITIZER address LINK otlab::models)
otlab_test(workspace/meaning SANITIZER address LINK otlab::models)
otlab_test(workspace/answers SANITIZER address LINK otlab::models)
otlab_test(workspace/studies LINK otlab::models)
otlab_test(workspace/storage SANITIZER address LINK otlab::features)
otlab_test(workspace/jobs SANITIZER thread LINK otlab::models)

add_library(otlab_desk STATIC support/desk.cpp)
otlab_compile_options(otlab_desk)
target_link_libraries(otlab_desk PUBLIC otlab_testing otlab::features)
foreach(name transport inputs color explore document logistics live true_answer layout)
    otlab_test(window/${name} LINK otlab_desk)
endforeach()

otlab_test(cli/commands LINK otlab::io)
add_dependencies(commands_test otlab)
target_compile_definitions(commands_test PRIVATE OTLAB_PROGRAM="$<TARGET_FILE:otlab>")

if(TARGET otlab_python)
    add_test(NAME python COMMAND $<TARGET_PROPERTY:otlab_python,INTERPRETER> -B -m pytest -q -p no:cacheprovider
        --doctest-modules ${PROJECT_BINARY_DIR}/python/otlab ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set_tests_properties(python PROPERTIES ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python" TIMEOUT 600)
endif()

add_subdirectory(bench)
add_subdirectory(fuzz)
add_subdirectory(package)
