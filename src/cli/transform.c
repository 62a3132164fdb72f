#include "arguments.h"
#include "commands.h"
#include "csv_writer.h"
#include "grid.h"
#include "input/message.h"
#include "output.h"
#include "own_sum.h"

#include <math.h>
#include <stdlib.h>

/* Everything that a run allocates, so that one place frees it. */
typedef struct {
    table sources, at;
    series ones, grid, values;
} workspace;

static bool allocate(series *list, size_t count) {
    *list = (series){reallocarray(NULL, count, sizeof(double)), count, count};
    return list->values || FAIL("out of memory for %zu values", count);
}

/* A one-point transform lets the library judge the options before a large file is read. */
static int check_options(const arguments *given, int status_if_refused) {
    double point = 0, strength = 1, value;
    fgt1d_status status =
        fgt1d_transform(1, &point, &strength, 1, &point, given->delta, &value, &given->options);
    if (status == FGT1D_OK) return STATUS_OK;
    print_message("%s", fgt1d_last_error()->message);
    return status == FGT1D_ERROR_MEMORY ? STATUS_FAILED : status_if_refused;
}

/* The flags are judged with a harmless sum, so that a bad one in the file counts as bad data. */
static int prepare_options(arguments *given, own_sum *sum) {
    *sum = (own_sum){given->sum != NULL, {{1, 0, 1, 0}}};
    given->options.n_modes = sum->count;
    given->options.modes = sum->modes;
    int status = check_options(given, STATUS_USAGE);
    if (status != STATUS_OK || !given->sum) return status;
    if (!read_own_sum(given->sum, sum)) return STATUS_FAILED;
    given->options.n_modes = sum->count;
    return check_options(given, STATUS_FAILED);
}

static const series *find_weights(workspace *work) {
    if (work->sources.n_columns > 1) return &work->sources.columns[1];
    if (!allocate(&work->ones, work->sources.columns[0].count)) return NULL;
    for (size_t j = 0; j < work->ones.count; j++) work->ones.values[j] = 1;
    return &work->ones;
}

static const series *find_targets(const arguments *given, workspace *work) {
    if (given->targets.path) {
        input_request request = given->targets;
        const char *name = work->sources.summary.names[0];
        request.default_name = *name ? name : NULL;
        return table_load(&work->at, &request) ? &work->at.columns[0] : NULL;
    }
    if (given->grid_points == 0) return &work->sources.columns[0];
    if (!allocate(&work->grid, (size_t)given->grid_points)) return NULL;
    fill_grid(given, &work->sources.columns[0], work->grid.values);
    return &work->grid;
}

static const char *position_name(const workspace *work) {
    if (*work->at.summary.names[0]) return work->at.summary.names[0];
    return *work->sources.summary.names[0] ? work->sources.summary.names[0] : "x";
}

static bool transform_file(const arguments *given, workspace *work) {
    if (!table_load(&work->sources, &given->sources)) return false;
    const series *sources = &work->sources.columns[0], *weights = find_weights(work);
    const series *targets = weights ? find_targets(given, work) : NULL;
    if (!targets || !allocate(&work->values, targets->count)) return false;

    double *values = work->values.values;
    if (fgt1d_transform((int64_t)sources->count, sources->values, weights->values,
                        (int64_t)targets->count, targets->values, given->delta, values,
                        &given->options) != FGT1D_OK)
        return FAIL("%s", fgt1d_last_error()->message);
    for (size_t i = 0; i < targets->count; i++)
        if (!isfinite(values[i]))
            return FAIL("the sum at %g overflows; scale the weights down", targets->values[i]);

    output out;
    if (!output_open(&out, given->output)) return false;
    write_csv(out.stream, position_name(work), "transform", targets->count, targets->values,
              values);
    return output_finish(&out);
}

int run_transform(int argc, char **argv) {
    arguments given;
    if (!parse_arguments(argc, argv, &given)) return STATUS_USAGE;
    own_sum sum;
    int status = prepare_options(&given, &sum);
    if (status != STATUS_OK) return status;

    workspace work = {0};
    bool ok = transform_file(&given, &work);
    table_free(&work.sources);
    table_free(&work.at);
    free(work.ones.values);
    free(work.grid.values);
    free(work.values.values);
    return ok ? STATUS_OK : STATUS_FAILED;
}
