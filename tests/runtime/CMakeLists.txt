# These look at the process, which under qemu is the emulator's.
if(CMAKE_CROSSCOMPILING)
  return()
endif()

add_c_tests(cancel guest late_load quota)
add_run(guest_with_openmp_binding OMP_PROC_BIND=spread test_guest)
add_run(guest_with_a_thread_limit "OMP_THREAD_LIMIT=3;OMP_NUM_THREADS=8" test_guest)
add_run(guest_under_taskset "" sh -c [[taskset -c "$(taskset -cp $$ | grep -o '[0-9]*$')" "$0"]] $<TARGET_FILE:test_guest>)

add_dependencies(test_late_load fgt1d)
target_compile_definitions(test_late_load PRIVATE FGT1D_SHARED_LIBRARY="$<TARGET_FILE:fgt1d>")
target_link_libraries(test_late_load PRIVATE ${CMAKE_DL_LIBS})

if(fgt1d_with_hwloc)
  add_c_tests(placement)
  add_run(placement_synthetic "HWLOC_SYNTHETIC=package:2 numa:1 core:32 pu:2" test_placement)
endif()

# test_quota names its files from tests/.
set_tests_properties(quota PROPERTIES WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests)
