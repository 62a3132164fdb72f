#include "bin/strays.h"

#include "base/error.h"
#include "base/memory.h"

enum { PICKS_PER_TASK = 1 << 14 };

static bool reserve(fgt1d_index_list *list, int64_t capacity) {
    int64_t *grown = list->failed ? NULL : fgt1d_allocate(capacity, sizeof *grown);
    list->failed = !grown;
    if (!grown) return false;
    if (list->n > 0) memcpy(grown, list->index, (size_t)list->n * sizeof *grown);
    fgt1d_free(list->index);
    list->index = grown;
    list->capacity = capacity;
    return true;
}

void fgt1d_list_strays(fgt1d_index_list *list, const fgt1d_located *located, int64_t first,
                       int64_t n) {
    if (list->n + n > list->capacity && !reserve(list, 2 * (list->capacity + BIN_BATCH))) return;
    int64_t *next = list->index + list->n;
    for (int64_t i = 0; i < n; i++) {
        *next = first + i;
        next += row_of(located, i) == 0;
    }
    list->n = next - list->index;
}

fgt1d_index_list fgt1d_join_lists(fgt1d_index_list *parts, int64_t count) {
    fgt1d_index_list all = {0};
    int64_t total = 0;
    for (int64_t part = 0; part < count; part++) {
        total += parts[part].n;
        all.failed |= parts[part].failed;
    }
    bool room = total > 0 && reserve(&all, total);
    for (int64_t part = 0; part < count; part++) {
        if (room && parts[part].n > 0) {
            memcpy(all.index + all.n, parts[part].index, (size_t)parts[part].n * sizeof *all.index);
            all.n += parts[part].n;
        }
        fgt1d_free(parts[part].index);
        parts[part] = (fgt1d_index_list){0};
    }
    return all;
}

typedef struct {
    const fgt1d_runtime *runtime;
    const fgt1d_layout *layout;
    fgt1d_points points;
    fgt1d_index_list *parts;
} search_job;

static void search_part(void *context, fgt1d_range range) {
    int64_t part = range.index;
    const search_job *job = context;
    int64_t end = part_start(job->points.n, part + 1, job->runtime->team.size);
    fgt1d_index_list list = {0};
    fgt1d_located located;
    located.had_strays = false;
    double padded[BIN_BATCH];
    const fgt1d_bin_loops *loops = bin_loops(job->runtime->isa);
    for (int64_t at = part_start(job->points.n, part, job->runtime->team.size); at < end;
         at += BIN_BATCH) {
        const double *x = whole_batch(job->points.x, at, end, false, padded);
        if (loops->may_hold_strays(job->layout, x) && loops->locate(job->layout, x, &located))
            fgt1d_list_strays(&list, &located, at, min_count(BIN_BATCH, end - at));
    }
    job->parts[part] = list;
}

fgt1d_index_list fgt1d_find_strays(const fgt1d_runtime *runtime, const fgt1d_layout *layout,
                                   fgt1d_points points) {
    search_job job = {runtime, layout, points,
                      fgt1d_allocate(runtime->team.size, sizeof *job.parts)};
    if (!job.parts) return (fgt1d_index_list){.failed = true};
    for_each(&runtime->team, runtime->team.size, search_part, &job);
    fgt1d_index_list all = fgt1d_join_lists(job.parts, runtime->team.size);
    fgt1d_free(job.parts);
    return all;
}

typedef struct {
    const fgt1d_index_list *list;
    const double *from;
    double *to;
    bool put;
} copy_job;

static void copy_part(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const copy_job *job = context;
    int64_t end = min_count((task + 1) * PICKS_PER_TASK, job->list->n);
    for (int64_t i = task * PICKS_PER_TASK; i < end; i++) {
        if (job->put)
            job->to[job->list->index[i]] = job->from[i];
        else
            job->to[i] = job->from ? job->from[job->list->index[i]] : 0;
    }
}

void fgt1d_pick(const fgt1d_runtime *runtime, const fgt1d_index_list *list, const double *from,
                double *to) {
    for_each(&runtime->team, divide_up(list->n, PICKS_PER_TASK), copy_part,
             &(copy_job){list, from, to, false});
}

void fgt1d_put(const fgt1d_runtime *runtime, const fgt1d_index_list *list, const double *from,
               double *to) {
    for_each(&runtime->team, divide_up(list->n, PICKS_PER_TASK), copy_part,
             &(copy_job){list, from, to, true});
}

static void count_before_pages(fgt1d_strays *strays, const fgt1d_layout *layout) {
    double per_width = 1 / layout->grid.width;
    for (int64_t page = 0, low = 0; page < layout->pages; page++) {
        for (int64_t high = strays->order.n; low < high;) {
            int64_t middle = low + (high - low) / 2;
            /* No stray is in the page, so any cell of it divides them. Its start might not: the
             * kernels may flush a tiny negative position to 0, and so into the page. */
            if (strays->order.sorted[middle] * per_width - layout->starts[page] < 0.5)
                low = middle + 1;
            else
                high = middle;
        }
        strays->before_page[page] = low;
    }
    strays->before_page[layout->pages] = strays->order.n;
}

fgt1d_status fgt1d_sort_strays(fgt1d_strays *strays, const fgt1d_runtime *runtime,
                               const fgt1d_layout *layout, const double *sources,
                               const double *targets) {
    if (strays->sources.failed || strays->targets.failed) return fail_memory();
    int64_t n = strays->sources.n + strays->targets.n;
    fgt1d_runtime sized = runtime_for(runtime, n);
    double *x = fgt1d_allocate(n, sizeof *x);
    strays->before_page = fgt1d_allocate(layout->pages + 1, sizeof *strays->before_page);
    fgt1d_status status = FGT1D_ERROR_MEMORY;
    if (x && strays->before_page) {
        fgt1d_pick(&sized, &strays->sources, sources, x);
        fgt1d_pick(&sized, &strays->targets, targets, x + strays->sources.n);
        fgt1d_survey survey = fgt1d_survey_array(&sized, x, n);
        if (!survey.finite)
            status = FGT1D_ERROR_NOT_FINITE;
        else if (n == 0 || fgt1d_order_create(&strays->order, &sized, x, n, &survey, false))
            status = FGT1D_OK;
    }
    if (status == FGT1D_OK) count_before_pages(strays, layout);
    fgt1d_free(x);
    return status == FGT1D_ERROR_MEMORY ? fail_memory() : status;
}

void fgt1d_strays_destroy(fgt1d_strays *strays) {
    fgt1d_free(strays->sources.index);
    fgt1d_free(strays->targets.index);
    fgt1d_free(strays->before_page);
    fgt1d_order_destroy(&strays->order);
    *strays = (fgt1d_strays){0};
}

int64_t fgt1d_strays_bytes(const fgt1d_strays *strays, const fgt1d_layout *layout) {
    int64_t counts = strays->order.n + (strays->before_page ? layout->pages + 1 : 0);
    return counts * (int64_t)sizeof(int64_t) + fgt1d_order_bytes(&strays->order);
}
