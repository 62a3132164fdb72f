# Language level, warnings and floating-point rules for every target of this project.
function(fgt1d_compile_options target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  # The error bound counts each rounding, so a parent project's -ffast-math must not reach us.
  target_compile_options(${target} PRIVATE
    -fno-fast-math -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla
    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>
    $<$<BOOL:${FGT1D_WERROR}>:-Werror>)
  # A parent project with no build type would otherwise get an unoptimised library.
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    target_compile_options(${target} PRIVATE -O3)
  endif()
endfunction()
