/* A fit is a sum of l_j y_j, so with independent errors its variance is that of l_j^2 var y_j. The
 * square of y_j's leave-one-out residual stands for var y_j: the estimator HC3 of MacKinnon and
 * White, which assumes nothing of how the noise changes along x or with the weights. */
#include "base/memory.h"
#include "stats/regression/fit.h"

/* With the weights' limit, these keep every square and their sum positive and finite. */
static const double LEAST_WEIGHT = 1e-100, LEAST_SQUARE = 1e-300, GREATEST_SQUARE = 1e280;

/* Replaces each fit by its row's squared weight and residual. A count of w is w such terms. */
static fgt1d_status square_residuals(const fgt1d_sample *sample, fgt1d_rows rows, double *fits) {
    for (int64_t i = 0; i < rows.n; i++) {
        double weight = weight_of(rows, i) / sample->heaviest, residual = rows.y[i] - fits[i],
               each = weight_removed(sample, weight_of(rows, i)) / sample->heaviest;
        if (each < LEAST_WEIGHT)
            return fail(FGT1D_ERROR_UNSUPPORTED, "weights",
                        "must be 0 or at least 1e-100 of the largest, for standard errors");
        fits[i] = fmax(fmin(weight * residual * (each * residual), GREATEST_SQUARE), LEAST_SQUARE);
    }
    return FGT1D_OK;
}

static fgt1d_status make_squares(fgt1d_model model, const fgt1d_tree *tree, fgt1d_rows sorted,
                                 fgt1d_tree *squares) {
    double *terms = fgt1d_allocate(sorted.n, sizeof *terms);
    if (!terms) return fail_memory();
    model.leave_one_out = true;
    model.derivative = 0;
    fgt1d_status status = fgt1d_fit_sorted(&model, tree, sorted, terms);
    if (!status) status = square_residuals(&model.sample, sorted, terms);
    if (!status)
        status = fgt1d_tree_create(squares, (fgt1d_rows){sorted.n, sorted.x, terms, NULL}, false);
    fgt1d_free(terms);
    return status;
}

fgt1d_status fgt1d_standard_errors(const fgt1d_model *model, fgt1d_rows targets, double *errors) {
    fgt1d_sorted_rows sorted;
    fgt1d_tree tree = {0}, squares = {0};
    fgt1d_status status =
        fgt1d_sort_rows(&sorted, &model->call->runtime, model->sample.rows, &model->sample.x);
    if (!status) status = fgt1d_tree_create(&tree, sorted.rows, true);
    if (!status) status = make_squares(*model, &tree, sorted.rows, &squares);
    fgt1d_sorted_rows_destroy(&sorted);
    fgt1d_model of_errors = *model;
    of_errors.squares = &squares;
    if (!status) status = fgt1d_sort_and_fit(&of_errors, &tree, targets, errors);
    fgt1d_tree_destroy(&squares);
    fgt1d_tree_destroy(&tree);
    return status;
}
