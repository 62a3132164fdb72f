# Finds hwloc 2.1 or later as Hwloc::Hwloc. Hwloc_ROOT names a prefix to search first.
find_path(Hwloc_INCLUDE_DIR hwloc.h)
find_library(Hwloc_LIBRARY hwloc)
mark_as_advanced(Hwloc_INCLUDE_DIR Hwloc_LIBRARY)

# A cross build may see the host's header, so only a program that links counts.
if(Hwloc_INCLUDE_DIR AND Hwloc_LIBRARY AND NOT Hwloc_WORKS)
  include(CMakePushCheckState)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_INCLUDES ${Hwloc_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LIBRARIES ${Hwloc_LIBRARY})
  set(CMAKE_REQUIRED_QUIET ON)
  unset(Hwloc_WORKS CACHE)
  include(CheckCSourceCompiles)
  check_c_source_compiles("
    #include <hwloc.h>
    #if HWLOC_API_VERSION < 0x20100
    #error too old
    #endif
    int main(void) { return hwloc_get_api_version() == 0; }" Hwloc_WORKS)
  cmake_pop_check_state()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Hwloc REQUIRED_VARS Hwloc_LIBRARY Hwloc_INCLUDE_DIR Hwloc_WORKS)
if(Hwloc_FOUND AND NOT TARGET Hwloc::Hwloc)
  add_library(Hwloc::Hwloc UNKNOWN IMPORTED)
  set_target_properties(Hwloc::Hwloc PROPERTIES
    IMPORTED_LOCATION ${Hwloc_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${Hwloc_INCLUDE_DIR})
endif()
