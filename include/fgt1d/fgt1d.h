/* fgt1d: the one-dimensional Gauss transform in linear time,
 *
 *     u_i = sum_j alpha_j exp(-(x_i - y_j)^2 / (4 delta)),
 *
 * with sources y, strengths alpha and targets x. A kernel of standard deviation h has
 * delta = h^2 / 2. For every finite input, rounding included,
 *
 *     |error_i| <= tolerance * max|kernel| * sum_j |alpha_j|.
 *
 * Every function may be called from any thread, unless its comment says otherwise. None prints,
 * exits or aborts, and one that fails leaves its outputs as they were, unless it was cancelled. */
#ifndef FGT1D_FGT1D_H
#define FGT1D_FGT1D_H

#include <stddef.h>
#include <stdint.h>

#define FGT1D_VERSION_MAJOR 0
#define FGT1D_VERSION_MINOR 2
#define FGT1D_VERSION_PATCH 0

#if defined(__GNUC__)
#define FGT1D_API __attribute__((visibility("default")))
#else
#define FGT1D_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The most sources, targets or strength vectors that one call takes. */
#define FGT1D_MAX_COUNT (INT64_C(1) << 44)

/* The most modes in a sum of the caller's own. */
#define FGT1D_MAX_MODES 64

typedef enum fgt1d_status {
    FGT1D_OK = 0,
    FGT1D_ERROR_COUNT = 1,          /* a count is negative or above FGT1D_MAX_COUNT */
    FGT1D_ERROR_NULL = 2,           /* a pointer that is needed is NULL */
    FGT1D_ERROR_NOT_FINITE = 3,     /* a NaN or an infinity */
    FGT1D_ERROR_DELTA = 4,          /* delta or a bandwidth is not positive */
    FGT1D_ERROR_TOLERANCE = 5,      /* the tolerance cannot be met, or is not below 1 */
    FGT1D_ERROR_OPTION = 6,         /* another option, a struct's size or FGT1D_ISA is invalid */
    FGT1D_ERROR_UNSUPPORTED = 7,    /* a valid request that this version cannot serve */
    FGT1D_ERROR_MEMORY = 8,         /* an allocation failed */
    FGT1D_ERROR_DATA = 9,           /* the samples or weights do not allow the statistic */
    FGT1D_ERROR_COMMUNICATION = 10, /* the ranks of a distributed transform cannot talk */
    FGT1D_ERROR_CANCELLED = 11      /* the cancel check asked the call to stop */
} fgt1d_status;

typedef enum fgt1d_method {
    FGT1D_METHOD_AUTO = 0,   /* DIRECT or SORTED for a few points, and otherwise BINNED */
    FGT1D_METHOD_SORTED = 1, /* sort, then sweep every point */
    FGT1D_METHOD_BINNED = 2, /* bin the dense stretches, and sort the rest slab by slab */
    FGT1D_METHOD_DIRECT = 3  /* the O(NM) sum, compensated */
} fgt1d_method;

typedef enum fgt1d_schedule {
    FGT1D_SCHEDULE_AUTO = 0,
    FGT1D_SCHEDULE_MODES = 1, /* threads take whole modes and directions */
    FGT1D_SCHEDULE_BLOCKS = 2 /* threads take blocks of points: the same bits at any thread count */
} fgt1d_schedule;

typedef enum fgt1d_pinning {
    FGT1D_PINNING_AUTO = 0, /* SPREAD for large calls whose team fills the allowed cores */
    FGT1D_PINNING_NONE = 1,
    FGT1D_PINNING_SPREAD = 2, /* threads on cores far apart */
    FGT1D_PINNING_CLOSE = 3   /* threads on neighbouring cores */
} fgt1d_pinning;

/* One term of a sum of exponentials, Re w exp(-t |x|). */
typedef struct fgt1d_mode {
    double w_re, w_im, t_re, t_im;
} fgt1d_mode;

/* Scratch memory that one-shot calls keep for each other. In a time loop on moving points, calls
 * after the first few then allocate nothing. Several threads may use one at once. Since 0.2.0. */
typedef struct fgt1d_workspace fgt1d_workspace;

/* It starts empty. On failure *workspace is NULL. */
FGT1D_API fgt1d_status fgt1d_workspace_create(fgt1d_workspace **workspace);

/* Frees the workspace, which no call may be using. NULL is allowed. */
FGT1D_API void fgt1d_workspace_destroy(fgt1d_workspace *workspace);

/* Start from FGT1D_OPTIONS_INIT. A NULL pointer to options means the defaults. */
typedef struct fgt1d_options {
    size_t size;      /* set by the initializer, so that the struct can grow */
    double tolerance; /* below 1; at least 1e-14, or more for derivatives */
    int threads;      /* the most to use; 0: what OpenMP offers, capped by the CPU quota */
    fgt1d_method method;
    fgt1d_schedule schedule;
    fgt1d_pinning pinning;
    int derivative; /* of the kernel with respect to the target: 0 to 6 */
    double period;  /* above 0: the kernel is summed over all shifts by this */
    /* Either of these replaces the kernel, and goes with no derivative or period. */
    int cumulative; /* 1: the Gaussian's integral over its area, which rises from 0 to 1 */
    int n_modes;    /* above 0: the sum of these modes, at (x - y) / sqrt(delta); never binned */
    const fgt1d_mode *modes;
    fgt1d_workspace *workspace; /* or NULL; only one-shot calls use it. Since 0.2.0. */
} fgt1d_options;

/* clang-format off */
#define FGT1D_OPTIONS_INIT \
    {sizeof(fgt1d_options), 1e-10, 0, FGT1D_METHOD_AUTO, FGT1D_SCHEDULE_AUTO, \
     FGT1D_PINNING_AUTO, 0, 0.0, 0, 0, NULL, NULL}
/* clang-format on */

/* Writes u at the n_targets targets to values, in the caller's order. Points come in any order,
 * with any ties. The same array and count as sources and targets is the cheaper identical case.
 * An array may be NULL when its count is 0. values may overlap an input, at the cost of a copy;
 * no input is written otherwise. */
FGT1D_API fgt1d_status fgt1d_transform(int64_t n_sources, const double *sources,
                                       const double *strengths, int64_t n_targets,
                                       const double *targets, double delta, double *values,
                                       const fgt1d_options *options);

/* The same with a width for each source, deltas[j] in the place of delta, and the same promise. The
 * deltas may span any range. A derivative, a period and modes are
 * FGT1D_ERROR_UNSUPPORTED. */
FGT1D_API fgt1d_status fgt1d_transform_widths(int64_t n_sources, const double *sources,
                                              const double *strengths, int64_t n_targets,
                                              const double *targets, const double *deltas,
                                              double *values, const fgt1d_options *options);

/* Points prepared once, for many strength vectors. */
typedef struct fgt1d_plan fgt1d_plan;

/* The plan copies what it needs, so the caller may free the points. On failure *plan is NULL. */
FGT1D_API fgt1d_status fgt1d_plan_create(fgt1d_plan **plan, int64_t n_sources,
                                         const double *sources, int64_t n_targets,
                                         const double *targets, double delta,
                                         const fgt1d_options *options);

/* A plan for fgt1d_transform_widths. It refuses fgt1d_plan_set_delta, and describes its delta as 0.
 */
FGT1D_API fgt1d_status fgt1d_plan_create_widths(fgt1d_plan **plan, int64_t n_sources,
                                                const double *sources, int64_t n_targets,
                                                const double *targets, const double *deltas,
                                                const fgt1d_options *options);

/* Transforms n_vectors strength vectors, stored one after another, as are the results.
 * Several threads may apply one plan at once. The plan keeps the scratch, so that applying it in
 * the same way again allocates nothing. */
FGT1D_API fgt1d_status fgt1d_plan_apply(const fgt1d_plan *plan, int64_t n_vectors,
                                        const double *strengths, double *values);

/* The same with element j of vector v at [v * distance + j * stride], counted in doubles of either
 * sign. The columns of a row-major matrix have a stride of its width and a distance of 1. An
 * error's index counts as if the vectors followed one another. */
FGT1D_API fgt1d_status fgt1d_plan_apply_strided(const fgt1d_plan *plan, int64_t n_vectors,
                                                const double *strengths, int64_t strength_stride,
                                                int64_t strength_distance, double *values,
                                                int64_t value_stride, int64_t value_distance);

/* Changes delta, and chooses the method as for a new plan. FGT1D_METHOD_SORTED never sorts again;
 * binning starts afresh, which costs about as much as a transform. On failure the plan is as it
 * was. No other thread may use it meanwhile. */
FGT1D_API fgt1d_status fgt1d_plan_set_delta(fgt1d_plan *plan, double delta);

/* Frees the plan, which no other thread may be using. NULL is allowed. */
FGT1D_API void fgt1d_plan_destroy(fgt1d_plan *plan);

/* What a plan chose. Start from FGT1D_PLAN_INFO_INIT. */
typedef struct fgt1d_plan_info {
    size_t size;
    int64_t n_sources, n_targets;
    double delta, tolerance;
    fgt1d_method method;     /* never AUTO; SORTED also if slabs sort most of the points */
    fgt1d_schedule schedule; /* never AUTO */
    int modes;               /* complex exponentials in the sweep; 0 if there is none */
    int threads;             /* what a call from this thread would ask OpenMP for */
    const char *isa;         /* "generic", "avx2", "avx512" or "neon" */
    int64_t bytes;           /* memory that the plan holds, with the scratch that it keeps */
} fgt1d_plan_info;

/* clang-format off */
#define FGT1D_PLAN_INFO_INIT \
    {sizeof(fgt1d_plan_info), 0, 0, 0.0, 0.0, FGT1D_METHOD_AUTO, FGT1D_SCHEDULE_AUTO, 0, 0, NULL, 0}
/* clang-format on */

FGT1D_API fgt1d_status fgt1d_plan_describe(const fgt1d_plan *plan, fgt1d_plan_info *info);

/* Sources that arrive in chunks. Its memory follows the cells they occupy, not their number. */
typedef struct fgt1d_accumulator fgt1d_accumulator;

/* The method must be AUTO or BINNED, with no period and no modes of the caller's own.
 * On failure *accumulator is NULL. */
FGT1D_API fgt1d_status fgt1d_accumulator_create(fgt1d_accumulator **accumulator, double delta,
                                                const fgt1d_options *options);

/* Adds all of a chunk, or on failure none of it. No other thread may use the accumulator meanwhile.
 */
FGT1D_API fgt1d_status fgt1d_accumulator_add(fgt1d_accumulator *accumulator, int64_t n_sources,
                                             const double *sources, const double *strengths);

/* Adds the sources of other, which has the same delta and options and is left as it is. No other
 * thread may use the accumulator, or change other, meanwhile. */
FGT1D_API fgt1d_status fgt1d_accumulator_merge(fgt1d_accumulator *accumulator,
                                               const fgt1d_accumulator *other);

/* The transform of the sources added so far. Several threads may evaluate at once. */
FGT1D_API fgt1d_status fgt1d_accumulator_evaluate(const fgt1d_accumulator *accumulator,
                                                  int64_t n_targets, const double *targets,
                                                  double *values);

/* Frees the accumulator, which no other thread may be using. NULL is allowed. */
FGT1D_API void fgt1d_accumulator_destroy(fgt1d_accumulator *accumulator);

/* Start from FGT1D_ACCUMULATOR_INFO_INIT. */
typedef struct fgt1d_accumulator_info {
    size_t size;
    int64_t n_sources, cells, bytes;
    double cell_width;
} fgt1d_accumulator_info;

/* clang-format off */
#define FGT1D_ACCUMULATOR_INFO_INIT {sizeof(fgt1d_accumulator_info), 0, 0, 0, 0.0}
/* clang-format on */

FGT1D_API fgt1d_status fgt1d_accumulator_describe(const fgt1d_accumulator *accumulator,
                                                  fgt1d_accumulator_info *info);

/* The build and the machine. Start from FGT1D_SYSTEM_INFO_INIT. */
typedef struct fgt1d_system_info {
    size_t size;
    const char *isa;           /* the instruction set in use, after the cap FGT1D_ISA */
    const char *built_isas;    /* those in this build, separated by spaces */
    const char *hwloc_version; /* NULL in a build without hwloc, which never pins */
    int threads;               /* what a large call with threads = 0 uses */
    int cpu_quota;             /* the container's limit in whole CPUs; 0 without one */
    int packages, numa_nodes, cores, hardware_threads; /* those allowed; 0 without hwloc */
} fgt1d_system_info;

/* clang-format off */
#define FGT1D_SYSTEM_INFO_INIT {sizeof(fgt1d_system_info), NULL, NULL, NULL, 0, 0, 0, 0, 0, 0}
/* clang-format on */

FGT1D_API fgt1d_status fgt1d_system_describe(fgt1d_system_info *info);

/* Returns nonzero to stop the call in progress. It must return: no longjmp, and no exception. */
typedef int fgt1d_cancel_check(void *context);

/* Sets the check for the calling thread's later calls; NULL removes it. They run it about every
 * 50 ms, on this thread alone and in its floating-point state. A call that it stops returns
 * FGT1D_ERROR_CANCELLED: output arrays then hold unspecified values, and plans, accumulators and
 * streams are as they were. A short or nearly finished call may succeed instead, and distributed
 * calls are never cancelled. */
FGT1D_API void fgt1d_set_cancel_check(fgt1d_cancel_check *check, void *context);

/* The version of the library that is loaded, as "major.minor.patch". */
FGT1D_API const char *fgt1d_version(void);

/* A static description, for any value of status. */
FGT1D_API const char *fgt1d_status_string(fgt1d_status status);

typedef struct fgt1d_error {
    fgt1d_status status;
    const char *argument; /* as this header names it, such as "sources"; "" if none is at fault */
    int64_t index;        /* the first bad element, from 0; -1 if no element is at fault */
    const char *message;  /* all of this in one line, such as "sources[3] is not finite" */
} fgt1d_error;

/* The outcome of the calling thread's latest call that returned a status. Never NULL, and valid
 * until that thread's next such call. */
FGT1D_API const fgt1d_error *fgt1d_last_error(void);

/* For libraries built on this one: makes a copy of error the calling thread's latest, and returns
 * its status. Up to 31 bytes of the argument and 191 of the message are kept. NULL is success. */
FGT1D_API fgt1d_status fgt1d_set_last_error(const fgt1d_error *error);

#ifdef __cplusplus
}
#endif

#endif
