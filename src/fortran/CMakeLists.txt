# A cross build would find the host's compiler, so there one must be named.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_Fortran_COMPILER AND NOT DEFINED ENV{FC})
  return()
endif()
# Look again, in case one has been installed since.
if(NOT CMAKE_Fortran_COMPILER)
  unset(CMAKE_Fortran_COMPILER CACHE)
endif()
include(CheckLanguage)
check_language(Fortran)
if(NOT CMAKE_Fortran_COMPILER)
  return()
endif()
enable_language(Fortran)
if(NOT CMAKE_SIZEOF_VOID_P EQUAL 8 OR
   (CMAKE_Fortran_COMPILER_ID STREQUAL GNU AND CMAKE_Fortran_COMPILER_VERSION VERSION_LESS 9))
  message(STATUS "The Fortran module is left out: it needs a 64-bit target and Fortran 2018")
  return()
endif()

# Targets fgt1d_NAME and fgt1d_NAME_static, over the shared and the static form of the bases.
# Each compiles the sources itself: CMake does not rebuild the users of an object library's module.
function(add_fortran_library name bases)
  fgt1d_shared_and_static(fgt1d_${name} ${name} ${name}_static "${ARGN}" "")
  foreach(form "" _static)
    set(target fgt1d_${name}${form})
    set(modules ${PROJECT_BINARY_DIR}/modules${form})
    fgt1d_fortran_options(${target})
    set_target_properties(${target} PROPERTIES
      POSITION_INDEPENDENT_CODE ON Fortran_MODULE_DIRECTORY ${modules})
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${modules}>)
    list(TRANSFORM bases APPEND "${form}" OUTPUT_VARIABLE libraries)
    target_link_libraries(${target} PUBLIC ${libraries})
  endforeach()
endfunction()

add_fortran_library(fortran fgt1d
  accumulators.f90 arrays.f90 cancellation.f90 constants.f90 densities.f90 errors.f90 fgt1d.f90
  fitted_density.f90 regression.f90 strings.f90 structs.f90 transforms.f90 workspaces.f90)

if(TARGET fgt1d_mpi)
  add_fortran_library(mpi_fortran "fgt1d_fortran;fgt1d_mpi" mpi.f90)
endif()
