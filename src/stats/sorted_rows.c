#include "base/memory.h"
#include "stats/sample.h"

static bool gather(fgt1d_sorted_rows *sorted, const fgt1d_runtime *runtime, const double **column,
                   int slot) {
    if (!*column || sorted->order.kind == ORDER_ASCENDING) return true;
    double *stage = fgt1d_allocate(sorted->rows.n, sizeof *stage);
    sorted->owned[slot] = fgt1d_allocate(sorted->rows.n, sizeof *stage);
    bool ready = stage && sorted->owned[slot];
    if (ready) fgt1d_order_gather(&sorted->order, runtime, *column, stage, sorted->owned[slot]);
    *column = sorted->owned[slot];
    fgt1d_free(stage);
    return ready;
}

fgt1d_status fgt1d_sort_rows(fgt1d_sorted_rows *sorted, const fgt1d_runtime *runtime,
                             fgt1d_rows rows, const fgt1d_survey *survey) {
    *sorted = (fgt1d_sorted_rows){.rows = rows};
    fgt1d_survey found = survey ? *survey : fgt1d_survey_array(runtime, rows.x, rows.n);
    if (!fgt1d_order_create(&sorted->order, runtime, rows.x, rows.n, &found, true) ||
        !gather(sorted, runtime, &sorted->rows.weights, 0) ||
        !gather(sorted, runtime, &sorted->rows.y, 1))
        return fail_memory();
    sorted->rows.x = sorted->order.sorted;
    return FGT1D_OK;
}

void fgt1d_sorted_rows_destroy(fgt1d_sorted_rows *sorted) {
    fgt1d_order_destroy(&sorted->order);
    fgt1d_free(sorted->owned[0]);
    fgt1d_free(sorted->owned[1]);
}
