# Not under the sanitizers, which would report MPI's own leaks.
function(add_mpi_run name ranks program)
  add_run(${name} "OMPI_MCA_mpi_yield_when_idle=1;OMPI_MCA_hwloc_base_binding_policy=none"
    ${PROJECT_SOURCE_DIR}/tests/mpi/run.sh ${MPIEXEC_EXECUTABLE} ${ranks} $<TARGET_FILE:${program}>)
  set_tests_properties(${name} PROPERTIES LABELS release_only TIMEOUT 180)
endfunction()

# cmocka's assertions cannot be used from several threads or ranks, so these end the program.
function(add_ranks_program name)
  add_test_program(${name} ${name}.c accuracy.c deal.c failures.c traffic.c ../support/heap.c ${ARGN})
  target_compile_definitions(${name} PRIVATE FGT1D_WITHOUT_CMOCKA)
  target_link_options(${name} PRIVATE LINKER:--wrap=malloc,--wrap=free)
endfunction()

add_ranks_program(test_ranks world_of_threads.c)
add_run(ranks "" test_ranks)
add_run(ranks_many "" test_ranks many)
set_tests_properties(ranks ranks_many PROPERTIES TIMEOUT 180)
set_tests_properties(ranks_many PROPERTIES LABELS release_only)

# This link.c takes the place of the library's. Its short pieces stand for those of 2^30 bytes.
add_ranks_program(test_mpi watch.c world_of_mpi.c ${PROJECT_SOURCE_DIR}/src/mpi/link.c)
target_compile_definitions(test_mpi PRIVATE FGT1D_MPI_PIECE_BYTES=1001)
target_link_libraries(test_mpi PRIVATE fgt1d::mpi_static)
add_mpi_run(mpi 8 test_mpi)
# Ranks that wait for each other crawl beside another test.
set_tests_properties(mpi PROPERTIES RUN_SERIAL ON)
