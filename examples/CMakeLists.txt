# Each example checks its own result, and runs as a test. tests/package builds the one in cpp/.
add_executable(example_heat_c heat.c)
fgt1d_compile_options(example_heat_c)
target_link_libraries(example_heat_c PRIVATE fgt1d::fgt1d m)
add_run(example_heat_c "" example_heat_c)

add_executable(example_density density.c)
fgt1d_compile_options(example_density)
target_link_libraries(example_density PRIVATE fgt1d::fgt1d m)
add_run(example_density "" example_density)

if(TARGET fgt1d_fortran)
  enable_language(Fortran)
  add_executable(example_heat_fortran heat.f90)
  fgt1d_fortran_options(example_heat_fortran)
  target_link_libraries(example_heat_fortran PRIVATE fgt1d::fortran)
  add_run(example_heat_fortran "" example_heat_fortran)
endif()

if(TARGET fgt1d_mpi AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/mpi/CMakeLists.txt)
  add_subdirectory(mpi)
endif()
