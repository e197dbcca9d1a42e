# What tools/wheel builds with. The wheel must run beside the C and C++ libraries of glibc 2.28's time.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gcc_linux-64=14
  - gxx_linux-64=14
  - sysroot_linux-64=2.28
  - cmake
  - ninja
  - pkg-config
  - python=3.12

  - asio=1.36
  - cli11=2.7
  - eigen=5.0
  - expat=2
  - fast_float=8
  - fftw=3.3=nompi*
  - fmt=12
  - font-ttf-dejavu=2.37
  - freetype=2
  - hdf5=2.2=nompi*
  - libboost-headers=1.91
  - libhwy=1.4
  - libiconv=1
  - libjpeg-turbo=3
  - libpng=1.6
  - libutf8proc=2
  - libzip=1
  - nlohmann_json=3.12
  - openssl=3
  - uchardet=0.0.8
  - xxhash=0.8
  - zlib=1

  # Later builds of these, and the shared builds of the last two, need a newer libstdc++ than such systems have.
  - tbb-devel=2021.7
  - libabseil-static=20220623
  - yaml-cpp-static=0.8
