# All that builds and tests spinwind, without root:
#     conda env create -f environment.yml && conda activate spinwind && tools/quickstart
# On an arm64 machine, change linux-64 to linux-aarch64 in the three names below.
name: spinwind
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The tools. With this sysroot, the programs run on any Linux that has glibc 2.28 or later.
  - gcc_linux-64=14
  - gxx_linux-64=14
  - sysroot_linux-64=2.28
  - cmake
  - make
  - ninja
  - pkg-config

  # The libraries
  - asio
  - cli11
  - eigen
  - expat
  - fast_float
  - fftw=*=nompi*
  - fmt
  - font-ttf-dejavu
  - freetype
  - hdf5=*=nompi*
  - libabseil
  - libboost-headers
  - libhwy
  - libiconv
  - libjpeg-turbo
  - libpng
  - libutf8proc
  - libzip
  - nlohmann_json
  - openmpi
  - openssl
  - tbb-devel
  - tzdata
  - uchardet
  - xxhash
  - yaml-cpp
  - zlib

  # The Python package
  - python>=3.11
  - pip
  - nanobind
  - scikit-build-core
  - numpy
  - pandas
  - xarray

  # The tests and benchmarks. Three files of tests also need `pip install hipersim openfast_io py_wake`.
  - benchmark
  - catch2
  - rapidcheck
  - h5netcdf
  - h5py
  - jsonschema
  - markdown-it-py
  - mypy
  - netcdf4
  - openpyxl
  - pandoc
  - pillow
  - pytest
  - pytest-xdist
  - pyyaml
  - ruff
  - scipy
  - xlsxwriter
