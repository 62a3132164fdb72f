/* The totals and notes that spreadsheets and reports put below a table. */
#ifndef FGT1D_INPUT_FOOTER_H
#define FGT1D_INPUT_FOOTER_H

#include "input/sample.h"

/* Notes start within so many bytes of the file's end, which the quick scan leaves alone. */
enum { FOOTER_BYTES = INPUT_MAX_LINE_BYTES / 16 };

bool is_total_label(cell label);

/* Whether the row is words that cannot be a row of the table, even one cut short or with missing
 * values: they follow a blank line, or are several and stand below numbers. */
bool could_start_notes(const sample *seen, int width, const record *row, bool after_blank);

/* Whether the file, from the row at text on, has only labelled totals, notes, comments and blank
 * rows. scratch is overwritten. */
bool only_footer_remains(const byte_stream *stream, const char *text, const sample *seen, int width,
                         record *scratch);

/* Follows a column, to notice a total with no label. Starts as zeros. */
typedef struct {
    int64_t rows;
    double last;
    double sum, largest; /* of the values before the last */
} running_sum;

void add_to_running_sum(running_sum *column, const double *values, size_t count);
bool ends_with_its_sum(const running_sum *column);

#endif
