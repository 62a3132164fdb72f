# The tests start the programs directly, which a cross build cannot do.
if(NOT TARGET fgt1d_cli OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

set(environment
  OMP_WAIT_POLICY=passive
  FGT1D_CLI=$<TARGET_FILE:fgt1d_cli>
  FGT1D_DEMO=$<TARGET_FILE:fgt1d_demo>
  FGT1D_MANUAL=${PROJECT_BINARY_DIR}/fgt1d.1
  FGT1D_DATA=${PROJECT_SOURCE_DIR}/../shared/data)

file(GLOB files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.py)
if(NOT fgt1d_with_soe)
  list(REMOVE_ITEM files test_soe.py)
endif()
foreach(file IN LISTS files)
  string(REGEX REPLACE "^test_(.*)[.]py$" "\\1" topic ${file})
  add_test(NAME cli_${topic} COMMAND Python3::Interpreter -B -m unittest test_${topic}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli_${topic} PROPERTIES LABELS cli TIMEOUT 120 ENVIRONMENT "${environment}")
  # Sanitizers would make these slow, and spoil what the large ones measure of memory.
  if(topic MATCHES "^(large_.*|bandwidth|chunks|help|kde)$")
    set_property(TEST cli_${topic} APPEND PROPERTY LABELS release_only)
  endif()
endforeach()
set_tests_properties(cli_real_data PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
