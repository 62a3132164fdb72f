/* The ways in which a cell spells a number or a time, or the lack of one. */
#ifndef FGT1D_INPUT_NUMBER_H
#define FGT1D_INPUT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    CELL_MISSING,
    CELL_TEXT,
    CELL_NUMBER, /* this and those below are values */
    CELL_UNZONED_TIME,
    CELL_ZONED_TIME,
    CELL_IMPOSSIBLE_TIME
} cell_kind;

static inline bool is_time(cell_kind kind) { return kind >= CELL_UNZONED_TIME; }

typedef struct {
    double value;
    cell_kind kind;
    char mark;          /* the decimal mark that this spelling implies: '.', ',' or 0 for either */
    bool ambiguous;     /* as "1,234" is, whose mark could be a thousands separator */
    bool bare_exponent; /* as in Fortran's 0.1234-100, which has no letter */
} number;

/* Given a stated_mark, the other mark can only separate thousands and nothing is ambiguous.
 * An empty cell, a word such as NA and a value that is not finite are all CELL_MISSING. */
number parse_number(const char *text, size_t length, char stated_mark);

/* The same for a cell that cannot be a number. format is as read_time takes it. */
number parse_time_cell(const char *text, size_t length, const char *format);

bool is_missing_word(const char *text, size_t length);

/* Ignores the case of ASCII letters. */
bool is_one_of(const char *text, size_t length, const char *const *words, size_t n_words);

#endif
