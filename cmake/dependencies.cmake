# tools/packages.txt lists the Debian packages that provide these, and environment.yml those of conda-forge.
set(spinwind_missing "")

macro(spinwind_find_package name)
    find_package(${name} ${ARGN} QUIET)
    if(NOT ${name}_FOUND)
        list(APPEND spinwind_missing ${name})
    endif()
endmacro()

macro(spinwind_find_module prefix module)
    if(PkgConfig_FOUND)
        pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${module})
        if(NOT ${prefix}_FOUND)
            list(APPEND spinwind_missing ${module})
        endif()
    endif()
endmacro()

# Names all that is missing at once. The user may see nothing else of the build, as under `pip install`.
function(spinwind_stop_if_missing group)
    if(spinwind_missing)
        list(JOIN spinwind_missing ", " names)
        message(FATAL_ERROR "spinwind cannot be built, because these libraries are missing or too old: ${names}.\n"
            "On Debian, install the packages that tools/packages.txt marks with \"${group}\". On another Linux, or "
            "without root, make the conda environment of environment.yml, activate it, and build again in a new "
            "folder. Both files are in spinwind's source.")
    endif()
endfunction()

spinwind_find_package(PkgConfig)
spinwind_find_package(Threads)
spinwind_find_package(absl)
spinwind_find_package(CLI11)
spinwind_find_package(EXPAT)
spinwind_find_package(FastFloat)
spinwind_find_package(fmt)
spinwind_find_package(HDF5 1.10.7 COMPONENTS C HL)
spinwind_find_package(hwy)
spinwind_find_package(Iconv)  # part of glibc, but conda-forge's header belongs to GNU libiconv
spinwind_find_package(nlohmann_json)
spinwind_find_package(OpenSSL COMPONENTS Crypto)
spinwind_find_package(TBB)
spinwind_find_package(ZLIB)
spinwind_find_module(FFTW fftw3f)
spinwind_find_module(FREETYPE freetype2)
spinwind_find_module(LIBPNG libpng)
spinwind_find_module(LIBZIP libzip)
spinwind_find_module(TURBOJPEG libturbojpeg)
spinwind_find_module(UCHARDET uchardet)
spinwind_find_module(UTF8PROC libutf8proc)
spinwind_find_module(XXHASH libxxhash>=0.8)
spinwind_find_module(YAMLCPP yaml-cpp)

# Eigen 5 refuses a request for 3.4, and Eigen 3.4 one for a range that includes 5.
find_package(Eigen3 QUIET NO_MODULE)
if(NOT Eigen3_FOUND OR Eigen3_VERSION VERSION_LESS 3.4)
    list(APPEND spinwind_missing Eigen3)
endif()

# Only Boost's headers are used. conda-forge's come without CMake files, which CMake 3.30 and later expect.
if(NOT TARGET Boost::headers)
    find_path(Boost_INCLUDE_DIR boost/version.hpp HINTS ${Boost_ROOT} ${BOOST_ROOT} ENV BOOST_ROOT PATH_SUFFIXES include)
    if(Boost_INCLUDE_DIR)
        file(STRINGS ${Boost_INCLUDE_DIR}/boost/version.hpp boost_version REGEX "^#define BOOST_VERSION ")
        string(REGEX MATCH "[0-9]+" boost_version "${boost_version}")
    endif()
    if(Boost_INCLUDE_DIR AND boost_version GREATER_EQUAL 107400)
        add_library(Boost::headers INTERFACE IMPORTED)
        target_include_directories(Boost::headers INTERFACE ${Boost_INCLUDE_DIR})
    else()
        list(APPEND spinwind_missing Boost)
    endif()
endif()

find_library(FFTW_THREADS_LIBRARY fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS})
if(NOT FFTW_THREADS_LIBRARY)
    list(APPEND spinwind_missing fftw3f_threads)
endif()
find_path(ASIO_INCLUDE_DIR asio.hpp)
if(NOT ASIO_INCLUDE_DIR)
    list(APPEND spinwind_missing Asio)
endif()
# The font of the plots in PNG files. It is compiled in, because a cluster node or a container may have no fonts.
find_file(SPINWIND_FONT DejaVuSans.ttf HINTS ENV CONDA_PREFIX PATHS /usr/share NO_CMAKE_FIND_ROOT_PATH
    PATH_SUFFIXES fonts fonts/truetype/dejavu fonts/truetype fonts/dejavu fonts/dejavu-sans-fonts fonts/TTF)
if(NOT SPINWIND_FONT)
    list(APPEND spinwind_missing "the font DejaVu Sans")
endif()
spinwind_stop_if_missing(build)

if(SPINWIND_MPI)
    find_package(MPI COMPONENTS C)
endif()
