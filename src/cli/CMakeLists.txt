add_subdirectory(input)

# What the command and the demo share.
add_library(fgt1d_output STATIC
  csv_writer.c digits.c output.c progress.c times.c
  plot/bulk.c plot/curve.c plot/histogram.c plot/number_ticks.c plot/plot.c
  plot/time_ticks.c plot/xml_text.c)
fgt1d_compile_options(fgt1d_output)
target_include_directories(fgt1d_output PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fgt1d_output
  PUBLIC fgt1d_input fgt1d::static PRIVATE ${fgt1d_threads})

add_executable(fgt1d_cli
  arguments.c chunks.c clusters.c figure.c flag_values.c flags.c grids.c help.c info.c job.c main.c
  own_sum.c results.c spool.c statistics.c summaries.c targets.c transform.c view.c
  warnings.c widths.c words.c)
set_target_properties(fgt1d_cli PROPERTIES OUTPUT_NAME fgt1d)
if(fgt1d_with_soe)
  target_sources(fgt1d_cli PRIVATE soe.c)
  target_link_libraries(fgt1d_cli PRIVATE fgt1d::soe_static)
else()
  target_sources(fgt1d_cli PRIVATE soe_absent.c)
endif()

add_executable(fgt1d_demo demo/density.c demo/main.c demo/points.c)
set_target_properties(fgt1d_demo PROPERTIES OUTPUT_NAME fgt1d-demo)

foreach(program fgt1d_cli fgt1d_demo)
  fgt1d_compile_options(${program})
  target_link_libraries(${program} PRIVATE fgt1d_output)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()

configure_file(fgt1d.1.in ${PROJECT_BINARY_DIR}/fgt1d.1 @ONLY)
if(FGT1D_INSTALL)
  install(FILES ${PROJECT_BINARY_DIR}/fgt1d.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
