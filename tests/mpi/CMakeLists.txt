# Not under the sanitizers, which would report MPI's own leaks.
function(add_mpi_run name ranks program)
  add_run(${name} "OMPI_MCA_mpi_yield_when_idle=1;OMPI_MCA_hwloc_base_binding_policy=none"
    ${PROJECT_SOURCE_DIR}/tests/mpi/run.sh ${MPIEXEC_EXECUTABLE} ${ranks} $<TARGET_FILE:${program}>)
  set_tests_properties(${name} PROPERTIES LABELS release_only TIMEOUT 180)
endfunction()

# This link.c takes the place of the library's. Its short pieces stand for those of 2^30 bytes.
add_ranks_program(test_mpi watch.c world_of_mpi.c ${PROJECT_SOURCE_DIR}/src/mpi/link.c)
target_compile_definitions(test_mpi PRIVATE FGT1D_MPI_PIECE_BYTES=1001)
target_link_libraries(test_mpi PRIVATE fgt1d::mpi_static)
add_mpi_run(mpi 8 test_mpi)
# Ranks that wait for each other crawl beside another test.
set_tests_properties(mpi PROPERTIES RUN_SERIAL ON)

add_test_program(test_sessions test_sessions.c)
target_link_libraries(test_sessions PRIVATE fgt1d::mpi_static)
add_mpi_run(mpi_sessions 2 test_sessions)
set_tests_properties(mpi_sessions PROPERTIES SKIP_REGULAR_EXPRESSION "skipped:")

# Debian's MPIs have no standard ABI, so this compiles the library against a stand-in.
add_test_program(test_standard_abi test_standard_abi.c standard_abi/one_rank.c
  ${PROJECT_SOURCE_DIR}/src/mpi/calls.c ${PROJECT_SOURCE_DIR}/src/mpi/link.c)
target_include_directories(test_standard_abi PRIVATE standard_abi)
add_run(mpi_standard_abi "" test_standard_abi)
