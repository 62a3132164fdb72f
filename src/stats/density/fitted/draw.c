/* A draw is a sample, chosen by its weight, plus its kernel's noise. */
#include "runtime/sums.h"
#include "stats/density/fitted/calls.h"

/* Number i of SplitMix64 (Steele, Lea and Flood), which needs none of those before it. */
static uint64_t random_bits(uint64_t seed, uint64_t i) {
    uint64_t bits = seed + (i + 1) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

typedef struct {
    const fgt1d_density *density;
    uint64_t seed;
    double *draws;
} draw_job;

/* Between 0 and 1, and never either. */
static double uniform(const draw_job *job, int64_t i) {
    return ((double)(random_bits(job->seed, (uint64_t)i) >> 12) + 0.5) * 0x1p-52;
}

static double reflected(const fgt1d_domain *domain, double x) {
    if (is_inside(domain, x)) return x;
    int end = x < domain->ends[LOWER] ? LOWER : UPPER;
    /* Reflections repeat with a period of twice the length. */
    double depth = fabs(remainder(depth_of(domain, end, x), 2 * domain->length));
    x = end == LOWER ? domain->ends[LOWER] + depth : domain->ends[UPPER] - depth;
    return fmin(fmax(x, domain->ends[LOWER]), domain->ends[UPPER]);
}

static fgt1d_status draw_range(const void *context, int64_t begin, int64_t end) {
    const draw_job *job = context;
    const fgt1d_density *density = job->density;
    for (int64_t i = begin; i < end; i++) {
        int64_t sample = fgt1d_sample_at(density, uniform(job, 3 * i));
        /* Any wider kernel is as flat, and would round away the place within the domain. */
        double h = fmin(bandwidth_at(density, sample), 4 * density->domain.length),
               /* Box and Muller's transform. */
            noise = sqrt(-2 * log(uniform(job, 3 * i + 1))) * cos(M_PI * uniform(job, 3 * i + 2)),
               x = density->x[sample] + h * noise;
        job->draws[i] =
            density->domain.circular ? in_first_turn(density, x) : reflected(&density->domain, x);
    }
    return FGT1D_OK;
}

fgt1d_status fgt1d_density_draw(const fgt1d_density *density, uint64_t seed, int64_t n_draws,
                                double *draws) {
    fgt1d_stats_call call;
    /* The seed is mixed, so that no simple step between seeds shifts one stream into another. */
    draw_job job = {.density = density, .seed = random_bits(seed, 0)};
    job.draws = draws;
    fgt1d_status status = fgt1d_open_density(&call, density, "n_draws", n_draws);
    if (!status && n_draws > 0 && !draws) status = fail_null("draws");
    if (!status)
        status = fgt1d_try_ranges(&call.runtime, n_draws, WORTHWHILE_RANGE, draw_range, &job);
    return close_call(&call.runtime, status);
}
