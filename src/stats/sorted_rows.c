#include "base/memory.h"
#include "base/sampling.h"
#include "stats/sample.h"

static fgt1d_status gather(fgt1d_sorted_rows *sorted, const fgt1d_runtime *runtime,
                           const double **column, int slot) {
    if (!*column || sorted->order.kind == ORDER_ASCENDING) return FGT1D_OK;
    double *stage = fgt1d_allocate(sorted->rows.n, sizeof *stage);
    sorted->owned[slot] = fgt1d_allocate(sorted->rows.n, sizeof *stage);
    bool ready = stage && sorted->owned[slot];
    if (ready) fgt1d_order_gather(&sorted->order, runtime, *column, stage, sorted->owned[slot]);
    *column = sorted->owned[slot];
    fgt1d_free(stage);
    return ready ? FGT1D_OK : fail_memory();
}

fgt1d_status fgt1d_sort_rows(fgt1d_sorted_rows *sorted, const fgt1d_runtime *runtime,
                             fgt1d_rows rows, const fgt1d_survey *survey) {
    *sorted = (fgt1d_sorted_rows){.rows = rows};
    fgt1d_survey found = survey ? *survey : fgt1d_survey_array(runtime, rows.x, rows.n);
    fgt1d_status status =
        fgt1d_sort_points(&sorted->order, runtime, (fgt1d_points){rows.n, rows.x}, &found, false);
    if (status) return status;
    sorted->rows.x = sorted->order.sorted;
    /* A cancelled sort may have left the order unfinished. */
    status = fgt1d_check_cancelled(&runtime->team);
    if (!status) status = gather(sorted, runtime, &sorted->rows.weights, 0);
    return status ? status : gather(sorted, runtime, &sorted->rows.y, 1);
}

fgt1d_status fgt1d_sort_draws(fgt1d_sorted_rows *sorted, const fgt1d_runtime *runtime,
                              fgt1d_rows rows, int64_t count) {
    *sorted = (fgt1d_sorted_rows){0};
    count = min_count(count, rows.n);
    double *draws = fgt1d_allocate(2 * count, sizeof *draws);
    if (!draws) return fail_memory();
    for (int64_t i = 0; i < count; i++) {
        int64_t row = sampled_index(rows.n, count, i);
        draws[i] = rows.x[row];
        draws[count + i] = weight_of(rows, row);
    }
    fgt1d_status status =
        fgt1d_sort_rows(sorted, runtime, (fgt1d_rows){count, draws, draws + count, NULL}, NULL);
    sorted->draws = draws;
    return status;
}

void fgt1d_sorted_rows_destroy(fgt1d_sorted_rows *sorted) {
    fgt1d_order_destroy(&sorted->order);
    fgt1d_free(sorted->owned[0]);
    fgt1d_free(sorted->owned[1]);
    fgt1d_free(sorted->draws);
}
