/* Runs the default transform, times it, checks it against the direct sum, and draws a density. */
#include "commands.h"
#include "density.h"
#include "library.h"
#include "option_names.h"
#include "output.h"
#include "points.h"
#include "progress.h"

#include <fgt1d/fgt1d.h>

#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { GENERATED_POINTS = 10000000, SPOT_CHECKS = 16, TIMED_RUNS = 3 };

static const char usage[] =
    "Usage: fgt1d-demo [FILE COLUMN] [--plot FILE.svg]\n"
    "\n"
    "Times the Gauss transform of ten million random points, or of a column of FILE,\n"
    "and checks it against the direct sum. Draws their density here and as SVG, by\n"
    "default in density.svg beside this program.\n";

typedef struct {
    points data;
    const char *picture;
    double delta;
    fgt1d_plan *plan;
    double *one_shot_values, *plan_values;
} demo;

static fgt1d_status run_one_shot(demo *run) {
    int64_t n = (int64_t)run->data.count;
    return fgt1d_transform(n, run->data.positions, run->data.strengths, n, run->data.positions,
                           run->delta, run->one_shot_values, NULL);
}

static fgt1d_status run_plan(demo *run) {
    return fgt1d_plan_apply(run->plan, 1, run->data.strengths, run->plan_values);
}

static bool show_throughput(const char *label, fgt1d_status (*step)(demo *), demo *run) {
    double best = INFINITY;
    for (int i = 0; i < TIMED_RUNS; i++) {
        double start = seconds_now();
        if (!succeeded(step(run))) return false;
        best = fmin(best, seconds_now() - start);
    }
    printf("%-13s%.3f ms, %.1f million points a second (best of %d)\n", label, 1e3 * best,
           1e-6 * (double)run->data.count / best, TIMED_RUNS);
    return true;
}

static bool show_plan(demo *run, fgt1d_plan_info *info) {
    int64_t n = (int64_t)run->data.count;
    const double *positions = run->data.positions;
    if (!succeeded(fgt1d_plan_create(&run->plan, n, positions, n, positions, run->delta, NULL)) ||
        !succeeded(fgt1d_plan_describe(run->plan, info)))
        return false;
    printf("chosen:      method %s, %d modes, schedule %s, %d thread%s, %s, plan of %.1f MB\n",
           method_names[info->method], info->modes, schedule_names[info->schedule], info->threads,
           plural(info->threads), info->isa, 1e-6 * (double)info->bytes);
    return true;
}

/* Unlike fmax, this keeps a NaN, which must fail the check. */
static double worse(double a, double b) { return isnan(a) || a > b ? a : b; }

static bool spot_check(const demo *run, double tolerance) {
    const points *data = &run->data;
    size_t n = data->count < SPOT_CHECKS ? data->count : SPOT_CHECKS, indices[SPOT_CHECKS];
    double targets[SPOT_CHECKS] = {0}, exact[SPOT_CHECKS];
    for (size_t i = 0; i < n; i++) {
        indices[i] = i * data->count / n;
        targets[i] = data->positions[indices[i]];
    }
    fgt1d_options direct = FGT1D_OPTIONS_INIT;
    direct.method = FGT1D_METHOD_DIRECT;
    if (!succeeded(fgt1d_transform((int64_t)data->count, data->positions, data->strengths,
                                   (int64_t)n, targets, run->delta, exact, &direct)))
        return false;

    double worst = 0, total_strength = 0;
    for (size_t i = 0; i < n; i++) {
        worst = worse(worst, fabs(run->one_shot_values[indices[i]] - exact[i]));
        worst = worse(worst, fabs(run->plan_values[indices[i]] - exact[i]));
    }
    for (size_t j = 0; j < data->count; j++) total_strength += fabs(data->strengths[j]);
    double bound = tolerance * total_strength;
    printf("worst error: %.3g against the direct sum at %zu target%s\n", worst, n,
           plural((long long)n));
    printf("bound:       %.3g (tolerance %g times the total strength): %s\n", bound, tolerance,
           worst <= bound ? "met" : "NOT MET");
    return worst <= bound;
}

static bool demonstrate(demo *run, const char *origin) {
    double bandwidth = rule_of_thumb_bandwidth(&run->data);
    run->delta = 0.5 * bandwidth * bandwidth;
    printf("points:      %zu, %s\n", run->data.count, origin);
    printf("bandwidth:   %.6g by rule of thumb (delta %.6g)\n", bandwidth, run->delta);
    if (!show_density(&run->data, bandwidth, run->picture)) return false;

    run->one_shot_values = calloc(run->data.count, sizeof(double));
    run->plan_values = calloc(run->data.count, sizeof(double));
    if (!run->one_shot_values || !run->plan_values) return FAIL("out of memory");
    fgt1d_plan_info info = FGT1D_PLAN_INFO_INIT;
    return show_plan(run, &info) && show_throughput("one-shot:", run_one_shot, run) &&
           show_throughput("plan:", run_plan, run) && spot_check(run, info.tolerance);
}

/* The program's folder is a build folder, where the picture is in nobody's way. */
static const char *default_picture(void) {
    static const char name[] = "density.svg";
    static char path[PATH_MAX + sizeof name];
    char *slash = readlink("/proc/self/exe", path, PATH_MAX - 1) > 0 ? strrchr(path, '/') : NULL;
    memcpy(slash ? slash + 1 : path, name, sizeof name);
    return path;
}

int main(int argc, char **argv) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    bool named = argc >= 3 && strcmp(argv[argc - 2], "--plot") == 0;
    demo run = {.picture = named ? argv[argc - 1] : default_picture()};
    if (named) argc -= 2;
    if (argc != 1 && argc != 3) {
        bool asked = argc == 2 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0);
        fputs(usage, asked ? stdout : stderr);
        return !asked ? STATUS_USAGE : flush_standard_output() ? STATUS_OK : STATUS_FAILED;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    bool ok = argc == 3 ? read_points(&run.data, argv[1], argv[2])
                        : generate_points(&run.data, GENERATED_POINTS);
    ok = ok && demonstrate(&run, argc == 3 ? "read, with unit strengths"
                                           : "uniform on [0, 1), as are their strengths");
    if (ferror(stdout)) ok = FAIL("cannot write standard output");
    fgt1d_plan_destroy(run.plan);
    free(run.data.positions);
    free(run.data.strengths);
    free(run.one_shot_values);
    free(run.plan_values);
    return ok ? STATUS_OK : STATUS_FAILED;
}
