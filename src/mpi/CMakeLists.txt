if(CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(MPI QUIET COMPONENTS C)
if(NOT MPI_C_FOUND)
  return()
endif()

fgt1d_object_library(fgt1d_mpi_objects calls.c link.c)
target_link_libraries(fgt1d_mpi_objects PRIVATE MPI::MPI_C)

fgt1d_shared_and_static(fgt1d_mpi mpi mpi_static $<TARGET_OBJECTS:fgt1d_mpi_objects> "")
target_link_libraries(fgt1d_mpi PUBLIC fgt1d MPI::MPI_C)
target_link_libraries(fgt1d_mpi_static PUBLIC fgt1d_static MPI::MPI_C)
foreach(library fgt1d_mpi fgt1d_mpi_static)
  # In C++, <mpi.h> would otherwise bring in MPI-2's bindings, which need another library.
  target_compile_definitions(${library} INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endforeach()
