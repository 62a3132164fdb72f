# Language level, warnings and floating-point rules for every target of this project.
function(fgt1d_compile_options target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  if(NOT fgt1d_with_openmp)
    target_compile_options(${target} PRIVATE -Wno-unknown-pragmas)
  endif()
  # The error bound counts each rounding, so a parent project's -ffast-math must not reach us.
  target_compile_options(${target} PRIVATE
    -fno-fast-math -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla
    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>
    $<$<BOOL:${FGT1D_WERROR}>:-Werror>)
  # In C, enum is the way to name an integer constant, but clang's later -Wconversion objects.
  if(CMAKE_C_COMPILER_ID MATCHES Clang AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 14)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:C>:-Wno-enum-float-conversion>)
  endif()
  # clang warns of each UNROLLED loop whose length it does not know, as when it optimises little.
  if(CMAKE_C_COMPILER_ID MATCHES Clang)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:C>:-Wno-pass-failed>)
  endif()
  # Older GCC forgets that an initializer is designated once it meets a compound literal in it.
  if(CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_C_COMPILER_VERSION VERSION_LESS 11)
    target_compile_options(${target} PRIVATE -Wno-missing-field-initializers)
  endif()
  # A parent project with no build type would otherwise get an unoptimised library.
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    target_compile_options(${target} PRIVATE -O3)
  endif()
endfunction()

# The same for Fortran, where only gfortran's flags are known.
function(fgt1d_fortran_options target)
  if(NOT CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
    return()
  endif()
  # -frecursive keeps every local variable on the stack, where threads do not share it.
  set(flags -std=f2018 -frecursive -ffree-line-length-100 -Wall -Wextra -Wimplicit-interface
    $<$<BOOL:${FGT1D_WERROR}>:-Werror>)
  if(CMAKE_C_FLAGS MATCHES -fsanitize)
    list(APPEND flags -fcheck=bounds,pointer)
    # Only the C compiler knows where its sanitizers' runtime is.
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE C)
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:Fortran>:${flags}>")
endfunction()
