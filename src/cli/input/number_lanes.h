/* Converts plain numbers four at a time, on processors with AVX2. */
#ifndef FGT1D_INPUT_NUMBER_LANES_H
#define FGT1D_INPUT_NUMBER_LANES_H

#include "input/text_column.h"

/* Writes the values of up to BATCH_LINES cells, and perhaps three more. Lists the cells that are
 * not plain, outside the limits or too near a tie, and returns how many. */
typedef int lane_converter(const text_column *column, const cell *cells, int count, double *values,
                           uint8_t *left);

/* NULL unless this processor has AVX2 and FGT1D_ISA allows it. Not for several threads at once. */
lane_converter *choose_lane_converter(void);

#endif
