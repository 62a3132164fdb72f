fgt1d_object_library(fgt1d_soe_objects
  cf.c contours.c eigen_general.c eigen_symmetric.c householder.c kernels.c measure.c minimax.c
  modes.c projection.c ripples.c soe.c truncation.c)

fgt1d_shared_and_static(fgt1d_soe soe soe_static $<TARGET_OBJECTS:fgt1d_soe_objects> m)

# The generator of the core's tables. They are committed, so the core's build never runs it.
add_executable(fgt1d_tables EXCLUDE_FROM_ALL tables/ladders.c tables/main.c)
fgt1d_compile_options(fgt1d_tables)
target_include_directories(fgt1d_tables PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fgt1d_tables PRIVATE fgt1d::soe_static)
set_target_properties(fgt1d_tables PROPERTIES
  OUTPUT_NAME fgt1d-tables RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
