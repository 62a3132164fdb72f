#include "input/quick_block.h"

#include "runtime/parallel.h"

#include <ctype.h>
#include <omp.h>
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
    int n_columns = rules->request->n_columns;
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

bool scan_block(const line_rules *rules, const byte_stream *stream, const char *stop,
                text_piece *pieces, piece_taker taker) {
    const char *start = stream->next, *last_feed = memrchr(start, '\n', stream_available(stream));
    if (!last_feed) return true;
    int bytes = (int)((stop > last_feed ? last_feed + 1 : stop) - start);
    int count = (bytes + PIECE_BYTES - 1) / PIECE_BYTES, taken = 0;
    atomic_bool scanned[BLOCK_PIECES];
    for (int i = 0; i < count; i++) atomic_init(&scanned[i], false);
    bool ok = true;

#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(fgt1d_team_size(rules->request->threads, bytes / BYTES_AS_A_POINT))
    for (int i = 0; i < count; i++) {
        const char *end = start + (i + 1 < count ? (i + 1) * PIECE_BYTES : bytes);
        scan_piece(rules, i ? next_line(start + i * PIECE_BYTES - 1, end) : start, end, &pieces[i]);
        scanned[i] = true;
        while (taker.early && omp_get_thread_num() == 0 && ok && taken < count && scanned[taken])
            ok = taker.take(taker.context, &pieces[taken++]);
    }
    while (ok && taken < count) ok = taker.take(taker.context, &pieces[taken++]);
    return ok;
}
