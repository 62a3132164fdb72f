/* Scans a block of text in parallel pieces, and finds its runs of ordinary lines.
 * A piece cannot know whether it starts inside quotes. So a run counts only if the careful reader,
 * which takes all that lies between runs, arrives exactly at its start. */
#ifndef FGT1D_INPUT_QUICK_BLOCK_H
#define FGT1D_INPUT_QUICK_BLOCK_H

#include "input/quick_line.h"

enum {
    BLOCK_PIECES = 64,
    PIECE_BYTES = STREAM_WINDOW_BYTES / BLOCK_PIECES,
    /* A piece with more runs or rows than it can hold leaves the rest to the careful reader. */
    PIECE_ROWS = PIECE_BYTES / 2,
    PIECE_RUNS = PIECE_BYTES / 8
};

typedef struct {
    const char *start, *end;
    int first_row, rows;        /* in the piece's values */
    int missing, first_missing; /* lines left out, and the first of them from 0 at start */
} line_run;

typedef struct {
    int n_runs, rows;
    line_run runs[PIECE_RUNS];
    double values[INPUT_MAX_CHOSEN * PIECE_ROWS]; /* one column after another */
} text_piece;

/* Receives the pieces in order, on the calling thread. Returning false stops the block. */
typedef struct {
    bool (*take)(void *context, const text_piece *piece);
    void *context;
    bool early; /* it may run inside the parallel region, while later pieces are scanned */
} piece_taker;

/* Scans the lines that start between the stream's position and stop, into BLOCK_PIECES pieces. */
bool scan_block(const line_rules *rules, const char *stop, text_piece *pieces, piece_taker taker);

#endif
