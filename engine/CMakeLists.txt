add_custom_target(spinwind_commit
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/commit.hpp
            -P ${PROJECT_SOURCE_DIR}/cmake/commit.cmake
    BYPRODUCTS commit.hpp
    VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(spinwind_engine STATIC ${sources})
add_library(spinwind::engine ALIAS spinwind_engine)
add_dependencies(spinwind_engine spinwind_commit)
set_source_files_properties(core/version.cpp PROPERTIES
    COMPILE_DEFINITIONS SPINWIND_VERSION="${PROJECT_VERSION}"
    INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(report/formats/font.cpp PROPERTIES COMPILE_DEFINITIONS SPINWIND_FONT="${SPINWIND_FONT}")
target_include_directories(spinwind_engine PUBLIC include)
target_link_libraries(spinwind_engine
    PUBLIC spinwind::mann
    PRIVATE absl::time Boost::headers Eigen3::Eigen EXPAT::EXPAT FastFloat::fast_float fmt::fmt hdf5::hdf5 hdf5::hdf5_hl
            hwy::hwy hwy::hwy_contrib Iconv::Iconv nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::FREETYPE
            PkgConfig::LIBPNG PkgConfig::LIBZIP PkgConfig::TURBOJPEG PkgConfig::UCHARDET PkgConfig::UTF8PROC
            PkgConfig::XXHASH PkgConfig::YAMLCPP TBB::tbb Threads::Threads ZLIB::ZLIB)
if(SPINWIND_MPI AND MPI_C_FOUND)
    target_link_libraries(spinwind_engine PRIVATE MPI::MPI_C)
    target_compile_definitions(spinwind_engine PRIVATE SPINWIND_HAS_MPI=1 OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()

# `spinwind validate` carries the inputs and results of the separate implementation within it.
set(entries "")
foreach(name examples/check-scenario.yaml examples/check-wind.csv expected/check-budget.csv
        expected/check-classes.csv expected/check-default-constants.csv expected/check-deviations.csv
        expected/check-monte-carlo.csv expected/conversion.csv expected/mann-spectra.csv
        expected/reference-classes.csv)
    set(file ${PROJECT_SOURCE_DIR}/tests/data/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    string(LENGTH "${text}" size)
    cmake_path(GET file FILENAME name)
    string(APPEND entries "{\"${name}\", {R\"file(${text})file\", ${size}}},\n")
endforeach()
configure_file(validate/built_in.hpp.in generated/built_in.hpp @ONLY)
target_include_directories(spinwind_engine SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

spinwind_configure(spinwind_engine)
