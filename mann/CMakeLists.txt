file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(spinwind_mann STATIC ${sources})
add_library(spinwind::mann ALIAS spinwind_mann)
spinwind_configure(spinwind_mann)
target_include_directories(spinwind_mann PUBLIC include)
target_include_directories(spinwind_mann SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(spinwind_mann
    PRIVATE Boost::headers fmt::fmt hwy::hwy ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW TBB::tbb)
