# The package's own copy of the library. With no soname, and its calls bound to itself, it is never
# confused with another libfgt1d in the same process.
#
# It never starts OpenMP: Python programs fork, and libgomp would then hang in every child, for any
# package that uses it.
fgt1d_object_library(fgt1d_python_signals signals.c)
add_library(fgt1d_python MODULE ${fgt1d_objects_but_runtime} $<TARGET_OBJECTS:fgt1d_python_signals>)
target_link_libraries(fgt1d_python PRIVATE fgt1d_pool_runtime
  $<$<BOOL:${FGT1D_LINKER_HAS_NODELETE}>:-Wl,-z,nodelete>)
target_link_options(fgt1d_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic>)
set_target_properties(fgt1d_python PROPERTIES LINKER_LANGUAGE C)
install(TARGETS fgt1d_python LIBRARY DESTINATION fgt1d)
