/* Recognises the lines above a table when they come again, as in files joined end to end. */
#ifndef FGT1D_INPUT_REPEATS_H
#define FGT1D_INPUT_REPEATS_H

#include "input/record.h"

enum { MOST_REPEATED_LINES = 64 };

/* Holds digests, since the lines themselves leave the window. Starts as zeros. */
typedef struct {
    int count;
    uint64_t digests[MOST_REPEATED_LINES];
    uint64_t lengths; /* bit n % 64: some line's first cell has n bytes */
} known_lines;

/* Does nothing once the list is full. */
void remember_line(known_lines *known, const record *row);

/* Whether the row has the cells of a remembered line, however they are quoted or padded. */
bool is_known_line(const known_lines *known, const record *row);

#endif
