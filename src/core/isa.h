/* The kernels of one instruction set, chosen at run time. */
#ifndef FGT1D_CORE_ISA_H
#define FGT1D_CORE_ISA_H

#include <stdint.h>

struct fgt1d_survey;

typedef struct fgt1d_isa {
    const char *name;
    int width; /* doubles in a vector */
    void (*survey)(const double *x, int64_t n, struct fgt1d_survey *survey);
    const struct fgt1d_sort_kernels *sort;
    const struct fgt1d_sweep_kernels *sweep;
    const struct fgt1d_bin_kernels *bin;
} fgt1d_isa;

/* The widest set that the CPU runs and FGT1D_ISA allows. NULL if FGT1D_ISA names none. */
const fgt1d_isa *fgt1d_choose_isa(void);

#endif
