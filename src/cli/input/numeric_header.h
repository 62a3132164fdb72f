/* Tells a header that holds numbers, such as "country,2019,2020", from a first row of data. */
#ifndef FGT1D_INPUT_NUMERIC_HEADER_H
#define FGT1D_INPUT_NUMERIC_HEADER_H

#include "input/sample.h"

typedef enum {
    ROW_IS_DATA,
    ROW_IS_ODD_DATA, /* "0" or "0,1", unlike the rows below: data, but perhaps pandas' header */
    ROW_IS_HEADER,
    ROW_IS_EITHER
} first_row_role;

/* first is an index into the sample's lines. scratch is overwritten. */
first_row_role judge_first_row(const reading *file, const sample *seen, int first, record *scratch);

#endif
