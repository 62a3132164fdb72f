enable_language(CXX)
find_package(benchmark REQUIRED)
find_library(HWY_LIBRARY hwy REQUIRED)
find_library(HWY_CONTRIB_LIBRARY hwy_contrib REQUIRED)

# With its own stated flags and none of ours.
add_library(paper_baseline OBJECT baseline/paper_baseline.c)
target_compile_options(paper_baseline PRIVATE -O3)

set(support ${PROJECT_SOURCE_DIR}/tests/support)
add_executable(fgt1d_bench cores.c harness.c inputs.c library.c main.cpp phases.c shapes.c spec.c
  statistics.c vqsort.cpp ${support}/heap.c ${support}/kernels.c ${support}/problem.c ${support}/samples.c)
fgt1d_compile_options(fgt1d_bench)
set_target_properties(fgt1d_bench PROPERTIES
  OUTPUT_NAME fgt1d-bench RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} CXX_STANDARD 17)
target_include_directories(fgt1d_bench PRIVATE ${support} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fgt1d_bench PRIVATE paper_baseline fgt1d::static OpenMP::OpenMP_C
  benchmark::benchmark ${HWY_CONTRIB_LIBRARY} ${HWY_LIBRARY} ${CMAKE_DL_LIBS} m)
foreach(symbol malloc free fgt1d_for_ranges fgt1d_for_uneven_ranges fgt1d_for_parts
        fgt1d_fill_decays_generic fgt1d_fill_decays_neon
        fgt1d_fill_decays_avx2 fgt1d_fill_decays_avx512)
  target_link_options(fgt1d_bench PRIVATE LINKER:--wrap=${symbol})
endforeach()

# The same points for the pages that run in Python.
add_library(fgt1d_samples MODULE ${support}/samples.c)
fgt1d_compile_options(fgt1d_samples)
set_target_properties(fgt1d_samples PROPERTIES
  OUTPUT_NAME samples LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(fgt1d_samples PRIVATE m)

if(TARGET fgt1d_mpi)
  add_executable(fgt1d_bench_mpi mpi/main.c ${support}/samples.c)
  fgt1d_compile_options(fgt1d_bench_mpi)
  set_target_properties(fgt1d_bench_mpi PROPERTIES
    OUTPUT_NAME fgt1d-bench-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(fgt1d_bench_mpi PRIVATE ${support})
  target_link_libraries(fgt1d_bench_mpi PRIVATE fgt1d::mpi_static m)

  add_executable(fgt1d_bench_hybrid mpi/hybrid.c ${support}/samples.c)
  fgt1d_compile_options(fgt1d_bench_hybrid)
  set_target_properties(fgt1d_bench_hybrid PROPERTIES
    OUTPUT_NAME fgt1d-bench-hybrid RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(fgt1d_bench_hybrid PRIVATE ${support})
  target_link_libraries(fgt1d_bench_hybrid PRIVATE fgt1d::mpi_static OpenMP::OpenMP_C m)
endif()
