fgt1d_object_library(fgt1d_soe_objects
  cf.c contours.c eigen_general.c eigen_symmetric.c householder.c kernels.c measure.c minimax.c
  modes.c projection.c ripples.c soe.c truncation.c)

add_library(fgt1d_soe SHARED $<TARGET_OBJECTS:fgt1d_soe_objects>)
add_library(fgt1d_soe_static STATIC $<TARGET_OBJECTS:fgt1d_soe_objects>)
add_library(fgt1d::soe ALIAS fgt1d_soe)
add_library(fgt1d::soe_static ALIAS fgt1d_soe_static)
foreach(library fgt1d_soe fgt1d_soe_static)
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library} PRIVATE m)
  string(REPLACE fgt1d_ "" export_name ${library})
  set_target_properties(${library} PROPERTIES
    OUTPUT_NAME fgt1d_soe EXPORT_NAME ${export_name} LINKER_LANGUAGE C
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
set_target_properties(fgt1d_soe PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# The generator of the core's tables. They are committed, so the core's build never runs it.
add_executable(fgt1d_tables EXCLUDE_FROM_ALL tables/ladders.c tables/main.c)
fgt1d_compile_options(fgt1d_tables)
target_include_directories(fgt1d_tables PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fgt1d_tables PRIVATE fgt1d::soe_static)
set_target_properties(fgt1d_tables PROPERTIES
  OUTPUT_NAME fgt1d-tables RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
