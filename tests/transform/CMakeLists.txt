add_c_tests(accumulator direct errors kernels large memory plan strided)
watch_heap(test_memory)
watch_heap(test_strided)

add_test_program(test_accuracy test_accuracy.c)
foreach(method sorted binned auto)
  add_run(accuracy_${method} "" test_accuracy ${method})
endforeach()
set_tests_properties(accuracy_auto large PROPERTIES LABELS release_only)
