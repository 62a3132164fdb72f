add_c_tests(binning summation)
