# The library's layers, lowest first; docs/architecture.md describes them.
set(sources)
foreach(layer base runtime approx sort sweep bin slab widths periodic transform ranks stats)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${layer}/*.c)
  list(APPEND sources ${found})
endforeach()

# Files named *_simd.c are compiled once for each instruction set, and the rest once.
set(simd_sources ${sources})
list(FILTER simd_sources INCLUDE REGEX "_simd\\.c$")
set(common_sources ${sources})
list(FILTER common_sources EXCLUDE REGEX "_simd\\.c$|^runtime/")
# Only these depend on whose threads run.
set(runtime_sources ${sources})
list(FILTER runtime_sources INCLUDE REGEX "^runtime/")
list(FILTER runtime_sources EXCLUDE REGEX "_simd\\.c$|^runtime/placement_(hwloc|none)\\.c$")

set(isas generic)
include(CheckCSourceCompiles)
check_c_source_compiles("int x[__x86_64__]; int main(void) { return 0; }" FGT1D_TARGETS_X86_64)
check_c_source_compiles("int x[__aarch64__]; int main(void) { return 0; }" FGT1D_TARGETS_AARCH64)
if(FGT1D_TARGETS_X86_64)
  list(APPEND isas avx2 avx512)
  set(avx2_flags -mavx2 -mfma)
  # Unoptimised, some of GCC's intrinsics are macros that convert their own masks.
  set(avx512_flags -mavx512f -mfma $<$<CONFIG:Debug>:-Wno-sign-conversion>)
elseif(FGT1D_TARGETS_AARCH64)
  list(APPEND isas neon)
endif()

if(FGT1D_TEST_EMULATED_AVX512)
  set(avx512_flags -Wno-psabi -include ${PROJECT_SOURCE_DIR}/tests/support/emulated_avx512.h)
  # Two halves in AVX2 are far faster than eight scalars, and fuse their multiply-adds.
  include(CheckCSourceRuns)
  check_c_source_runs([[
    int main(void) { return !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"); }]]
    FGT1D_HOST_HAS_AVX2)
  if(FGT1D_HOST_HAS_AVX2)
    list(APPEND avx512_flags ${avx2_flags})
  endif()
  add_compile_definitions(FGT1D_EMULATED_AVX512)
endif()

function(fgt1d_object_library name)
  add_library(${name} OBJECT ${ARGN})
  fgt1d_compile_options(${name})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
endfunction()

# Targets NAME and NAME_static, which users know by the two names under fgt1d::.
function(fgt1d_shared_and_static name shared_name static_name objects dependencies)
  add_library(${name} SHARED ${objects})
  add_library(${name}_static STATIC ${objects})
  add_library(fgt1d::${shared_name} ALIAS ${name})
  add_library(fgt1d::${static_name} ALIAS ${name}_static)
  foreach(library ${name} ${name}_static)
    target_include_directories(${library} INTERFACE
      $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(${library} PRIVATE ${dependencies})
    set_target_properties(${library} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE C
      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endforeach()
  # No release breaks an earlier one's programs, so the soname stays.
  set_target_properties(${name} PROPERTIES
    EXPORT_NAME ${shared_name} VERSION ${PROJECT_VERSION} SOVERSION 0)
  set_target_properties(${name}_static PROPERTIES EXPORT_NAME ${static_name})
endfunction()

fgt1d_object_library(fgt1d_common ${common_sources})
string(REPLACE ";" " " built_isas "${isas}")
target_compile_definitions(fgt1d_common PRIVATE
  FGT1D_BUILT_ISAS="${built_isas}" FGT1D_VERSION_STRING="${PROJECT_VERSION}")
set(dependencies m)
if(fgt1d_with_hwloc)
  list(APPEND runtime_sources runtime/placement_hwloc.c)
  list(APPEND dependencies Hwloc::Hwloc)
else()
  list(APPEND runtime_sources runtime/placement_none.c)
endif()
target_link_libraries(fgt1d_common PRIVATE Threads::Threads)

fgt1d_object_library(fgt1d_runtime ${runtime_sources})
target_link_libraries(fgt1d_runtime PRIVATE ${fgt1d_threads} ${dependencies})
# The Python package takes this one instead.
fgt1d_object_library(fgt1d_pool_runtime EXCLUDE_FROM_ALL ${runtime_sources})
target_compile_definitions(fgt1d_pool_runtime PRIVATE FGT1D_OWN_THREADS)
target_link_libraries(fgt1d_pool_runtime PUBLIC Threads::Threads ${dependencies})

set(objects $<TARGET_OBJECTS:fgt1d_common>)
foreach(isa IN LISTS isas)
  string(TOUPPER ${isa} ISA)
  fgt1d_object_library(fgt1d_${isa} ${simd_sources})
  target_compile_definitions(fgt1d_${isa} PRIVATE FGT1D_ISA_${ISA})
  target_compile_options(fgt1d_${isa} PRIVATE ${${isa}_flags})
  if(isa STREQUAL FGT1D_TEST_ONLY_ISA)
    target_compile_options(fgt1d_${isa} PRIVATE -O3 -DNDEBUG) # SIMDe compiles twice as long at -O2
  elseif(FGT1D_TEST_ONLY_ISA)
    target_compile_options(fgt1d_${isa} PRIVATE -O1 -DFGT1D_COMPILE_QUICKLY)
  endif()
  foreach(library fgt1d_common fgt1d_runtime fgt1d_pool_runtime)
    target_compile_definitions(${library} PRIVATE FGT1D_HAVE_${ISA})
  endforeach()
  list(APPEND objects $<TARGET_OBJECTS:fgt1d_${isa}>)
endforeach()

set(fgt1d_objects_but_runtime ${objects} PARENT_SCOPE)
fgt1d_shared_and_static(fgt1d fgt1d static
  "${objects};$<TARGET_OBJECTS:fgt1d_runtime>" "${fgt1d_threads};${dependencies}")

# OpenMP's idle workers outlive a call, so dlclose must not unmap the runtime that we brought in.
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LINK_OPTIONS -Wl,-z,nodelete)
check_c_source_compiles("int main(void) { return 0; }" FGT1D_LINKER_HAS_NODELETE)
cmake_pop_check_state()
if(FGT1D_LINKER_HAS_NODELETE)
  target_link_libraries(fgt1d PRIVATE -Wl,-z,nodelete)
endif()
