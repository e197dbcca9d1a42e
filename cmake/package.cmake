# What `cmake --install` and `cpack` deliver. The libraries are installed as shared ones, so that a program that
# links them needs none of the development packages that they were built with.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

foreach(name mann engine)
    set(library spinwind_${name}_shared)
    add_library(${library} SHARED $<TARGET_OBJECTS:spinwind_${name}>)
    add_dependencies(${library} spinwind_${name})
    set_target_properties(${library} PROPERTIES
        EXPORT_NAME ${name} OUTPUT_NAME spinwind-${name} LINKER_LANGUAGE CXX INSTALL_RPATH $ORIGIN
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
    get_target_property(dependencies spinwind_${name} LINK_LIBRARIES)
    list(REMOVE_ITEM dependencies spinwind::mann)
    target_link_libraries(${library} PRIVATE ${dependencies})
    target_compile_features(${library} INTERFACE cxx_std_20)
    target_link_options(${library} PUBLIC $<$<BOOL:${SPINWIND_SANITIZE}>:-fsanitize=address,undefined>)
    install(TARGETS ${library} EXPORT spinwind INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(DIRECTORY ${name}/include/ TYPE INCLUDE)
endforeach()
target_link_libraries(spinwind_engine_shared PUBLIC spinwind_mann_shared)
# FFTW keeps calling the lock in libfftw3f_threads, so a dlclose must not unload that.
target_link_options(spinwind_mann_shared PRIVATE LINKER:-z,nodelete)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/spinwind)
write_basic_package_version_file(spinwind-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT spinwind NAMESPACE spinwind:: FILE spinwind-config.cmake DESTINATION ${config_folder})
install(FILES ${PROJECT_BINARY_DIR}/spinwind-config-version.cmake DESTINATION ${config_folder})

install(TARGETS spinwind)
install(DIRECTORY scenarios hardware/layouts DESTINATION ${CMAKE_INSTALL_DATADIR}/spinwind)
install(FILES tools/array.sbatch tools/mpi.sbatch DESTINATION ${CMAKE_INSTALL_DATADIR}/spinwind)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The spinwind developers" CACHE STRING "The package's maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The command, the libraries with their headers, example files and the manual.")
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)  # the libraries are found by dpkg-shlibdeps
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)  # also runs ldconfig on installing
include(CPack)
