# Every installed file finds the others by relative paths, so the prefix can be moved.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fgt1d)

install(TARGETS fgt1d fgt1d_static EXPORT fgt1d-targets)
install(DIRECTORY include/fgt1d TYPE INCLUDE)
if(FGT1D_BUILD_CLI)
  install(TARGETS fgt1d_cli)
endif()

# An installed static library names its dependencies as plain libraries, so that a consumer needs
# neither a C compiler nor our find modules.
set(private_libraries ${OpenMP_C_LIBRARIES})
if(fgt1d_with_hwloc)
  list(APPEND private_libraries ${Hwloc_LIBRARY})
endif()
set(private_flags "")
foreach(library IN LISTS private_libraries)
  get_filename_component(directory ${library} DIRECTORY)
  get_filename_component(name ${library} NAME_WE)
  string(REGEX REPLACE "^lib" "" name ${name})
  if(directory AND NOT directory IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    list(APPEND private_flags -L${directory})
  endif()
  list(APPEND private_flags -l${name})
endforeach()
list(APPEND private_flags ${CMAKE_THREAD_LIBS_INIT} -lm)
get_target_property(build_libraries fgt1d_static INTERFACE_LINK_LIBRARIES)
set_target_properties(fgt1d_static PROPERTIES INTERFACE_LINK_LIBRARIES
  "$<BUILD_INTERFACE:${build_libraries}>;$<INSTALL_INTERFACE:${private_flags}>")

install(EXPORT fgt1d-targets NAMESPACE fgt1d:: FILE fgt1dConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(fgt1dConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/fgt1dConfigVersion.cmake DESTINATION ${package_dir})

string(REPLACE ";" " " pc_private_flags "${private_flags}")
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/fgt1d.pc.in fgt1d.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/fgt1d.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
