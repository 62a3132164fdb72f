#include "bin/costs.h"
#include "slab/slab.h"

enum { FEWEST_FOR_OWN_GRID = 4096 }; /* points, which then pay for a second translation */

/* Half the terms cost about 0.7 as much a cell, and less a point. */
static fgt1d_grid choose_grid(const fgt1d_binning_budget *budget) {
    fgt1d_grid longest = fgt1d_widest_grid(budget, budget->most_terms),
               shorter = fgt1d_widest_grid(budget, budget->most_terms / 2);
    return shorter.width >= 0.7 * longest.width ? shorter : longest;
}

fgt1d_slab_tools fgt1d_slab_tools_of(const fgt1d_binning_budget *budget, const fgt1d_isa *isa,
                                     int64_t points, bool identical, bool kept) {
    fgt1d_grid widest = choose_grid(budget);
    return (fgt1d_slab_tools){
        .budget = *budget,
        .isa = isa,
        .identical = identical,
        .kept = kept,
        .reach = fgt1d_pair_reach(budget),
        .window_grid = points < FEWEST_FOR_OWN_GRID ? dyadic_grid(widest) : widest,
        .dyadic_grid = dyadic_grid(widest),
        .translation_cost = kept ? 0 : cost_of_translation(widest.terms) / (double)points,
        .gridding = fgt1d_gridding_for(budget)};
}

fgt1d_status fgt1d_make_tools_for(fgt1d_slab_tools *tools, fgt1d_way way) {
    if (way == WAY_NEAR_PAIRS && !tools->has_pair_kernel) {
        fgt1d_fill_pair_kernel(&tools->pair_kernel, &tools->budget);
        tools->has_pair_kernel = true;
    }
    if (way == WAY_GRIDDING && tools->gridding.knots > 0 && tools->gridding.weights[0] == 0)
        fgt1d_fill_gridding_weights(&tools->gridding);
    if (way != WAY_WINDOW && way != WAY_HASHED) return FGT1D_OK;
    bool dyadic = way == WAY_HASHED || tools->window_grid.width == tools->dyadic_grid.width;
    fgt1d_translation **wanted = dyadic ? &tools->for_dyadic : &tools->for_window;
    if (*wanted) return FGT1D_OK;
    *wanted = fgt1d_allocate(1, sizeof **wanted);
    if (!*wanted) return fail_memory();
    fgt1d_fill_translation(*wanted, tools->isa, &tools->budget,
                           dyadic ? tools->dyadic_grid : tools->window_grid, dyadic);
    return FGT1D_OK;
}

void fgt1d_slab_tools_destroy(fgt1d_slab_tools *tools) {
    fgt1d_free(tools->for_window);
    fgt1d_free(tools->for_dyadic);
}
