/* Turns the cells of one chosen column into numbers, holding it to one decimal mark. */
#ifndef FGT1D_INPUT_TEXT_COLUMN_H
#define FGT1D_INPUT_TEXT_COLUMN_H

#include "input/layout.h"

typedef struct {
    int index;
    const char *name;
    char mark;    /* how to read "1,234" or "1.234"; 0 while nothing tells */
    bool settled; /* a cell has been read with that mark */
} text_column;

/* Sets each column's mark from its own sampled cells, or else from the other columns'. */
void guess_decimal_marks(const reading *file, const sample *seen, layout found, record *scratch,
                         text_column *columns);

/* A missing value that may be skipped gives NaN. advice ends the message about a cell of text. */
bool read_cell(const reading *file, text_column *column, cell source, int64_t line,
               const char *advice, double *value);

#endif
