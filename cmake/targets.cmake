include(${CMAKE_CURRENT_LIST_DIR}/units.cmake)

# Highway compiles each kernel once for each of these, whatever its version. Its other x86 targets add instructions
# that the kernels do not use. SVE's vectors have no fixed size, so they cannot be members of the kernels' structs.
function(spinwind_choose_instruction_sets target)
    set(wanted "HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR")
    set(oldest "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:SPINWIND_WITHOUT_SSSE3>>>:|HWY_SSSE3>")
    target_compile_definitions(${target} PRIVATE "HWY_DISABLED_TARGETS=(~(${wanted}${oldest}))")
endfunction()

# Settings shared by all of our targets. There is no -march=native, because cluster nodes differ, and
# no -ffast-math, because results must not depend on how the compiler reorders sums.
# Call it after setting the properties of single sources.
function(spinwind_configure target)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_compile_options(${target} PRIVATE -fno-math-errno -pipe)
    spinwind_choose_instruction_sets(${target})
    if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
        # Every arm64 has a fused multiply-add, and plain code would round with it otherwise than on x86-64.
        target_compile_options(${target} PRIVATE -ffp-contract=off)
        target_compile_options(${target} PRIVATE -Wno-psabi)  # notes on how GCC 9 passed small structs
    endif()
    if(SPINWIND_WERROR)  # looking for warnings takes time, and only a developer acts on them
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
            -Werror)
    else()
        target_compile_definitions(${target} PRIVATE FMT_CONSTEVAL= FMT_USE_CONSTEVAL=0)  # so does checking formats
    endif()
    # The installed shared libraries are made of the command's own objects, which must lose no inlining by it.
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        target_compile_options(${target} PRIVATE -Wno-subobject-linkage)  # it takes a unit's sources for headers
        if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
            target_compile_options(${target} PRIVATE -Wno-restrict)  # GCC 12 raises it inside std::string
        endif()
    endif()
    if(SPINWIND_SANITIZE)
        target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
        target_link_options(${target} PUBLIC -fsanitize=address,undefined)
        spinwind_find_kernels(${target} kernels)
        # To watch the scope of a kernel's vector temporaries GCC keeps them out of registers, at many times the cost.
        set_source_files_properties(${kernels} PROPERTIES
            COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-sanitize-address-use-after-scope>")
    endif()
    if(SPINWIND_UNITY)
        spinwind_join_sources(${target})
    endif()
endfunction()
