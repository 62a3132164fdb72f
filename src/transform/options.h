/* Checks of the arguments that need no pass over an array. */
#ifndef FGT1D_TRANSFORM_OPTIONS_H
#define FGT1D_TRANSFORM_OPTIONS_H

#include "runtime/isa.h"

#include <fgt1d/fgt1d.h>

/* The caller's options, of any version or NULL, as checked options of this version. */
fgt1d_status fgt1d_read_options(const fgt1d_options *given, fgt1d_options *options);

fgt1d_status fgt1d_read_isa(const fgt1d_isa **isa);
fgt1d_status fgt1d_check_delta(double delta);
fgt1d_status fgt1d_check_count(const char *name, int64_t count);

/* Overwrites defaults with the caller's version of an options struct. The complaint is for a bad
 * size. */
fgt1d_status fgt1d_read_sized(void *to, const void *given, size_t size, const char *complaint);

/* Copies a struct that starts with its size to the caller's version of it. */
fgt1d_status fgt1d_write_sized(void *to, const void *from, size_t size);

#endif
