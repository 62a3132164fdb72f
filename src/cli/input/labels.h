/* Recognises kinds of text that stand where numbers were expected. */
#ifndef FGT1D_INPUT_LABELS_H
#define FGT1D_INPUT_LABELS_H

#include "input/record.h"

/* Whether each cell is a unit such as "kg" or "[m/s]", or says that there is none. */
bool is_row_of_units(const record *row);

/* Whether the row only looks like something: empty cells, dashes, or a line such as "==+==". */
bool is_filler(const record *row);

/* Whether text is more likely a spoilt or censored value than a name: "1.2.3", "<0.5", "n.d.". */
bool looks_like_value(cell source);

/* Whether text is several numbers with spaces between, and not one with spaced thousands. */
bool holds_spaced_numbers(cell source);

/* Whether unquoted text has a space, and a number after the last. */
bool ends_with_number(cell source);

/* Whether the cell starts as 9:30 or 14:05:59 does. */
bool is_time_of_day(cell source);

/* Whether the text starts as "2 Jan" or "31 October" does. */
bool starts_with_day_and_month(const char *text, size_t length);

/* The end of a message about a cell that is close to a number or a date; otherwise NULL.
 * It is slow. */
const char *explain_text(cell source);

#endif
