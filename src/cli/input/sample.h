/* What the first lines of a text file look like when split at one delimiter. */
#ifndef FGT1D_INPUT_SAMPLE_H
#define FGT1D_INPUT_SAMPLE_H

#include "input/number.h"
#include "input/reading.h"
#include "input/record.h"

enum { SAMPLE_LINES = INPUT_LINE_BITS < 16 ? 32 : 2048 };

typedef struct {
    const char *text;
    int line;          /* from 0 at the start of the sample */
    int count, filled; /* as in a record, after any "#" is removed */
    int numbers, number_bytes, missing_words, texts;
    int times, time_bytes; /* counted with the numbers or the texts once the next line is known */
    uint64_t time_places, missing_places; /* bit i % 64 stands for cell i */
    bool blank, first_is_quoted, commas_in_text;
    bool has_bare_comma; /* in the first cell, which is not quoted */
    bool named;          /* a cell holds the name of a requested column */
    remark_kind remark;
    number first;
} sampled_line;

typedef struct {
    char delimiter;
    int n_lines;
    sampled_line lines[SAMPLE_LINES];
    /* The rest describes the rows: lines of data with the commonest count of cells. */
    int rows, count, filled, number_bytes;
    bool commas_in_text, first_is_text;
    bool first_is_row_name; /* text, quoted, or counting up by one */
} sample;

/* Leaves the stream where it was. scratch is overwritten. */
void take_sample(const reading *file, char delimiter, record *scratch, sample *seen);

/* A line that starts with "#" is data only if it fits a table whose first column is text. */
static inline bool is_comment(const sample *seen, remark_kind remark, int count) {
    if (remark != REMARK_POSSIBLE) return remark == REMARK_CERTAIN;
    return !seen->first_is_text || count != seen->count;
}

#endif
