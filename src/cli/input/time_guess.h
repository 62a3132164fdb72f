/* Finds the formats that would read a column as times. They are offered, and never applied. */
#ifndef FGT1D_INPUT_TIME_GUESS_H
#define FGT1D_INPUT_TIME_GUESS_H

#include "input/record.h"

typedef struct {
    int count;       /* of formats that read every cell, each with other results */
    char flags[200]; /* "--time-format '%d/%m/%Y' or --time-format '%m/%d/%Y'" */
} time_guess;

/* are_numbers asks about dates such as 20240131, and not those such as 31/01/2024. */
time_guess guess_time_formats(const cell *cells, int count, bool are_numbers,
                              const char *flag_prefix);

#endif
