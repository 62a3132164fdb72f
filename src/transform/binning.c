#include "transform/binning.h"

#include "bin/choose.h"
#include "bin/insert.h"
#include "transform/in_order.h"

static fgt1d_point_sets points_of(const fgt1d_plan *plan) {
    return all_points(plan->sources, plan->identical ? (fgt1d_points){0, NULL} : plan->targets);
}

static fgt1d_status create_slabs(const fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_binning *binning = binning_of(plan);
    const fgt1d_cells *cells = &binning->cells;
    fgt1d_slab_problem problem = {&binning->budget, points_of(plan), plan->identical,
                                  plan->kept,       has_ends(plan),  NAN};
    if (cells->window.cells > 0) {
        for (int i = 0; i < 2; i++) problem.sets.selected[i] = binning->strays[i];
        problem.divider =
            cells->window.origin + window_centre(cells, floor((double)cells->window.cells / 2));
    }
    return count_selected_points(&problem.sets) > 0
               ? fgt1d_slabs_create(&binning->slabs, runtime, &problem)
               : FGT1D_OK;
}

static fgt1d_status hash_strays(const fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_binning *binning = binning_of(plan);
    fgt1d_point_sets sets = points_of(plan);
    fgt1d_status status = FGT1D_OK;
    for (int i = 0; !status && i < 2; i++)
        status = fgt1d_add_cells_for(&binning->cells, runtime, sets.points[i], binning->strays[i]);
    if (status != FGT1D_ERROR_COUNT)
        return status ? status : fgt1d_cells_order(&binning->cells, runtime);
    fgt1d_cells_clear(&binning->cells);
    return FGT1D_OK;
}

fgt1d_status fgt1d_place_strays(const fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_binning *binning = binning_of(plan);
    binning->strays_are_placed = true;
    fgt1d_status status = binning->cells.hashed ? hash_strays(plan, runtime) : FGT1D_OK;
    return status || binning->cells.hashed ? status : create_slabs(plan, runtime);
}

void fgt1d_forget_strays(fgt1d_binning *binning) {
    for (int i = 0; i < 2; i++) {
        fgt1d_free(binning->strays[i].bits);
        binning->strays[i] = (fgt1d_selection){0, NULL};
    }
}

static fgt1d_status prepare_cells(const fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_binning *binning = binning_of(plan);
    binning->translation = fgt1d_allocate(1, sizeof *binning->translation);
    if (!binning->translation) return fail_memory();
    fgt1d_fill_translation(binning->translation, plan->isa, &binning->budget, binning->cells.grid,
                           binning->cells.hashed > 0);
    fgt1d_point_sets sets = points_of(plan);
    for (int i = 0; i < (plan->identical ? 1 : 2); i++) {
        fgt1d_status status = fgt1d_allocate_strays(sets.points[i].n, &binning->strays[i]);
        if (status) return status;
        if (i > 0 || plan->kept)
            fgt1d_find_strays(runtime, first_lookup(&binning->cells), sets.points[i],
                              &binning->strays[i]);
    }
    return fgt1d_check_cancelled(&runtime->team);
}

static bool is_in_order(fgt1d_survey survey) { return !survey.rises || !survey.falls; }

static fgt1d_status prefers_sweep(fgt1d_plan *plan, const fgt1d_runtime *runtime, bool *sweeps) {
    const fgt1d_binning *binning = binning_of(plan);
    if (plan->options.method != FGT1D_METHOD_AUTO) return FGT1D_OK;
    *sweeps = plan->options.schedule == FGT1D_SCHEDULE_MODES && count_cells(&binning->cells) == 0;
    if (*sweeps || !fgt1d_sweep_costs_less(plan, &binning->budget, &binning->cells))
        return FGT1D_OK;
    fgt1d_status status = fgt1d_plan_survey(plan, runtime);
    *sweeps = is_in_order(plan->surveys[0]) && is_in_order(plan->surveys[1]);
    return status;
}

/* A group's tables may take as much memory as one vector does. */
static int longest_group(const fgt1d_plan *plan) {
    enum { MOST_CHANNELS = 32, FEW_DOUBLES = 1 << 15 };
    const fgt1d_binning *binning = binning_of(plan);
    int group = binning->slabs.count > 0 ? MAX_SLAB_VECTORS : MOST_CHANNELS;
    while (group > 1 && count_cells(&binning->cells) > 0 &&
           group * table_length(&binning->cells) > max_count(count_points(plan), FEW_DOUBLES))
        group /= 2;
    return group;
}

fgt1d_status fgt1d_binning_create(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_binning_budget budget = fgt1d_binning_budget_of(&plan->options, plan->delta);
    plan->approximation = budget.approximation;
    if (!budget.approximation.tables) return FGT1D_OK;
    fgt1d_binning *binning = plan->state = fgt1d_allocate_zeros(1, sizeof *binning);
    if (!binning) return fail_memory();
    binning->budget = budget;
    fgt1d_binning_problem problem = {.budget = &binning->budget,
                                     .sets = points_of(plan),
                                     .visits = plan->identical ? 2 : 1,
                                     .stretch = plan->stretch,
                                     .kept = plan->kept};
    bool sweeps = false;
    fgt1d_status status = fgt1d_choose_cells(&binning->cells, runtime, &problem);
    if (!status) status = prefers_sweep(plan, runtime, &sweeps);
    if (!status && sweeps) {
        fgt1d_binning_destroy(binning);
        plan->state = NULL;
        return FGT1D_OK;
    }
    if (!status && count_cells(&binning->cells) > 0) status = prepare_cells(plan, runtime);
    if (status || !plan->kept) return status;
    status = fgt1d_place_strays(plan, runtime);
    fgt1d_forget_strays(binning);
    plan->longest_group = longest_group(plan);
    return status;
}

void fgt1d_binning_destroy(void *state) {
    fgt1d_binning *binning = state;
    fgt1d_cells_clear(&binning->cells);
    fgt1d_free(binning->translation);
    fgt1d_forget_strays(binning);
    fgt1d_slabs_destroy(&binning->slabs);
    fgt1d_free(binning);
}

/* A plan that sorts as many points, slab by slab, as it bins reports that. */
void fgt1d_binning_describe(const fgt1d_plan *plan, fgt1d_plan_info *info) {
    const fgt1d_binning *binning = binning_of(plan);
    if (!binning) return;
    const fgt1d_slabs *slabs = &binning->slabs;
    info->bytes +=
        (int64_t)(sizeof *binning + (binning->translation ? sizeof *binning->translation : 0)) +
        fgt1d_cells_bytes(&binning->cells) + fgt1d_slabs_bytes(slabs);
    int64_t balance = slabs->splits[0].staged + slabs->splits[1].staged - count_points(plan);
    for (int i = 0; i < slabs->count; i++) balance += fgt1d_sorted_less_binned(&slabs->all[i]);
    if (balance >= 0) info->method = FGT1D_METHOD_SORTED;
}
