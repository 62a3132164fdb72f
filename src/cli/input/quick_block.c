#include "input/quick_block.h"

#include "runtime/parallel.h"

#include <ctype.h>
#include <stdatomic.h>

enum { BYTES_AS_A_POINT = 16 }; /* in the library's measure of work */

static bool is_surely_not_blank(const char *c, const char *end) {
    while (c < end && !isalnum((unsigned char)*c)) c++;
    return c < end;
}

/* The run that now goes on to end: the latest if it reaches start, or else a new one. */
static line_run *extend_run(text_piece *piece, const char *start, const char *end) {
    if (piece->n_runs == 0 || piece->runs[piece->n_runs - 1].end != start)
        piece->runs[piece->n_runs++] = (line_run){.start = start, .first_row = piece->rows};
    line_run *run = &piece->runs[piece->n_runs - 1];
    run->end = end;
    return run;
}

/* Closes the gaps that faulty lines left among the batch's values. */
static void keep_fine_lines(const line_batch *batch, int n_columns, text_piece *piece) {
    const double *converted = piece->values + piece->rows;
    for (int i = 0; i < batch->count; i++) {
        const char *start = batch->starts[i], *end = batch->starts[i + 1];
        bool missing = batch->faults[i] == LINE_MISSING && is_surely_not_blank(start, end);
        if (batch->faults[i] != LINE_FINE && !missing) continue;
        line_run *run = extend_run(piece, start, end);
        if (missing) {
            if (run->missing++ == 0) run->first_missing = run->rows;
            continue;
        }
        for (int k = 0; k < n_columns; k++)
            piece->values[k * PIECE_ROWS + piece->rows] = converted[k * PIECE_ROWS + i];
        run->rows++;
        piece->rows++;
    }
}

static void scan_piece(const line_rules *rules, const char *text, const char *stop,
                       text_piece *piece) {
    int n_columns = rules->file->request->n_columns;
    line_batch batch;
    piece->n_runs = piece->rows = 0;
    while (text < stop && piece->rows + BATCH_LINES <= PIECE_ROWS &&
           piece->n_runs + BATCH_LINES / 2 <= PIECE_RUNS) {
        delimit_lines(rules, text, stop, &batch);
        for (int k = 0; k < n_columns; k++)
            convert_cells(rules, k, &batch, piece->values + k * PIECE_ROWS + piece->rows);
        text = batch.starts[batch.count];
        if (batch.has_faults) {
            keep_fine_lines(&batch, n_columns, piece);
        } else {
            extend_run(piece, batch.starts[0], text)->rows += batch.count;
            piece->rows += batch.count;
        }
    }
}

typedef struct {
    const line_rules *rules;
    const char *start;
    text_piece *pieces;
    atomic_bool scanned[BLOCK_PIECES];
    piece_taker taker;
    int taken; /* this and ok belong to the calling thread */
    bool ok;
} block_scan;

static void take_scanned_pieces(block_scan *scan) {
    while (scan->ok && scan->taken < BLOCK_PIECES && scan->scanned[scan->taken])
        scan->ok = scan->taker.take(scan->taker.context, &scan->pieces[scan->taken++]);
}

/* A piece has the lines that start in its range of bytes. */
static void scan_range(void *context, fgt1d_range range) {
    block_scan *scan = context;
    float_state_use_default(); /* a file may hold subnormal numbers */
    const char *begin = scan->start + range.begin, *end = scan->start + range.end;
    scan_piece(scan->rules, range.begin > 0 ? next_line(begin - 1, end) : begin, end,
               &scan->pieces[range.index]);
    scan->scanned[range.index] = true;
    if (scan->taker.early && range.worker == 0) take_scanned_pieces(scan);
}

bool scan_block(const line_rules *rules, const char *stop, text_piece *pieces, piece_taker taker) {
    const byte_stream *stream = &rules->file->stream;
    const char *lines_end = stream->end;
    while (lines_end > stream->next && lines_end[-1] != '\n') lines_end--;
    int64_t bytes = (stop < lines_end ? stop : lines_end) - stream->next;
    block_scan scan = {
        .rules = rules, .start = stream->next, .pieces = pieces, .taker = taker, .ok = true};

    fgt1d_team team;
    fgt1d_team_open(&team);
    fgt1d_team_choose_threads(&team, rules->file->request->threads, FGT1D_PINNING_NONE,
                              bytes / BYTES_AS_A_POINT);
    fgt1d_for_uneven_ranges(&team, bytes, PIECE_BYTES, scan_range, &scan);
    fgt1d_team_close(&team);
    take_scanned_pieces(&scan);
    return scan.ok;
}
