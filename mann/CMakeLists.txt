add_library(spinwind_mann STATIC
    cubature.cpp
    fft.cpp
    line.cpp
    log_table.cpp
    modes.cpp
    spectra.cpp
    tensor.cpp)
add_library(spinwind::mann ALIAS spinwind_mann)
spinwind_configure(spinwind_mann)
target_compile_features(spinwind_mann PUBLIC cxx_std_20)
target_include_directories(spinwind_mann PUBLIC include)
target_include_directories(spinwind_mann SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(spinwind_mann PRIVATE Boost::headers fmt::fmt hwy::hwy PkgConfig::FFTW TBB::tbb)
