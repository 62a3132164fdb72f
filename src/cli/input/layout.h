/* Works out a text file's delimiter, its header and where its data starts. */
#ifndef FGT1D_INPUT_LAYOUT_H
#define FGT1D_INPUT_LAYOUT_H

#include "input/sample.h"

typedef struct {
    int header;     /* an index into the sample's lines; -1 without a header */
    int first_row;  /* likewise: all from here on is data, blank or a comment */
    int width;      /* cells in a row, not counting empty ones after a trailing delimiter */
    bool row_names; /* the header lacks a name for the first column, as R writes it */
} layout;

/* Leaves the sample of the chosen delimiter in seen. Fails where two readings are plausible.
 * first_line is the number of the line at which the stream stands. */
bool detect_layout(const reading *file, int64_t first_line, record *scratch, sample *seen,
                   layout *found);

#endif
