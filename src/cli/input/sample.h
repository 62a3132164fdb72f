/* What the first lines of a text file look like when split at one delimiter. */
#ifndef FGT1D_INPUT_SAMPLE_H
#define FGT1D_INPUT_SAMPLE_H

#include "input/cell_value.h"

enum { SAMPLE_LINES = INPUT_LINE_BITS < 16 ? 32 : 2048 };

typedef struct {
    const char *text, *end;
    int64_t number; /* in the file, from 1 */
    record_fault fault;
    int count, filled; /* as in a record, after any "#" is removed */
    int numbers, number_bytes, missing_words, texts;
    int times, time_bytes; /* counted with the numbers or the texts once the next line is known */
    /* Bit i % 64 stands for cell i. A name is text that does not look like a spoilt value. */
    uint64_t number_places, time_places, missing_places, name_places;
    bool banner; /* "-----" or "*****" alone, which above a table is no missing value */
    bool blank, filler, has_units, first_is_quoted, commas_in_text;
    bool numbers_in_text, number_ends_text; /* as in the cells "1.5 2" and "Oslo 2" */
    bool has_bare_comma;                    /* in the first cell, which is not quoted */
    bool named;                             /* a cell holds the name of a requested column */
    remark_kind remark;
    char mark; /* the first byte of a remark, or 0 */
    number first;
} sampled_line;

typedef struct {
    int64_t first_line; /* the number of the line at which the stream stands */
    char delimiter;
    int n_lines;
    sampled_line lines[SAMPLE_LINES];
    /* The rest describes the rows: lines of data with the commonest count of cells. */
    int rows, count, filled, number_bytes;
    uint64_t value_places; /* columns in which numbers and times outnumber text */
    uint64_t used_places;  /* those in which some row has more than a missing value */
    bool is_ragged;        /* some line of numbers has another count of cells */
    bool has_stray_names;  /* in columns of values */
    bool commas_in_text, numbers_in_text, first_is_text;
    bool first_is_row_name; /* text, quoted, or counting up by one */
} sample;

/* Needs first_line set. Leaves the stream where it was. scratch is overwritten. */
void take_sample(const reading *file, char delimiter, record *scratch, sample *seen);

/* A line that starts with a comment's mark is data only if it fits a table whose first column is
 * text. */
static inline bool is_comment(const sample *seen, remark_kind remark, int count) {
    if (remark == REMARK_NONE || remark == REMARK_CERTAIN) return remark == REMARK_CERTAIN;
    return !seen->first_is_text || count != seen->count;
}

static inline bool is_ignorable(const sample *seen, const sampled_line *line) {
    return line->blank || is_comment(seen, line->remark, line->count);
}

enum { QUOTE_SIZE = 64 };

/* The start of the line in UTF-8, for a message. */
void quote_line(char quote[QUOTE_SIZE], const sampled_line *line);

#endif
