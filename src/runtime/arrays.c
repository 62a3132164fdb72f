#include "runtime/arrays.h"

#include <string.h>

enum { DOUBLES_PER_TASK = 1 << 13 };

typedef struct {
    const double *from;
    double value, *to;
} array_job;

static void copy_range(void *context, fgt1d_range range) {
    const array_job *job = context;
    memcpy(job->to + range.begin, job->from + range.begin,
           (size_t)(range.end - range.begin) * sizeof(double));
}

static void fill_range(void *context, fgt1d_range range) {
    array_job job = *(const array_job *)context;
    for (int64_t i = range.begin; i < range.end; i++) job.to[i] = job.value;
}

void fgt1d_copy_doubles(const fgt1d_runtime *runtime, const double *from, int64_t n, double *to) {
    fgt1d_for_ranges(&runtime->team, n, DOUBLES_PER_TASK, copy_range, &(array_job){from, 0, to});
}

void fgt1d_fill_doubles(const fgt1d_runtime *runtime, double value, int64_t n, double *to) {
    fgt1d_for_ranges(&runtime->team, n, DOUBLES_PER_TASK, fill_range,
                     &(array_job){NULL, value, to});
}
