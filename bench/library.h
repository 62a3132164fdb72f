/* The functions that a case times: this build's, or those of another that it names. */
#ifndef FGT1D_BENCH_LIBRARY_H
#define FGT1D_BENCH_LIBRARY_H

#include <fgt1d/stats.h>

#include <stdbool.h>

/* clang-format off */
#define FOR_TIMED_FUNCTIONS(X)                                                                     \
    X(last_error) X(transform) X(plan_create) X(plan_apply) X(plan_destroy)                        \
    X(accumulator_create) X(accumulator_add) X(accumulator_evaluate) X(accumulator_destroy)        \
    X(transform_widths) X(plan_create_widths) X(kde) X(bandwidth) X(smooth) X(smooth_bandwidth)
/* clang-format on */

#define DECLARE_FIELD(name) __typeof__(fgt1d_##name) *(name);
typedef struct {
    FOR_TIMED_FUNCTIONS(DECLARE_FIELD)
} library;

/* A struct's size through the 8 bytes that hold a field. An older build may refuse later ones. */
#define SIZE_THROUGH(object, field) ((offsetof(__typeof__(object), field) / 8 + 1) * 8)

/* An empty path means this build. Another stays loaded. If it cannot be loaded, this says why. */
bool load_library(const char *path, library *loaded);

#endif
