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
function(add_fortran_library name bases)
  set(objects fgt1d_${name}_objects)
  set(modules ${PROJECT_BINARY_DIR}/modules)
  add_library(${objects} OBJECT ${ARGN})
  fgt1d_fortran_options(${objects})
  set_target_properties(${objects} PROPERTIES
    POSITION_INDEPENDENT_CODE ON Fortran_MODULE_DIRECTORY ${modules})

  fgt1d_shared_and_static(fgt1d_${name} ${name} ${name}_static $<TARGET_OBJECTS:${objects}> "")
  foreach(form "" _static)
    list(TRANSFORM bases APPEND "${form}" OUTPUT_VARIABLE libraries)
    target_link_libraries(fgt1d_${name}${form} PUBLIC ${libraries})
    target_include_directories(fgt1d_${name}${form} INTERFACE $<BUILD_INTERFACE:${modules}>)
  endforeach()
endfunction()

add_fortran_library(fortran fgt1d
  accumulators.f90 arrays.f90 constants.f90 densities.f90 errors.f90 fgt1d.f90 regression.f90
  strings.f90 structs.f90 transforms.f90)

if(TARGET fgt1d_mpi)
  add_fortran_library(mpi_fortran "fgt1d_fortran;fgt1d_mpi" mpi.f90)
  target_link_libraries(fgt1d_mpi_fortran_objects PRIVATE fgt1d_fortran_objects)
endif()
