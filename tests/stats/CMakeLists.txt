add_library(stats_truth STATIC truth.c)
fgt1d_compile_options(stats_truth)
target_include_directories(stats_truth PUBLIC .)
target_compile_definitions(stats_truth PRIVATE SHARED_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
target_link_libraries(stats_truth PUBLIC test_support)

foreach(path density/test_density density/test_mass bandwidth/test_rules bandwidth/test_warnings
        bandwidth/test_isj regression/test_columns regression/test_dense
        regression/test_smooth regression/test_fit_warnings test_refusals)
  string(REGEX REPLACE ".*test_" "" name ${path})
  add_test_program(test_stats_${name} ${path}.c)
  target_link_libraries(test_stats_${name} PRIVATE stats_truth)
  add_run(stats_${name} "" test_stats_${name})
endforeach()
target_sources(test_stats_refusals PRIVATE ../support/heap.c)
target_link_options(test_stats_refusals PRIVATE LINKER:--wrap=malloc,--wrap=free,--wrap=clock_gettime)
add_label(slow stats_columns stats_dense stats_fit_warnings)
add_subdirectory(density)
