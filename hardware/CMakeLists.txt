file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(spinwind_hardware STATIC ${sources})
spinwind_configure(spinwind_hardware)
target_include_directories(spinwind_hardware SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(spinwind_hardware PUBLIC spinwind::engine PRIVATE Boost::headers fmt::fmt Threads::Threads)

# Parsing is mostly branches, and Skylake cores decode those slowly where they cross a 32-byte boundary.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-Wa,-mbranches-within-32B-boundaries SPINWIND_CAN_ALIGN_BRANCHES)
if(SPINWIND_CAN_ALIGN_BRANCHES)
    target_compile_options(spinwind_hardware PRIVATE -Wa,-mbranches-within-32B-boundaries)
endif()
