# cmocka's assertions cannot be used from several threads or ranks, so these end the program.
function(add_ranks_program name)
  add_test_program(${name} ${name}.c accuracy.c deal.c failures.c traffic.c ../support/heap.c ${ARGN})
  target_compile_definitions(${name} PRIVATE FGT1D_WITHOUT_CMOCKA)
  target_link_options(${name} PRIVATE LINKER:--wrap=malloc,--wrap=free)
endfunction()

add_ranks_program(test_ranks world_of_threads.c)
add_run(ranks "" test_ranks)

# This link.c takes the place of the library's. Its short pieces stand for those of 2^30 bytes.
add_ranks_program(test_mpi watch.c world_of_mpi.c ${PROJECT_SOURCE_DIR}/src/mpi/link.c)
target_compile_definitions(test_mpi PRIVATE FGT1D_MPI_PIECE_BYTES=1001)
target_link_libraries(test_mpi PRIVATE fgt1d::mpi_static)
add_run(mpi "OMPI_MCA_mpi_yield_when_idle=1;OMPI_MCA_hwloc_base_binding_policy=none"
  ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${MPIEXEC_EXECUTABLE} 8 $<TARGET_FILE:test_mpi>)
# Ranks that wait for each other crawl beside another test.
set_tests_properties(mpi PROPERTIES LABELS release_only RUN_SERIAL ON)
set_tests_properties(ranks mpi PROPERTIES TIMEOUT 180)
