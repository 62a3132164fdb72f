/* Finds the header and the first row among lines that are already split into cells. */
#ifndef FGT1D_INPUT_TABLE_START_H
#define FGT1D_INPUT_TABLE_START_H

#include "input/sample.h"

typedef struct {
    int header;     /* an index into the sample's lines; -1 without a header */
    int first_row;  /* likewise; any lines between the two are more of the header */
    int width;      /* cells in a row, not counting empty ones after a trailing delimiter */
    bool row_names; /* the header lacks a name for the first column, as R writes it */
} layout;

/* Finds a header of numbers only if it holds a requested name, or the choice is HEADER_YES. */
layout lay_out(const sample *seen, header_choice choice);

/* The line after this header and its further rows. */
int find_first_row(const sample *seen, int header);

/* For a fault on this line, in what was taken for the first row: the line on which the table could
 * start instead, or 0. */
int64_t find_later_start(const sample *seen, layout found, int64_t faulty_line);

#endif
