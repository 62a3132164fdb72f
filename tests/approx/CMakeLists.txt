add_c_tests(budget)
set_tests_properties(budget PROPERTIES LABELS native_only)
