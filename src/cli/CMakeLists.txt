add_subdirectory(input)

add_executable(fgt1d_cli
  arguments.c csv_writer.c flag_values.c grid.c help.c info.c main.c output.c own_sum.c transform.c
  words.c)
set_target_properties(fgt1d_cli PROPERTIES OUTPUT_NAME fgt1d)
if(fgt1d_with_soe)
  target_sources(fgt1d_cli PRIVATE soe.c)
  target_link_libraries(fgt1d_cli PRIVATE fgt1d::soe_static)
else()
  target_sources(fgt1d_cli PRIVATE soe_absent.c)
endif()

add_executable(fgt1d_demo demo/main.c demo/points.c)
set_target_properties(fgt1d_demo PROPERTIES OUTPUT_NAME fgt1d-demo)

foreach(program fgt1d_cli fgt1d_demo)
  fgt1d_compile_options(${program})
  target_link_libraries(${program} PRIVATE fgt1d_input fgt1d::static)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
