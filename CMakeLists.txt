cmake_minimum_required(VERSION 3.22)
project(spinwind VERSION 0.1.0 LANGUAGES C CXX)

option(SPINWIND_TESTS "Build the unit tests" OFF)
option(SPINWIND_BENCHMARKS "Build the benchmarks" OFF)
option(SPINWIND_MPI "Use MPI if it is found" ON)
option(SPINWIND_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/dependencies.cmake)

# Settings shared by all of our targets. There is no -march=native, because cluster nodes differ, and
# no -ffast-math, because results must not depend on how the compiler reorders sums.
function(spinwind_configure target)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
        -Wno-sign-conversion -fno-math-errno $<$<BOOL:${SPINWIND_WERROR}>:-Werror>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
        target_compile_options(${target} PRIVATE -Wno-restrict)  # GCC 12 raises it inside std::string
    endif()
endfunction()

add_subdirectory(mann)
add_subdirectory(engine)
add_subdirectory(hardware)
add_subdirectory(tools/spinwind)

if(SPINWIND_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(SPINWIND_BENCHMARKS)
    add_subdirectory(bench)
endif()
