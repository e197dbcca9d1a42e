spinwind_find_package(Catch2)
spinwind_find_package(rapidcheck)
spinwind_stop_if_missing(check)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(spinwind-tests main.cpp support.cpp ${sources})
spinwind_configure(spinwind-tests)
spinwind_link_hot_code_first(spinwind-tests spinwind_mann spinwind_engine spinwind_hardware)
target_compile_definitions(spinwind-tests PRIVATE SPINWIND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(spinwind-tests PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build; the libraries keep their own level
target_link_libraries(spinwind-tests
    PRIVATE spinwind_hardware Boost::headers Catch2::Catch2 fmt::fmt hwy::hwy rapidcheck TBB::tbb)

include(Catch)
catch_discover_tests(spinwind-tests PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)

# tools/fuzz builds these with libFuzzer. Here they only meet the compiler's warnings and the linter.
add_library(spinwind_fuzz_targets OBJECT fuzz/table_fuzz.cpp fuzz/telegram_fuzz.cpp)
set_source_files_properties(fuzz/table_fuzz.cpp fuzz/telegram_fuzz.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # each has the same entry point
spinwind_configure(spinwind_fuzz_targets)
target_compile_options(spinwind_fuzz_targets PRIVATE -O0)
target_link_libraries(spinwind_fuzz_targets PRIVATE spinwind::engine)

# The command's tests load this into spinwind, to make the system fail at a chosen moment.
add_library(spinwind_faults MODULE faults/faults.cpp)
target_compile_options(spinwind_faults PRIVATE -Wall -Wextra $<$<BOOL:${SPINWIND_WERROR}>:-Werror>)
target_link_libraries(spinwind_faults PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(spinwind_faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A program with an HDF5, an FFTW and a locale of its own, for tests/cli/test_guest.py.
add_executable(spinwind-host host/host.cpp)
spinwind_configure(spinwind-host)
target_link_libraries(spinwind-host PRIVATE spinwind::engine hdf5::hdf5 PkgConfig::FFTW Threads::Threads)
