add_c_tests(sort)
# The longest starts first.
set_tests_properties(sort PROPERTIES COST 1)
