# These look at the process, which under qemu is the emulator's.
if(CMAKE_CROSSCOMPILING)
  return()
endif()

add_c_tests(cancel quota races system)
add_label(native_only races)

if(fgt1d_with_openmp)
  add_c_tests(crew guest late_load)
  add_run(guest_with_openmp_binding OMP_PROC_BIND=spread test_guest)
  add_run(guest_with_a_thread_limit "OMP_THREAD_LIMIT=3;OMP_NUM_THREADS=8" test_guest)
  add_run(guest_under_taskset "" sh -c [[taskset -c "$(taskset -cp $$ | grep -o '[0-9]*$')" "$0"]] $<TARGET_FILE:test_guest>)

  add_dependencies(test_late_load fgt1d)
  target_compile_definitions(test_late_load PRIVATE FGT1D_SHARED_LIBRARY="$<TARGET_FILE:fgt1d>")
  target_link_libraries(test_late_load PRIVATE ${CMAKE_DL_LIBS})

  add_test_program(test_host_threads test_host_threads.c)
  foreach(threads 2 4)
    add_run(host_threads_${threads} OMP_NUM_THREADS=${threads} test_host_threads)
    add_run(host_threads_${threads}_bound "OMP_NUM_THREADS=${threads};OMP_PROC_BIND=spread" test_host_threads)
  endforeach()
endif()

add_executable(exiting_host exiting_host.c)
fgt1d_compile_options(exiting_host)
target_link_libraries(exiting_host PRIVATE fgt1d::fgt1d Threads::Threads m)
foreach(caller main other)
  foreach(calls "" endless)
    # The calls in progress hold memory at the exit.
    string(JOIN _ name exit_while ${caller} calls ${calls})
    add_run(${name} "OMP_NUM_THREADS=2;ASAN_OPTIONS=detect_leaks=0" bash -o pipefail -c
      [["$0" "$@" | (head -c 1 && sleep 0.5 && cat) | wc -c | grep -x 1048576 && echo survived]]
      $<TARGET_FILE:exiting_host> ${caller} ${calls})
  endforeach()
  if(fgt1d_with_openmp AND "omp" IN_LIST OpenMP_C_LIB_NAMES)
    set_tests_properties(exit_while_${caller}_calls_endless PROPERTIES
      PASS_REGULAR_EXPRESSION "cancelled.*survived")
  endif()
endforeach()

add_executable(unloading_host unloading_host.c)
fgt1d_compile_options(unloading_host)
target_include_directories(unloading_host PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(unloading_host PRIVATE Threads::Threads ${CMAKE_DL_LIBS} m)
add_library(plugin MODULE plugin.c)
fgt1d_compile_options(plugin)
target_link_libraries(plugin PRIVATE fgt1d::static)
add_dependencies(unloading_host fgt1d plugin)
foreach(library fgt1d plugin)
  add_run(unload_${library} "OMP_NUM_THREADS=2;OMP_WAIT_POLICY=active" unloading_host $<TARGET_FILE:${library}>)
endforeach()

if(fgt1d_with_hwloc AND fgt1d_with_openmp)
  add_test_program(test_topology test_topology.c)
  target_link_options(test_topology PRIVATE LINKER:--wrap=hwloc_topology_load)
  foreach(machine hybrid quiet banner environment)
    add_run(topology_${machine} "" test_topology ${machine})
  endforeach()
  add_c_tests(placement)
  add_run(placement_synthetic "HWLOC_SYNTHETIC=package:2 numa:1 core:32 pu:2" test_placement)

  add_test_program(test_pinning test_pinning.c)
  watch_heap(test_pinning)
  target_link_options(test_pinning PRIVATE LINKER:--wrap=sched_setaffinity)
  add_run(pinning_on_openmp OMP_NUM_THREADS=2 test_pinning)
  add_run(pinning_on_the_pool OMP_NUM_THREADS=5 test_pinning)
endif()

# The instruction set on other x86 CPUs: Hygon's, one before AVX, and two with a feature hidden.
find_program(FGT1D_QEMU_X86_64 qemu-x86_64)
if(FGT1D_TARGETS_X86_64 AND FGT1D_QEMU_X86_64)
  add_test_program(print_isa print_isa.c)
  foreach(case Dhyana:avx2 Nehalem:generic Haswell,-xsave:generic Haswell,-fma:generic)
    string(REGEX MATCH "(.*):(.*)" case ${case})
    set(name x86_${CMAKE_MATCH_1})
    add_run(${name} FGT1D_ISA= ${FGT1D_QEMU_X86_64} -cpu ${CMAKE_MATCH_1} $<TARGET_FILE:print_isa>)
    set_tests_properties(${name} PROPERTIES
      PASS_REGULAR_EXPRESSION "chose ${CMAKE_MATCH_2}" LABELS "native_only;release_only;slow")
  endforeach()
endif()

# test_quota names its files from tests/.
set_tests_properties(quota PROPERTIES WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests)
