# Every installed file finds the others by relative paths, so the prefix can be moved.
include(CMakePackageConfigHelpers)
include(cmake/InstallLibrary.cmake)

fgt1d_install_pc(fgt1d-libdir fgt1d-libdir)

set(core_libraries "")
if(fgt1d_with_openmp)
  list(APPEND core_libraries ${OpenMP_C_LIBRARIES})
endif()
if(fgt1d_with_hwloc)
  list(APPEND core_libraries ${Hwloc_LIBRARY})
endif()
fgt1d_link_flags(core_flags ${core_libraries})
fgt1d_install_library(fgt1d "${PROJECT_DESCRIPTION}"
  PRIVATE_LIBS ${core_flags} ${CMAKE_THREAD_LIBS_INIT} -lm)
install(DIRECTORY include/fgt1d TYPE INCLUDE PATTERN soe.h EXCLUDE PATTERN mpi.h EXCLUDE)

if(fgt1d_with_soe)
  fgt1d_install_library(fgt1d_soe "Sums of exponentials for the Gaussian" PRIVATE_LIBS -lm)
  install(FILES include/fgt1d/soe.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fgt1d)
endif()

if(TARGET fgt1d_mpi)
  find_package(MPI REQUIRED QUIET COMPONENTS C)
  fgt1d_link_flags(mpi_flags ${MPI_C_LIBRARIES})
  list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE mpi_includes)
  fgt1d_install_library(fgt1d_mpi "The Gauss transform across MPI ranks" OVER fgt1d
    CFLAGS ${mpi_includes} LIBS ${MPI_C_LINK_FLAGS} ${mpi_flags})
  install(FILES include/fgt1d/mpi.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fgt1d)
endif()

if(TARGET fgt1d_fortran)
  # Modules belong to one compiler and machine, as headers do not.
  set(modules fortran/fgt1d)
  fgt1d_install_library(fgt1d_fortran "The Fortran module fgt1d" OVER fgt1d MODULES ${modules})
  install(DIRECTORY ${PROJECT_BINARY_DIR}/modules/ DESTINATION ${CMAKE_INSTALL_LIBDIR}/${modules})
endif()
if(TARGET fgt1d_mpi_fortran)
  fgt1d_install_library(fgt1d_mpi_fortran "The Fortran module fgt1d_mpi"
    OVER fgt1d_fortran fgt1d_mpi MODULES ${modules})
endif()

if(FGT1D_BUILD_CLI)
  install(TARGETS fgt1d_cli)
endif()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fgt1d)
install(EXPORT fgt1d-targets NAMESPACE fgt1d:: DESTINATION ${package_dir})
write_basic_package_version_file(fgt1dConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/fgt1dConfig.cmake ${PROJECT_BINARY_DIR}/fgt1dConfigVersion.cmake
  DESTINATION ${package_dir})

if(top_level)
  include(cmake/Archives.cmake)
endif()
