/* Finds a column by its name or number. */
#ifndef FGT1D_INPUT_COLUMNS_H
#define FGT1D_INPUT_COLUMNS_H

#include "input/reading.h"
#include "input/record.h"

/* The number that a choice of column spells; -1 for a name. */
long column_number(const char *choice);

/* Whether the cell holds the name of a requested column, in any case. */
bool is_requested_name(const input_request *request, cell candidate);

/* Returns how many columns have the name. An exact match hides those in another case. */
int find_name(const cell *headings, int width, const char *name, int *index);

/* Writes each chosen column's index, and its name to the summary. headings may be NULL. */
bool choose_columns(reading *file, const cell *headings, int width, int *indices);

#endif
