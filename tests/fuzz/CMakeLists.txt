option(FGT1D_BUILD_FUZZERS "Build fuzz_readers (needs clang with libFuzzer)" OFF)
if(NOT TARGET fgt1d_input)
  return()
endif()

add_test_program(test_rounding test_rounding.c)
target_link_libraries(test_rounding PRIVATE fgt1d_input)
add_run(reader_rounding "" test_rounding)

# The rest replace the standard streams, which musl does not allow.
check_c_source_compiles([[
  #include <stdio.h>
  int main(void) { return !(stdin = stdout); }]] FGT1D_STDIN_IS_ASSIGNABLE)
if(NOT FGT1D_STDIN_IS_ASSIGNABLE)
  return()
endif()

find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

# The readers again with lines of at most 1 KiB, so that short files cross every buffer's edge.
get_target_property(sources fgt1d_input SOURCES)
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/src/cli/input/)
add_library(small_readers STATIC ${sources} compare.c)
fgt1d_compile_options(small_readers)
target_compile_definitions(small_readers PUBLIC INPUT_LINE_BITS=10)
target_compile_definitions(small_readers PRIVATE INPUT_WITHOUT_SSE2) # as on other processors
target_compile_options(small_readers PRIVATE -O1)
target_include_directories(small_readers
  PUBLIC ${PROJECT_SOURCE_DIR}/src/cli PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(small_readers PUBLIC fgt1d::static Iconv::Iconv ZLIB::ZLIB m)

add_test_program(test_replay test_replay.c fuzz_readers.c)
add_test_program(test_tables_small test_tables.c)
add_test_program(test_tables test_tables.c compare.c)
foreach(name replay tables_small)
  target_link_libraries(test_${name} PRIVATE small_readers)
endforeach()
target_link_libraries(test_tables PRIVATE fgt1d_input)
foreach(name replay tables_small tables)
  add_run(reader_${name} "" test_${name})
endforeach()
add_run(reader_tables_generic FGT1D_ISA=generic test_tables_small)
add_label(release_only reader_tables)

if(FGT1D_BUILD_FUZZERS)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(small_readers PUBLIC -g -fsanitize=fuzzer-no-link ${sanitizers})
  target_link_options(small_readers PUBLIC -fsanitize=fuzzer-no-link ${sanitizers})
  add_executable(fuzz_readers fuzz_readers.c)
  fgt1d_compile_options(fuzz_readers)
  target_link_libraries(fuzz_readers PRIVATE small_readers)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()
