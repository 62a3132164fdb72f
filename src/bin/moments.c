#include "bin/moments.h"

fgt1d_status fgt1d_take_moments(fgt1d_moments *moments, const fgt1d_runtime *runtime,
                                const fgt1d_binning_budget *budget, fgt1d_lookup lookup,
                                fgt1d_points sources, fgt1d_selection selected,
                                const double *strengths, int channels, fgt1d_selection *strays) {
    fgt1d_scratch *scratch = &moments->scratch, *for_owners = &moments->for_owners;
    scratch->used = for_owners->used = 0;
    (void)fgt1d_summation_of(runtime, budget, lookup, sources, selected, channels, scratch,
                             for_owners);
    fgt1d_status status = reserve_scratch(scratch);
    if (!status && for_owners->used > 0) status = reserve_scratch(for_owners);
    if (status) return status;
    fgt1d_summation summation = fgt1d_summation_of(runtime, budget, lookup, sources, selected,
                                                   channels, scratch, for_owners);
    fgt1d_sum_moments(&summation, strengths, strays);
    moments->table = summation.total;
    moments->length = table_length(lookup.cells);
    return fgt1d_check_cancelled(&runtime->team);
}

enum { DOUBLES_PER_TASK = 1 << 14 };

typedef struct {
    const fgt1d_bin_loops *loops;
    const double *first;
    double *total;
} merge_job;

static void add_first(void *context, fgt1d_range range) {
    const merge_job *job = context;
    job->loops->merge(job->first + range.begin, range.end - range.begin, job->total + range.begin,
                      NULL);
}

fgt1d_status fgt1d_add_stray_moments(fgt1d_moments *moments, const fgt1d_runtime *runtime,
                                     const fgt1d_binning_budget *budget, const fgt1d_cells *cells,
                                     fgt1d_points sources, fgt1d_selection strays,
                                     const double *strengths) {
    if (strays.count == 0 && moments->length == table_length(cells)) return FGT1D_OK;
    fgt1d_moments first = *moments;
    *moments = (fgt1d_moments){0};
    if (strays.count == 0) sources.n = 0;
    fgt1d_status status = fgt1d_take_moments(moments, runtime, budget, fgt1d_lookup_in(cells, true),
                                             sources, strays, strengths, 1, NULL);
    if (!status && first.table)
        fgt1d_for_ranges(&runtime->team, first.length, DOUBLES_PER_TASK, add_first,
                         &(merge_job){bin_loops(runtime->isa), first.table, moments->table});
    fgt1d_moments_destroy(&first);
    return status;
}

void fgt1d_moments_destroy(fgt1d_moments *moments) {
    fgt1d_free(moments->scratch.memory);
    fgt1d_free(moments->for_owners.memory);
    *moments = (fgt1d_moments){0};
}
