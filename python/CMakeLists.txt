find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)
# From version 3 on, nanobind's own code can come from the package nanobind-backend. One build then serves every
# version of Python.
if(nanobind_VERSION VERSION_GREATER_EQUAL 3)
    set(backend BACKEND_MODULE nanobind_backend BACKEND_PYPI nanobind_backend)  # clang-tidy takes a hyphen for a minus
endif()

file(GLOB sources CONFIGURE_DEPENDS extension/*.cpp)
nanobind_add_module(spinwind_python ${backend} NB_SUPPRESS_WARNINGS NOMINSIZE NOSTRIP PROTECT_STACK ${sources})
spinwind_configure(spinwind_python)
target_link_libraries(spinwind_python PRIVATE spinwind::engine Boost::headers)
spinwind_link_hot_code_first(spinwind_python spinwind_mann spinwind_engine)
# Only the entry point is exported, so that nothing in the process can take the place of our functions, or we of its.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/extension/exports.map)
target_link_options(spinwind_python PRIVATE LINKER:--version-script=${exports})
set(package ${CMAKE_CURRENT_BINARY_DIR}/spinwind)
set_target_properties(spinwind_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
    LINK_DEPENDS ${exports})

if(SKBUILD)
    set_target_properties(spinwind spinwind_python PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS spinwind_python DESTINATION spinwind)
    install(TARGETS spinwind DESTINATION spinwind/bin)
    install(FILES _spinwind_command.py DESTINATION .)
else()
    # With these links, the build's folder python/ can stand in PYTHONPATH.
    file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py spinwind/*.py)
    file(MAKE_DIRECTORY ${package}/bin)
    file(CREATE_LINK ${PROJECT_BINARY_DIR}/spinwind ${package}/bin/spinwind SYMBOLIC)
    foreach(module IN LISTS modules)
        file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
    endforeach()
endif()
