/* The rows of totals that spreadsheets and reports put below a table. */
#ifndef FGT1D_INPUT_TOTALS_H
#define FGT1D_INPUT_TOTALS_H

#include "input/sample.h"

bool is_total_label(cell label);

/* Whether the file, from the row at text on, has only labelled totals, comments and blank rows.
 * scratch is overwritten. */
bool only_totals_remain(const byte_stream *stream, const char *text, const sample *seen,
                        record *scratch);

/* Follows a column, to notice a total with no label. Starts as zeros. */
typedef struct {
    int64_t rows;
    double last;
    double sum, largest; /* of the values before the last */
} column_tally;

void tally_values(column_tally *tally, const double *values, size_t count);
bool ends_with_its_sum(const column_tally *tally);

#endif
