# The tests start the programs directly, which a cross build cannot do.
if(NOT TARGET fgt1d_cli OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

set(environment
  FGT1D_CLI=$<TARGET_FILE:fgt1d_cli>
  FGT1D_DEMO=$<TARGET_FILE:fgt1d_demo>
  FGT1D_DATA=${PROJECT_SOURCE_DIR}/../shared/data)

set(topics arrays demo kernels numbers output real_data text transform usage)
if(fgt1d_with_soe)
  list(APPEND topics soe)
endif()
foreach(topic IN LISTS topics)
  add_test(NAME cli_${topic} COMMAND Python3::Interpreter -B -m unittest test_${topic}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli_${topic} PROPERTIES LABELS cli TIMEOUT 120 ENVIRONMENT "${environment}")
endforeach()
set_tests_properties(cli_real_data PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
