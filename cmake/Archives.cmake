# What `cpack` makes: a tarball, and a .deb where Debian's tools can work out its dependencies.
set(CPACK_GENERATOR TGZ)
find_program(FGT1D_DPKG_SHLIBDEPS dpkg-shlibdeps)
find_program(FGT1D_FILE file)
mark_as_advanced(FGT1D_DPKG_SHLIBDEPS FGT1D_FILE)
if(FGT1D_DPKG_SHLIBDEPS AND FGT1D_FILE AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_CONTACT "The fgt1d project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_VENDOR ${PROJECT_NAME})
set(CPACK_PACKAGE_DESCRIPTION
  "Sums Gaussians at any points within a stated error bound, and builds kernel
density estimates and kernel regression on that.")
set(CPACK_SYSTEM_NAME ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/PrepareArchive.cmake)

set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# This also adds the scripts that run ldconfig.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# What only some programs need in order to be built.
set(suggested "")
if(fgt1d_with_hwloc)
  list(APPEND suggested libhwloc-dev)
endif()
if(TARGET fgt1d_mpi)
  list(APPEND suggested mpi-default-dev)
endif()
if(TARGET fgt1d_fortran)
  list(APPEND suggested gfortran)
endif()
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS ${suggested})

include(CPack)
# A source package would sweep in every build directory. `git archive` makes a clean one.
file(REMOVE ${PROJECT_BINARY_DIR}/CPackSourceConfig.cmake)
