/* The ways in which a cell spells a number or a time, or the lack of one. */
#ifndef FGT1D_INPUT_NUMBER_H
#define FGT1D_INPUT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    CELL_MISSING,
    CELL_TEXT,
    CELL_NUMBER,
    CELL_UNZONED_TIME,
    CELL_ZONED_TIME,
    CELL_IMPOSSIBLE_TIME
} cell_kind;

static inline bool is_time(cell_kind kind) { return kind >= CELL_UNZONED_TIME; }

typedef struct {
    cell_kind kind;
    double value;
    char mark;      /* the decimal mark that this spelling implies: '.', ',' or 0 for either */
    bool ambiguous; /* as "1,234" is, whose mark could be a thousands separator */
} number;

/* Given a stated_mark, the other mark can only separate thousands and nothing is ambiguous.
 * An empty cell, a word such as NA and a value that is not finite are all CELL_MISSING. */
number parse_number(const char *text, size_t length, char stated_mark);

bool is_missing_word(const char *text, size_t length);

/* Ignores the case of ASCII letters. */
bool is_one_of(const char *text, size_t length, const char *const *words, size_t n_words);

#endif
