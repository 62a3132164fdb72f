/* Tables of moments that many threads fill together. */
#include "bin/insert.h"
#include "bin/pages.h"
#include "bin/summation.h"
#include "promise.h"
#include "runtime/call.h"

enum { N = 150001, CHANNELS = 9, CELLS = 2500, BUSY_CELLS = 100, MANY_THREADS = 41 };
typedef enum { WINDOW, HASHED, PAGED, LAYOUTS } layout;

static void open_team(fgt1d_runtime *runtime, int threads) {
    fgt1d_options options = {.threads = threads, .pinning = FGT1D_PINNING_NONE};
    open_call(runtime);
    choose_threads(runtime, fgt1d_choose_isa(), &options, FGT1D_MAX_COUNT);
}

/* In cells of width 1: scattered, but for a busy cell, a stretch in order, and far strays. */
static double *new_sources(void) {
    double *x = new_points(UNIFORM, N, 1);
    for (int64_t j = 0; j < N; j++) x[j] *= CELLS;
    for (int64_t j = 0; j < N; j += 3) x[j] = 77.25;
    for (int64_t j = 0; j < N; j += 11) x[j] = -1e4 - x[j];
    for (int j = 0; j < 20000; j++) x[N / 2 + j] = j / 21.0;
    return x;
}

static fgt1d_cells new_cells(layout kind, int terms) {
    fgt1d_cells cells = {.grid = {terms, 1},
                         .busy = BUSY_CELLS}; /* so that channels share a pass */
    double sample[CELLS / 2];
    for (int i = 0; i < CELLS / 2; i++) sample[i] = i + CELLS / 4.0;
    if (kind == WINDOW) cells.window = (fgt1d_window){0, 0, CELLS + 1};
    if (kind == PAGED) assert_ok(fgt1d_add_pages(&cells, (fgt1d_points){CELLS / 2, sample}, N));
    for (int i = CELLS; kind != WINDOW && i >= 0; i--) assert_ok(fgt1d_cells_add(&cells, i));
    return cells;
}

static void assert_true_moments(const fgt1d_cells *cells, fgt1d_points sources,
                                const double *strengths, const double *table, double tolerance) {
    long double(*truth)[2] = calloc(CELLS + 1, sizeof *truth);
    assert_non_null(truth);
    for (int64_t j = 0; j < sources.n; j++) {
        if (sources.x[j] < 0) continue;
        truth[lrint(sources.x[j])][0] += strengths[j];
        truth[lrint(sources.x[j])][1] +=
            strengths[j] * (long double)(sources.x[j] - rint(sources.x[j]));
    }
    for (int i = 0; i <= CELLS; i++)
        for (int p = 0; p < 2; p++)
            assert_true(fabsl(table[fgt1d_find_row(cells, i) + (uint32_t)p] - truth[i][p]) <=
                        tolerance * truth[i][0]);
    free(truth);
}

/* Only its numbers outlive the call. */
static fgt1d_summation sum_on(int threads, const fgt1d_cells *cells, double tolerance,
                              fgt1d_points sources, const double *strengths, int channels,
                              double *tables) {
    fgt1d_options options = {.tolerance = tolerance};
    fgt1d_binning_budget budget = fgt1d_binning_budget_of(&options, 1);
    fgt1d_runtime runtime;
    open_team(&runtime, threads);
    fgt1d_scratch scratch = {0};
    fgt1d_summation summation;
    for (int pass = 0; pass < 2; pass++) {
        if (pass == 1) assert_ok(reserve_scratch(&scratch));
        summation = fgt1d_summation_of(&runtime, &budget, first_lookup(cells), sources,
                                       select_all(sources.n), channels, &scratch, &scratch);
    }
    fgt1d_selection strays;
    assert_ok(fgt1d_allocate_strays(sources.n, &strays));
    fgt1d_sum_moments(&summation, strengths, &strays);
    int64_t wrong = 0, count = 0;
    for (int64_t j = 0; j < sources.n; j++) {
        wrong += is_selected(strays, j) != (sources.x[j] < 0);
        count += sources.x[j] < 0;
    }
    assert_true(wrong == 0 && strays.count == count);
    memcpy(tables, summation.total, (size_t)(channels * table_length(cells)) * sizeof *tables);
    fgt1d_free(strays.bits);
    fgt1d_free(scratch.memory);
    assert_ok(close_call(&runtime, FGT1D_OK));
    assert_true(threads < MANY_THREADS || runtime.team.size < threads || summation.owners > 1);
    return summation;
}

TEST(owners_and_channels_change_no_bit) {
    const double tolerances[] = {1e-6, 1e-11, 1e-13};
    double *x = new_sources(), *strengths = new_strengths(CHANNELS * N, 0, 1);
    for (int isa = 0; use_isa(isa); isa++)
        for (int c = 0; c < 3 * LAYOUTS; c++) {
            fgt1d_cells cells = new_cells((layout)(c / 3), FEWEST_TERMS << c % 3);
            double tolerance = tolerances[(c + c / 3 + isa) % 3];
            int64_t length = table_length(&cells);
            double *alone = new_array(CHANNELS * length), *shared = new_array(CHANNELS * length);
            for (int v = 0; v < CHANNELS; v++)
                (void)sum_on(1, &cells, tolerance, (fgt1d_points){N, x}, strengths + v * N, 1,
                             alone + v * length);
            assert_true_moments(&cells, (fgt1d_points){N, x}, strengths, alone, tolerance);
            for (int threads = 1; threads <= MANY_THREADS; threads += MANY_THREADS / 2) {
                (void)sum_on(threads, &cells, tolerance, (fgt1d_points){N, x}, strengths, CHANNELS,
                             shared);
                assert_memory_equal(alone, shared, (size_t)(CHANNELS * length) * sizeof *alone);
            }
            free(alone);
            free(shared);
            fgt1d_cells_clear(&cells);
        }
    free(x);
    free(strengths);
}

/* Equal terms round the same way each time. A busy cell must not escape the counters, in whichever
 * stretch of a part it becomes busy. */
TEST(a_part_that_counts_late_still_settles) {
    enum { MANY = 1 << 22, PAIR = 2 };
    const double tolerance = 2.5e-11;
    fgt1d_points sources = {MANY, new_points(UNIFORM, MANY, 1)};
    double *x = (double *)sources.x, *strengths = new_array(PAIR * MANY);
    for (int64_t j = 0; j < MANY; j++) x[j] = j % 300000 > 150000 && j % 8 ? 77.25 : CELLS * x[j];
    for (int64_t j = 0; j < PAIR * MANY; j++)
        strengths[j] = j % (MANY / 32) == 1 ? 0x1p20 : 0x1.01p-33;
    fgt1d_cells cells = new_cells(WINDOW, 8);
    int64_t length = table_length(&cells);
    double *alone = new_array(length), *shared = new_array(PAIR * length);
    for (int isa = 0; use_isa(isa); isa++) {
        assert_true(sum_on(1, &cells, tolerance, sources, strengths, 1, alone).counts_late);
        (void)sum_on(3, &cells, tolerance, sources, strengths, PAIR, shared);
        assert_memory_equal(alone, shared + length, (size_t)length * sizeof *alone);
        assert_true_moments(&cells, sources, strengths, alone, 0.12 * tolerance);
    }
    free(x);
    free(strengths);
    free(alone);
    free(shared);
}

TEST(no_row_gets_more_additions_than_the_bound) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 300; trial++) {
        uint32_t rows[BIN_BATCH];
        int n = 1 + (int)random_below(&seed, BIN_BATCH), period = 1 + trial % 12, most = 0;
        for (int i = 0; i < n; i++) {
            rows[i] = i % period == 0 && random_below(&seed, 50) ? 0 : (uint32_t)i + 1;
            most += rows[i] == 0;
        }
        int bound = fgt1d_bin_loops_generic.bound_additions(rows, n);
        assert_true(most <= bound && (period < BIN_STEP || bound <= BIN_STEP + n / BIN_STEP));
    }
}

static fgt1d_status insert_on(int threads, fgt1d_cells *cells, fgt1d_points points) {
    fgt1d_runtime runtime;
    open_team(&runtime, threads);
    fgt1d_points half = {points.n / 2, points.x};
    fgt1d_status status = fgt1d_add_cells_for(cells, &runtime, half, select_all(half.n));
    if (!status) status = fgt1d_add_cells_for(cells, &runtime, points, select_all(points.n));
    return close_call(&runtime, status);
}

TEST(a_team_gives_new_cells_the_rows_that_one_thread_does) {
    const shape kinds[] = {CAUCHY, TIES, ALL_SCALES};
    for (size_t k = 0; k < COUNT(kinds); k++) {
        fgt1d_points points = {k ? 50000 : 500000, new_points(kinds[k], k ? 50000 : 500000, k)};
        fgt1d_cells alone = {.grid = {8, 0x1p-20}}, shared = alone, limited = alone;
        assert_ok(insert_on(1, &alone, points));
        assert_ok(insert_on(5, &shared, points));
        assert_int_equal(alone.hashed, shared.hashed);
        assert_memory_equal(alone.centres, shared.centres, (size_t)alone.hashed * sizeof(double));
        for (int64_t i = 0; i < shared.hashed; i++)
            assert_int_equal(fgt1d_find_row(&shared, shared.centres[i]), hashed_row(&shared, i));
        limited.most_hashed = alone.hashed - 1;
        assert_int_equal(insert_on(5, &limited, points), FGT1D_ERROR_COUNT);
        ((double *)points.x)[points.n - 1] = NAN;
        assert_int_equal(insert_on(5, &shared, points), FGT1D_ERROR_NOT_FINITE);
        fgt1d_cells_clear(&alone);
        fgt1d_cells_clear(&shared);
        fgt1d_cells_clear(&limited);
        free((void *)points.x);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(owners_and_channels_change_no_bit),
        cmocka_unit_test(a_part_that_counts_late_still_settles),
        cmocka_unit_test(no_row_gets_more_additions_than_the_bound),
        cmocka_unit_test(a_team_gives_new_cells_the_rows_that_one_thread_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
