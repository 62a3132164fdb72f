enable_language(Fortran)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
# Compiling these with optimisation would take longer than running them.
add_compile_options(-O0)

function(add_fortran_program name)
  add_executable(${name} ${ARGN})
  fgt1d_fortran_options(${name})
  target_link_libraries(${name} PRIVATE fortran_checks)
endfunction()

add_library(fortran_checks STATIC checks.f90)
fgt1d_fortran_options(fortran_checks)
target_link_libraries(fortran_checks PUBLIC fgt1d::fortran)

foreach(topic transforms errors stats density widths cancellation)
  add_fortran_program(test_fortran_${topic} test_${topic}.f90)
  add_run(fortran_${topic} ASAN_OPTIONS=allocator_may_return_null=1
    test_fortran_${topic} ${PROJECT_VERSION})
endforeach()

# Each language prints every constant and field of the headers, and the two must agree.
set(headers ${PROJECT_SOURCE_DIR}/include/fgt1d/fgt1d.h ${PROJECT_SOURCE_DIR}/include/fgt1d/stats.h
  ${PROJECT_SOURCE_DIR}/include/fgt1d/density.h)
add_custom_command(OUTPUT mirror.c mirror.f90 DEPENDS write_mirrors.py ${headers}
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/write_mirrors.py . ${headers})
add_executable(mirror_in_c mirror.c)
fgt1d_compile_options(mirror_in_c)
target_include_directories(mirror_in_c PRIVATE . ${PROJECT_SOURCE_DIR}/include)
add_fortran_program(mirror_in_fortran mirror.f90 mirror_lines.f90)
# Otherwise make would run the generator for both at once.
add_dependencies(mirror_in_fortran mirror_in_c)
add_run(fortran_mirror "" bash -c [[diff <("$0") <("$1") && "$1" | grep tolerance]]
  $<TARGET_FILE:mirror_in_c> $<TARGET_FILE:mirror_in_fortran>)

# The sanitizers run no MPI test, so they are spared this search.
if(TARGET fgt1d_mpi_fortran AND NOT CMAKE_C_FLAGS MATCHES -fsanitize)
  find_package(MPI COMPONENTS Fortran)
  if(MPI_Fortran_HAVE_F08_MODULE)
    add_fortran_program(test_fortran_mpi test_mpi.f90)
    target_link_libraries(test_fortran_mpi PRIVATE fgt1d::mpi_fortran MPI::MPI_Fortran)
    add_mpi_run(fortran_mpi 3 test_fortran_mpi)
  endif()
endif()
