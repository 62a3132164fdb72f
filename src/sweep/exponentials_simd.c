#include "sweep/exponentials.h"

INLINE void fill(const fgt1d_decay_tables *tables, int degree, int first_mode, int group, int begin,
                 int end, fgt1d_tile *tile, bool tabled, bool less_one) {
    const vec *d = tabled ? tile->residuals : tile->gaps;
    for (int k = 0; k < group; k++) {
        for (int64_t step = begin; step < end; step += BATCH)
            evaluate_decays(tables, first_mode + k, degree, d + step,
                            tabled ? tile->rows + step * VEC_WIDTH : NULL, BATCH, less_one,
                            tile->decays + step * group + k, group);
        tile->decays[tile->steps * group + k] = (complex_vec){vec_set(!less_one), vec_set(0)};
    }
}

void ISA_NAME(fill_decays)(const fgt1d_approximation *approximation, expansion chosen,
                           int first_mode, int group, int begin, int end, fgt1d_tile *tile) {
    const fgt1d_decay_tables *tables = approximation->tables;
    if (chosen.tabled && approximation->compensated)
        fill(tables, chosen.degree, first_mode, group, begin, end, tile, true, true);
    else if (chosen.tabled)
        fill(tables, chosen.degree, first_mode, group, begin, end, tile, true, false);
    else if (approximation->compensated)
        fill(tables, chosen.degree, first_mode, group, begin, end, tile, false, true);
    else
        fill(tables, chosen.degree, first_mode, group, begin, end, tile, false, false);
}

void ISA_NAME(decays_less_one)(const fgt1d_approximation *approximation, vec d,
                               complex_vec *decays) {
    d = vec_min(d, vec_set(approximation->tables->reach));
    expansion chosen = choose_expansion(approximation, vec_largest(d), 0x1p64);
    int32_t rows[VEC_WIDTH];
    if (chosen.tabled) split_gaps(approximation->tables->rows_per_unit, &d, 1, rows, &d);
    for (int k = 0; k < approximation->tables->soe->modes; k++)
        evaluate_decays(approximation->tables, k, chosen.degree, &d, chosen.tabled ? rows : NULL, 1,
                        true, decays + k, 1);
}
