# An installed library names its dependencies by plain flags, so that a consumer needs neither a C
# compiler nor any find module, and gets the MPI that the library was built with.

# The -L and -l flags for libraries given by path.
function(fgt1d_link_flags result)
  set(flags "")
  foreach(library IN LISTS ARGN)
    get_filename_component(directory ${library} DIRECTORY)
    get_filename_component(name ${library} NAME_WE)
    string(REGEX REPLACE "^lib" "" name ${name})
    if(directory AND NOT directory IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
      list(APPEND flags -L${directory})
    endif()
    list(APPEND flags -l${name})
  endforeach()
  set(${result} ${flags} PARENT_SCOPE)
endfunction()

function(fgt1d_install_pc template name)
  configure_file(cmake/${template}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

# Installs the shared and the static form of a library, and its file for pkg-config.
#   OVER          the libraries of ours that it links
#   MODULES       where its Fortran modules are, below the directory of libraries
#   CFLAGS, LIBS  flags for every consumer
#   PRIVATE_LIBS  flags for consumers of the static form
function(fgt1d_install_library library pc_description)
  cmake_parse_arguments(arg "" MODULES "OVER;CFLAGS;LIBS;PRIVATE_LIBS" ${ARGN})
  install(TARGETS ${library} ${library}_static EXPORT fgt1d-targets)
  if(arg_OVER)
    # A program's own search path does not serve the libraries that it loads.
    set_property(TARGET ${library} APPEND PROPERTY INSTALL_RPATH
      $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
  endif()

  foreach(form "" _static)
    set(target ${library}${form})
    set(installed "")
    foreach(base IN LISTS arg_OVER)
      get_target_property(name ${base}${form} EXPORT_NAME)
      list(APPEND installed fgt1d::${name})
    endforeach()
    list(APPEND installed ${arg_LIBS})
    if(form)
      list(APPEND installed ${arg_PRIVATE_LIBS})
    endif()
    get_property(built TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
    set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES
      "$<BUILD_INTERFACE:${built}>;$<INSTALL_INTERFACE:${installed}>")
    if(arg_CFLAGS)
      target_compile_options(${target} INTERFACE "$<INSTALL_INTERFACE:${arg_CFLAGS}>")
    endif()
    if(arg_MODULES)
      target_include_directories(${target} INTERFACE
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_LIBDIR}/${arg_MODULES}>)
    endif()
  endforeach()

  set(directory "\${includedir}")
  if(arg_MODULES)
    set(directory "\${libdir}/${arg_MODULES}")
  endif()
  file(RELATIVE_PATH pc_includedir
    ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  string(REPLACE _ - pc_name ${library})
  string(JOIN " " pc_requires ${arg_OVER} fgt1d-libdir)
  string(REPLACE _ - pc_requires "${pc_requires}")
  get_property(definitions TARGET ${library} PROPERTY INTERFACE_COMPILE_DEFINITIONS)
  list(TRANSFORM definitions PREPEND -D)
  string(JOIN " " pc_cflags -I${directory} ${arg_CFLAGS} ${definitions})
  string(JOIN " " pc_libs ${arg_LIBS})
  string(JOIN " " pc_private_libs ${arg_PRIVATE_LIBS})
  fgt1d_install_pc(fgt1d ${pc_name})

  # What `pkg-config --static` leads to; fgt1d-libdir.pc.in says why.
  set(link ${PROJECT_BINARY_DIR}/fgt1d-static/lib${library}.a)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/fgt1d-static)
  file(CREATE_LINK ../lib${library}.a ${link} SYMBOLIC)
  install(FILES ${link} DESTINATION ${CMAKE_INSTALL_LIBDIR}/fgt1d-static)
endfunction()
