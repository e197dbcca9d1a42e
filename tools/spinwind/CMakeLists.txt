file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spinwind ${sources})
spinwind_configure(spinwind)
target_link_libraries(spinwind PRIVATE spinwind_hardware Boost::headers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json TBB::tbb)
