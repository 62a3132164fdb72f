/* The chosen columns of a file, held in memory. */
#ifndef FGT1D_INPUT_TABLE_H
#define FGT1D_INPUT_TABLE_H

#include "input/input.h"

#include <stddef.h>

typedef struct {
    double *values;
    size_t count, capacity;
} series;

bool series_append(series *list, double value);
bool series_extend(series *list, const double *values, size_t count);

typedef struct {
    int n_columns;
    series columns[INPUT_MAX_CHOSEN];
    input_summary summary;
} table;

/* The table needs table_free whether or not this succeeds. */
bool table_load(table *data, const input_request *request);
void table_free(table *data);

#endif
