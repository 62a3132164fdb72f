# tests/ mirrors src/, and each folder registers its own tests. Every build runs them all, the
# emulated and the sanitized ones too, but for those with one of these labels:
#   release_only  left out under the sanitizers
#   native_only   left out under emulation, since the instruction set cannot change the outcome
#   slow          left out of ./dev test, to keep that quick
#   long          the same, and run on the native build alone
add_library(test_support STATIC support/kernels.c support/problem.c support/samples.c)
fgt1d_compile_options(test_support)
target_include_directories(test_support PUBLIC support ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_support PUBLIC fgt1d::static ${fgt1d_threads} m)
if(CMAKE_CROSSCOMPILING OR FGT1D_TEST_WITHOUT_CMOCKA)
  target_compile_definitions(test_support PUBLIC FGT1D_WITHOUT_CMOCKA)
else()
  find_library(CMOCKA_LIBRARY cmocka REQUIRED)
  target_link_libraries(test_support PUBLIC ${CMOCKA_LIBRARY})
endif()

# Tests ask for more threads than there are cores, where spinning would starve them.
set(test_environment OMP_WAIT_POLICY=passive)
if(FGT1D_TEST_ONLY_ISA)
  list(APPEND test_environment FGT1D_TEST_ONLY_ISA=${FGT1D_TEST_ONLY_ISA})
endif()

function(add_test_program name)
  add_executable(${name} ${ARGN})
  fgt1d_compile_options(${name})
  target_link_libraries(${name} PRIVATE test_support)
endfunction()

# Lets a program use support/heap.h.
function(watch_heap program)
  target_sources(${program} PRIVATE ${PROJECT_SOURCE_DIR}/tests/support/heap.c)
  target_link_options(${program} PRIVATE LINKER:--wrap=malloc,--wrap=free)
endfunction()

# add_run(NAME "VARIABLE=value;..." PROGRAM [ARGUMENT...]) runs in the caller's source folder.
function(add_run name environment)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_environment};${environment}" TIMEOUT 1200)
endfunction()

function(add_label label)
  set_property(TEST ${ARGN} APPEND PROPERTY LABELS ${label})
endfunction()

# For each NAME, the program test_NAME from test_NAME.c, and the test NAME that runs it.
function(add_c_tests)
  foreach(name IN LISTS ARGN)
    add_test_program(test_${name} test_${name}.c)
    add_run(${name} "" test_${name})
  endforeach()
endfunction()

foreach(folder base simd runtime approx sort sweep bin slab widths periodic transform ranks stats
        soe cli fuzz)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
if(TARGET fgt1d_mpi)
  add_subdirectory(mpi)
endif()
if(TARGET fgt1d_fortran)
  add_subdirectory(fortran)
endif()

if(FGT1D_BUILD_CLI AND NOT fgt1d_with_hwloc)
  add_run(info_without_hwloc "" fgt1d_cli info)
  set_tests_properties(info_without_hwloc PROPERTIES PASS_REGULAR_EXPRESSION "hwloc: not in this build")
endif()

if(FGT1D_BUILD_CLI AND NOT fgt1d_with_openmp)
  set(expected "threads: 1\nOpenMP: not in this build .calls run on one thread")
  if(FGT1D_OWN_THREADS)
    set(expected "threads: [1-3]\nOpenMP: not in this build .calls run on the library's own threads")
  endif()
  add_run(info_without_openmp "OMP_NUM_THREADS=5,2;OMP_THREAD_LIMIT=3" fgt1d_cli info)
  set_tests_properties(info_without_openmp PROPERTIES PASS_REGULAR_EXPRESSION ${expected})
endif()

if(FGT1D_INSTALL AND NOT CMAKE_CROSSCOMPILING)
  add_run(package "CC=${CMAKE_C_COMPILER}" ${CMAKE_CURRENT_SOURCE_DIR}/package/check.sh ${PROJECT_BINARY_DIR})
  add_label(long package)
endif()
