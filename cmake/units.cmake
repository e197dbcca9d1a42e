# How sources are joined into units of compilation. Each unit parses the standard headers and compiles their templates
# anew, so a few large units build much faster than many small ones. The file-local names in a unit must differ.
# All patterns here are matched against the start of a source's path in the project.

# Each top folder gives a hot and a cold unit. The engine's tests, which are many, have units of their own.
set(spinwind_own_unit "tests/engine")

# Cold code runs a few times for each command, and not for each sample, record or job. It is optimised less, which
# nearly halves its compile time. A source is hot unless it is matched here.
set(spinwind_cold_sources
    "engine/[^/]*[.]cpp"
    "engine/core/(machine|settings|version)"
    "engine/io/(yaml|hdf5|images)/"
    "engine/io/(files/checksum|files/file_endings|boxes/(box_dataset|box_files|netcdf_box|wnd_summary))"
    "engine/io/table/(sheet_choice|table_file)"
    "engine/measure/records/(channel_log|notes|period_log|sources)"
    "engine/simulate/(scenario/|wind/study|wind/sweep|wind/box_|model/target|jobs/estimate|reduce/description)"
    "engine/simulate/reduce/.*_table[.]"
    "engine/calibrate/(angle|inflow|lateral|pooled_tests|speed|tunnel)[.]"
    "engine/measure/(measure|campaign[/_]|budget/|dataset/|transfer/induction_fit|warranty/|fleet)"
    "engine/measure/compare/(compar|shared_errors|campaign_energy)"
    "engine/(laboratory|validate|report|run)/"
    "(engine|hardware)/.*[/_](keys|tables|layout|origin)[.]cpp"
    "engine/.*/stored_"
    "hardware/(link/|emulation_run|record[.]|samples/box[.])"
    "python/"
    "tests/(main|support)[.]"
    "tools/")
# The exceptions among those.
set(spinwind_hot_sources
    "python/extension/inputs"
    "engine/io/hdf5/.*series"
    "engine/measure/dataset/(record|class_s)"
    "engine/measure/compare/stored_curve"
    "engine/validate/line_spectra"
    "engine/report/.*(svg|plot|conditions|axis_ticks)"
    "engine/run/.*(job_file|dealer|leader|ranks)")

# The sources that Highway compiles once for each instruction set.
function(spinwind_find_kernels target result)
    get_target_property(sources ${target} SOURCES)
    set(kernels "")
    foreach(source IN LISTS sources)
        file(STRINGS ${source} is_kernel REGEX foreach_target)
        if(is_kernel)
            list(APPEND kernels ${source})
        endif()
    endforeach()
    set(${result} ${kernels} PARENT_SCOPE)
endfunction()

function(spinwind_has_own_settings source result)
    set(${result} OFF PARENT_SCOPE)
    foreach(property COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES SKIP_UNITY_BUILD_INCLUSION)
        get_source_file_property(value ${source} ${property})
        if(value)
            set(${result} ON PARENT_SCOPE)
        endif()
    endforeach()
endfunction()

# The name of a source's unit, such as engine_cold.
function(spinwind_unit_of source result)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE path)
    set(heat hot)
    foreach(candidate cold hot)
        foreach(pattern IN LISTS spinwind_${candidate}_sources)
            if(path MATCHES "^${pattern}")
                set(heat ${candidate})
            endif()
        endforeach()
    endforeach()
    string(REGEX MATCH "^(${spinwind_own_unit}|[^/]*)" part ${path})
    string(MAKE_C_IDENTIFIER ${part} part)
    set(${result} ${part}_${heat} PARENT_SCOPE)
endfunction()

# Replaces a target's sources by units that include them. CMake's own unity build cannot give options to one unit.
function(spinwind_join_sources target)
    get_target_property(sources ${target} SOURCES)
    spinwind_find_kernels(${target} kernels)
    set(units "")
    set(alone "")
    foreach(source IN LISTS sources)
        spinwind_has_own_settings(${source} has_own_settings)
        if(has_own_settings OR source IN_LIST kernels)  # a kernel includes itself
            list(APPEND alone ${source})
            continue()
        endif()
        cmake_path(ABSOLUTE_PATH source)
        spinwind_unit_of(${source} unit)
        list(APPEND units ${unit})
        string(APPEND includes_of_${unit} "#include \"${source}\"\n")
    endforeach()
    list(REMOVE_DUPLICATES units)

    set(hot "")
    set(cold "")
    foreach(unit IN LISTS units)
        set(file ${CMAKE_CURRENT_BINARY_DIR}/Unity/${target}/${unit}.cxx)
        file(CONFIGURE OUTPUT ${file} CONTENT "@includes_of_${unit}@" @ONLY)
        if(unit MATCHES "_cold$")
            list(APPEND cold ${file})
            set_source_files_properties(${file} PROPERTIES
                COMPILE_OPTIONS $<IF:$<BOOL:${SPINWIND_SANITIZE}>,-O0,$<$<CONFIG:Release>:-Og>>)
        else()
            list(APPEND hot ${file})
        endif()
    endforeach()
    set_property(TARGET ${target} PROPERTY SOURCES ${hot} ${alone} ${cold})
    set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
endfunction()

# The linker keeps the first copy that it meets of a template or an inline function. Hot code must not end up with
# the copy from a cold unit, so the libraries' hot objects go before all others.
function(spinwind_link_hot_code_first program)
    foreach(library IN LISTS ARGN)
        target_link_options(${program} PRIVATE "$<FILTER:$<TARGET_OBJECTS:${library}>,EXCLUDE,_cold[.]cxx>")
    endforeach()
endfunction()
