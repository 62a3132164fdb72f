#include "bin/batch.h"

const double *fgt1d_pack(const fgt1d_point_batch *batch, const double *data, double *packed) {
    if (data && !batch->is_picked) return data + batch->begin;
    int n = batch->n;
    for (int i = 0; data && i < n; i++) packed[i] = data[batch->begin + batch->offsets[i]];
    for (int i = 0; !data && i < n; i++) packed[i] = 1;
    return packed;
}

/* A thin selection is taken from far more points, so that its loads miss the cache side by side. */
void fgt1d_open_batch(fgt1d_point_batch *batch, const double *x, fgt1d_selection selected,
                      int64_t begin, int64_t end) {
    int64_t at = selected.bits ? begin : min_count(begin + BIN_BATCH, end);
    int n = (int)(at - begin);
    end = min_count(begin - begin % BATCH_BREAK + BATCH_BREAK, end);
    for (; selected.bits && at < end && n <= BIN_BATCH - SELECTION_WORD; at += SELECTION_WORD)
        n += list_word(selected.bits[at / SELECTION_WORD], at - begin, batch->offsets + n);
    batch->n = n;
    batch->begin = begin;
    batch->end = at;
    batch->is_picked = selected.bits != NULL;
    batch->x = fgt1d_pack(batch, x, batch->packed);
}

static void visit_missed(const fgt1d_bin_loops *loops, fgt1d_lookup lookup,
                         const fgt1d_point_batch *all, fgt1d_batch_step *step, void *context,
                         uint32_t *rows) {
    uint64_t bits[BIN_BATCH / SELECTION_WORD];
    fgt1d_selection strays = {loops->mark_strays(rows, all->n, stray_row(lookup.cells), bits),
                              bits};
    if (strays.count <= 0) return;
    fgt1d_point_batch missed;
    uint16_t places[BIN_BATCH]; /* in the whole batch */
    uint32_t found[BIN_BATCH];
    int n = missed.n = list_selected(strays, 0, all->n, places);
    for (int i = 0; i < n; i++) {
        missed.packed[i] = all->x[places[i]];
        missed.offsets[i] = all->is_picked ? all->offsets[places[i]] : places[i];
    }
    missed.begin = all->begin;
    missed.end = all->end;
    missed.x = missed.packed;
    missed.is_picked = true;
    lookup.kind = BY_HASHING;
    step(context, lookup, &missed, found);
    for (int i = 0; i < n; i++) rows[places[i]] = found[i];
}

int fgt1d_visit_batch(const fgt1d_bin_loops *loops, fgt1d_lookup lookup,
                      const fgt1d_point_batch *batch, fgt1d_batch_step *step, void *context,
                      uint64_t *stray_bits) {
    uint32_t rows[BIN_BATCH];
    if (batch->n == 0) return 0;
    step(context, lookup, batch, rows);
    if (lookup.kind == BY_PAGES) visit_missed(loops, lookup, batch, step, context, rows);
    return stray_bits ? loops->mark_strays(rows, batch->n, stray_row(lookup.cells),
                                           stray_bits + batch->begin / SELECTION_WORD)
                      : 0;
}
