find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)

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
