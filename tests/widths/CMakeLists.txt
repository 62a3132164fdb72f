add_c_tests(widths)
watch_heap(test_widths)
