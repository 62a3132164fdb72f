/* What the statistics ask of the transform's public calls beyond their contract. */
#ifndef FGT1D_TRANSFORM_CALLS_H
#define FGT1D_TRANSFORM_CALLS_H

/* As the strengths of fgt1d_transform or fgt1d_accumulator_add, its address stands for any number
 * of ones. NULL cannot, since that is an error. */
extern const double fgt1d_unit_strengths;

#endif
