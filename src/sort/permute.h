#ifndef FGT1D_SORT_PERMUTE_H
#define FGT1D_SORT_PERMUTE_H

#include <stdint.h>

/* sorted[i] = stage[the index in words[i]] */
void fgt1d_interleave(const double *words, int index_bits, int64_t n, const double *stage,
                      double *sorted);

#endif
