# The package's own copy of the library. With no soname, and its calls bound to itself, it is never
# confused with another libfgt1d in the same process.
get_target_property(objects fgt1d SOURCES)
get_target_property(dependencies fgt1d LINK_LIBRARIES)
fgt1d_object_library(fgt1d_python_signals signals.c)
add_library(fgt1d_python MODULE ${objects} $<TARGET_OBJECTS:fgt1d_python_signals>)
target_link_libraries(fgt1d_python PRIVATE ${dependencies})
target_link_options(fgt1d_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic>)
set_target_properties(fgt1d_python PROPERTIES LINKER_LANGUAGE C)
install(TARGETS fgt1d_python LIBRARY DESTINATION fgt1d)
