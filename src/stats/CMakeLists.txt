file(GLOB sources CONFIGURE_DEPENDS *.c)
fgt1d_object_library(fgt1d_stats ${sources})
