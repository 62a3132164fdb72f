/* Gathers the kernels compiled for one instruction set into its table. */
#include "core/isa.h"
#include "simd/simd.h"

void ISA_NAME(survey)(const double *x, int64_t n, struct fgt1d_survey *survey);
extern const struct fgt1d_sort_kernels ISA_NAME(sort_kernels);
extern const struct fgt1d_sweep_kernels ISA_NAME(sweep_kernels);
extern const struct fgt1d_bin_kernels ISA_NAME(bin_kernels);

const fgt1d_isa ISA_NAME(isa) = {
    .name = FGT1D_ISA_LABEL,
    .width = VEC_WIDTH,
    .survey = ISA_NAME(survey),
    .sort = &ISA_NAME(sort_kernels),
    .sweep = &ISA_NAME(sweep_kernels),
    .bin = &ISA_NAME(bin_kernels),
};
