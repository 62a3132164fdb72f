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
