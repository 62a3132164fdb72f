/* Copying and filling, with each page touched by the thread that later loops give it to. */
#ifndef FGT1D_RUNTIME_ARRAYS_H
#define FGT1D_RUNTIME_ARRAYS_H

#include "runtime/runtime.h"

void fgt1d_copy_doubles(const fgt1d_runtime *runtime, const double *from, int64_t n, double *to);
void fgt1d_fill_doubles(const fgt1d_runtime *runtime, double value, int64_t n, double *to);

#endif
