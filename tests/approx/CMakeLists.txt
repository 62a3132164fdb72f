add_c_tests(budget)
add_label(native_only budget)
