# Parts a target's sources into `kernels`, which Highway compiles once for each instruction set, and `others`.
function(spinwind_find_kernels target kernels others)
    get_target_property(sources ${target} SOURCES)
    set(found "")
    foreach(source IN LISTS sources)
        file(STRINGS ${source} is_kernel REGEX foreach_target)
        if(is_kernel)
            list(APPEND found ${source})
            list(REMOVE_ITEM sources ${source})
        endif()
    endforeach()
    set(${kernels} ${found} PARENT_SCOPE)
    set(${others} ${sources} PARENT_SCOPE)
endfunction()

# Most of a source's compile time goes into the standard headers, so a folder's sources share one unit. Their
# file-local names must therefore differ.
function(spinwind_group_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# Settings shared by all of our targets. There is no -march=native, because cluster nodes differ, and
# no -ffast-math, because results must not depend on how the compiler reorders sums.
function(spinwind_configure target)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
        -Wno-sign-conversion -fno-math-errno $<$<BOOL:${SPINWIND_WERROR}>:-Werror>)
    # The installed shared libraries are made of the command's own objects, which must lose no inlining by it.
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        target_compile_options(${target} PRIVATE -Wno-subobject-linkage)  # it takes a unit's sources for headers
        if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
            target_compile_options(${target} PRIVATE -Wno-restrict)  # GCC 12 raises it inside std::string
        endif()
    endif()
    spinwind_find_kernels(${target} kernels others)
    if(SPINWIND_SANITIZE)
        target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
        target_link_options(${target} PUBLIC -fsanitize=address,undefined)
        # To watch the scope of a kernel's vector temporaries GCC keeps them out of registers, at many times the cost.
        set_source_files_properties(${kernels} PROPERTIES
            COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-sanitize-address-use-after-scope>")
    endif()
    if(SPINWIND_UNITY)
        spinwind_group_by_folder(${target} ${others})  # a kernel includes itself, and stays apart
    endif()
endfunction()
