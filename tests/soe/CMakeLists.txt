if(NOT fgt1d_with_soe)
  return()
endif()

function(add_soe_test_program name)
  add_test_program(test_soe_${name} test_${name}.c ${ARGN})
  target_link_libraries(test_soe_${name} PRIVATE fgt1d::soe_static)
endfunction()

# A cross build runs this too, which shows that another CPU makes the same tables.
add_soe_test_program(regenerate ${PROJECT_SOURCE_DIR}/src/soe/tables/ladders.c)
add_run(soe_regenerate_short "" test_soe_regenerate 1 4)
if(CMAKE_CROSSCOMPILING)
  return()
endif()
add_run(soe_regenerate_long "" test_soe_regenerate 5 14)
add_label(long soe_regenerate_long)

foreach(name float_state ladders methods reduce)
  add_soe_test_program(${name})
  add_run(soe_${name} "" test_soe_${name})
endforeach()

add_soe_test_program(refusals)
watch_heap(test_soe_refusals)
add_run(soe_refusals "" test_soe_refusals)
add_label(native_only soe_float_state soe_ladders soe_methods soe_reduce soe_refusals)
add_label(slow soe_methods)
