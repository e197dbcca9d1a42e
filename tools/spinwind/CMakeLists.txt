file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spinwind ${sources})
spinwind_configure(spinwind)
target_link_libraries(spinwind PRIVATE spinwind_hardware Boost::headers CLI11::CLI11 fmt::fmt)
spinwind_link_hot_code_first(spinwind spinwind_mann spinwind_engine spinwind_hardware)

# `spinwind init` carries the shipped examples within it, so that it needs no installed file.
set(entries "")
foreach(entry scenario:reference.yaml box:box/box.yaml campaign:campaign/campaign.yaml
        campaign:campaign/simulated-mast.csv campaign:campaign/simulated-turbine.csv
        fleet:fleet/fleet.yaml fleet:fleet/simulated-warranted.csv)
    string(REPLACE ":" ";" entry ${entry})
    list(POP_FRONT entry kind name)
    set(file ${PROJECT_SOURCE_DIR}/scenarios/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    if(kind STREQUAL "scenario")  # the reference scenario itself runs no trials
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scenario_ending.yaml)
        file(READ scenario_ending.yaml ending)
        string(APPEND text "${ending}")
    endif()
    string(LENGTH "${text}" size)
    cmake_path(GET file FILENAME name)
    string(APPEND entries "{\"${kind}\", \"${name}\", {R\"file(${text})file\", ${size}}},\n")
endforeach()
configure_file(example_files.hpp.in generated/example_files.hpp @ONLY)
target_include_directories(spinwind SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
