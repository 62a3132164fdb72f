find_package(Threads REQUIRED)

# fgt1d_threads is what a target that starts threads links.
set(fgt1d_threads Threads::Threads)
set(fgt1d_with_openmp OFF)
if(FGT1D_OWN_THREADS)
  add_compile_definitions(FGT1D_OWN_THREADS)
else()
  find_package(OpenMP COMPONENTS C)
  if(OpenMP_C_FOUND)
    set(fgt1d_with_openmp ON)
    list(PREPEND fgt1d_threads OpenMP::OpenMP_C)
  else()
    message(WARNING "OpenMP was not found, so fgt1d will run on one thread. Install it (libomp), "
                    "or pass -DFGT1D_OWN_THREADS=ON for threads that do not need it.")
  endif()
endif()

set(fgt1d_with_hwloc OFF)
if(FGT1D_HWLOC)
  list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
  find_package(Hwloc)
  if(Hwloc_FOUND)
    set(fgt1d_with_hwloc ON)
  else()
    message(WARNING "hwloc 2.1 or later was not found, so fgt1d will not pin threads. "
                    "Install it (libhwloc-dev), or pass -DFGT1D_HWLOC=OFF.")
  endif()
endif()

set(fgt1d_with_soe OFF)
if(FGT1D_BUILD_SOE)
  include(CheckCSourceCompiles)
  include(CMakePushCheckState)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_INCLUDES ${PROJECT_SOURCE_DIR}/src)
  set(CMAKE_REQUIRED_DEFINITIONS -D_GNU_SOURCE)
  set(CMAKE_REQUIRED_LIBRARIES m)
  check_c_source_compiles([[
    #include "soe/quad.h"
    int main(int n, char **v) { return !v + (int)re(cquad_exp(n)); }]] FGT1D_HAVE_BINARY128)
  cmake_pop_check_state()
  if(FGT1D_HAVE_BINARY128)
    set(fgt1d_with_soe ON)
  else()
    message(WARNING "This compiler and libm have no 128-bit floating point, so libfgt1d_soe and "
                    "`fgt1d soe` are left out. Pass -DFGT1D_BUILD_SOE=OFF to accept that.")
  endif()
endif()
