cmake_minimum_required(VERSION 3.22)
project(spinwind VERSION 0.1.0 LANGUAGES C CXX
    DESCRIPTION "Class index, uncertainty and power curves for spinner anemometers")

option(SPINWIND_TESTS "Build the unit tests" OFF)
option(SPINWIND_BENCHMARKS "Build the benchmarks" OFF)
option(SPINWIND_MPI "Use MPI if it is found" ON)
option(SPINWIND_WERROR "Turn on the compiler's warnings, and treat them as errors" OFF)
option(SPINWIND_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(SPINWIND_UNITY "Compile sources in a few large units, and optimise cold code less" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A launcher that the user has set, even an empty one, is kept.
if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER AND NOT DEFINED ENV{CMAKE_CXX_COMPILER_LAUNCHER})
    find_program(SPINWIND_CCACHE ccache NO_CACHE)
    if(SPINWIND_CCACHE)
        set(CMAKE_CXX_COMPILER_LAUNCHER ${SPINWIND_CCACHE})
    endif()
endif()

include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_subdirectory(mann)
add_subdirectory(engine)
if(NOT PROJECT_IS_TOP_LEVEL)
    set(on_request EXCLUDE_FROM_ALL)  # a project that fetches the libraries need not build the command
endif()
add_subdirectory(hardware ${on_request})
add_subdirectory(tools/spinwind ${on_request})

if(SPINWIND_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(SPINWIND_BENCHMARKS)
    add_subdirectory(bench)
endif()
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/package.cmake)
endif()
