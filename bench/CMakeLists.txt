spinwind_find_package(benchmark)
spinwind_stop_if_missing(thorough)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spinwind-bench ${sources})
spinwind_configure(spinwind-bench)
spinwind_link_hot_code_first(spinwind-bench spinwind_mann spinwind_engine)
target_compile_definitions(spinwind-bench PRIVATE SPINWIND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(spinwind-bench PRIVATE spinwind::engine benchmark::benchmark Boost::headers fmt::fmt hwy::hwy
    PkgConfig::FFTW TBB::tbb)

add_executable(spinwind-leader-bench leader/main.cpp)
spinwind_configure(spinwind-leader-bench)
spinwind_link_hot_code_first(spinwind-leader-bench spinwind_mann spinwind_engine)
target_compile_definitions(spinwind-leader-bench PRIVATE SPINWIND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(spinwind-leader-bench PRIVATE spinwind::engine Boost::headers fmt::fmt)
