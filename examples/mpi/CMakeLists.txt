add_executable(example_heat_mpi heat.c)
fgt1d_compile_options(example_heat_mpi)
target_link_libraries(example_heat_mpi PRIVATE fgt1d::mpi m)
add_mpi_run(example_heat_mpi 3 example_heat_mpi)
