file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(spinwind_mann STATIC ${sources})
add_library(spinwind::mann ALIAS spinwind_mann)
spinwind_configure(spinwind_mann)
# Only CPUs from before about 2011 have SSSE3 without SSE4. They run the portable kernels.
set_target_properties(spinwind_mann PROPERTIES SPINWIND_WITHOUT_SSSE3 ON)
target_include_directories(spinwind_mann PUBLIC include)
target_link_libraries(spinwind_mann
    PRIVATE Boost::headers Eigen3::Eigen fmt::fmt hwy::hwy ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW TBB::tbb)
