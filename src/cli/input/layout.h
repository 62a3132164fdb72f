/* Works out a text file's delimiter, its header and where its data starts. */
#ifndef FGT1D_INPUT_LAYOUT_H
#define FGT1D_INPUT_LAYOUT_H

#include "input/sample.h"

typedef struct {
    int header;     /* an index into the sample's lines; -1 without a header */
    int first_row;  /* likewise; any lines between the two are more of the header */
    int width;      /* cells in a row, not counting empty ones after a trailing delimiter */
    bool row_names; /* the header lacks a name for the first column, as R writes it */
} layout;

/* Leaves the sample of the chosen delimiter in seen. Fails where two readings are plausible. */
bool detect_layout(const reading *file, record *scratch, sample *seen, layout *found);

/* For a fault on this line, in what was taken for the first row: the line on which the table could
 * start instead, or 0. */
int64_t find_later_start(const sample *seen, layout found, int64_t faulty_line);

#endif
