/* Reads lines of text with no knowledge of those before, so that threads can share a file.
 * It takes only lines that the careful reader would take in silence, with the same values. */
#ifndef FGT1D_INPUT_QUICK_LINE_H
#define FGT1D_INPUT_QUICK_LINE_H

#include "input/number_lanes.h"

#include <limits.h>
#include <string.h>

enum { BATCH_LINES = INPUT_LINE_BITS < 16 ? 8 : 128 };

typedef struct {
    const reading *file;
    text_column columns[INPUT_MAX_CHOSEN];
    char delimiter;
    int width;
    lane_converter *convert_in_lanes; /* may be NULL */
    bool pads_cell[UCHAR_MAX + 1];
    uint8_t choices[INPUT_MAX_COLUMNS]; /* bit k: the request's column k is this one */
} line_rules;

typedef enum { LINE_FINE = 0, LINE_MISSING = 1, LINE_UNUSUAL = 2 } line_fault;

typedef struct {
    int count;
    bool has_faults;
    uint8_t faults[BATCH_LINES]; /* the union of each line's line_faults */
    const char *starts[BATCH_LINES + 1];
    cell cells[INPUT_MAX_CHOSEN][BATCH_LINES]; /* not yet trimmed */
} line_batch;

/* Fills the fields that follow width. */
void complete_line_rules(line_rules *rules);

/* Finds the chosen cells of a batch of lines that start before stop. A line feed must end each. */
void delimit_lines(const line_rules *rules, const char *text, const char *stop, line_batch *batch);

/* The same for lines of one cell, found 64 bytes at a time. Gives up on quotes and lone CRs. */
bool delimit_lone_cells(const char *text, const char *stop, line_batch *batch);

/* Whether a line with this first cell needs the careful reader, whatever its other cells hold. */
bool labels_a_special_row(cell first);

/* Writes a value of the request's column k for each line, and adds to the faults. */
void convert_cells(const line_rules *rules, int k, line_batch *batch, double *values);

static inline const char *next_line(const char *text, const char *stop) {
    const char *feed = memchr(text, '\n', (size_t)(stop - text));
    return feed ? feed + 1 : stop;
}

#endif
