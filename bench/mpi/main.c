/* Measures libfgt1d_mpi, with one thread to a rank, and prints a line of JSON for each case.
 *
 *     fgt1d-bench-mpi time  LAYOUT,N,DELTA,REPETITIONS...   all ranks, one, and the serial call
 *     fgt1d-bench-mpi bytes LAYOUT,N,DELTA,RANKS...         what the busiest rank receives
 *
 * A layout is scattered (uniform on [0, 1], dealt at random), cauchy (the same with heavy tails),
 * intervals (one to a rank, unsorted within) or ascending (a grid). Intervals are shifted, so that
 * they do not end where cells do. */
#include "samples.h"

#include <fgt1d/mpi.h>

#include <malloc.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    const char *layout;
    int64_t n;
    double delta;
    int count; /* of repetitions or ranks */
} spec;

typedef struct {
    int64_t n;
    double *x, *strengths, *values;
} share;

static fgt1d_options options = FGT1D_OPTIONS_INIT;
static int rank, ranks;

static void require(bool holds, const char *complaint) {
    if (holds) return;
    (void)fprintf(stderr, "fgt1d-bench-mpi: %s\n", complaint);
    MPI_Abort(MPI_COMM_WORLD, 1);
    exit(1);
}

static void check(fgt1d_status status) { require(!status, fgt1d_last_error()->message); }

/* The points of ranks first to end, out of so many. */
static share new_share(spec s, int first, int end, int all) {
    int64_t each = s.n / all, n = each * (end - first);
    share data = {n, new_array(n), new_array(n), new_array(n)};
    bool heavy = !strcmp(s.layout, "cauchy"), ascending = !strcmp(s.layout, "ascending"),
         ordered = ascending || !strcmp(s.layout, "intervals");
    require(heavy || ordered || !strcmp(s.layout, "scattered"), "no such layout");
    for (int64_t r = first, j = 0; r < end; r++) {
        uint64_t seed = (uint64_t)r + 1;
        for (int64_t i = 0; i < each; i++, j++) {
            double unit = ascending ? (double)i / (double)each : random_unit(&seed);
            data.x[j] = heavy     ? tan(M_PI * (unit - 0.5))
                        : ordered ? ((double)r + unit) / all + 1 / M_PI
                                  : unit;
            data.strengths[j] = random_unit(&seed);
        }
    }
    return data;
}

static void free_share(share data) {
    free(data.x);
    free(data.strengths);
    free(data.values);
}

/* A rank with no work must not spin beside one that is being timed. */
static void sleep_until_all_arrive(void) {
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; (void)nanosleep(&(struct timespec){0, 1000000}, NULL))
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    MPI_Barrier(MPI_COMM_WORLD);
}

static fgt1d_mpi_plan *new_plan(share data, double delta, MPI_Comm comm) {
    fgt1d_mpi_plan *plan;
    check(fgt1d_mpi_plan_create(&plan, data.n, data.x, data.n, data.x, delta, &options, comm));
    return plan;
}

static fgt1d_ranks_info describe(const fgt1d_mpi_plan *plan) {
    fgt1d_ranks_info info = FGT1D_RANKS_INFO_INIT;
    check(fgt1d_mpi_plan_describe(plan, &info));
    return info;
}

/* APART is each rank's serial call on its own points: what the cores allow, with nothing sent. */
enum { SERIAL, ONE_RANK, ALL_RANKS, APART, CONTENDERS };

/* In seconds, until the last rank has finished. Without a plan, it is the one-shot call. */
static double time_call(int contender, share d, double delta, void *plan) {
    sleep_until_all_arrive();
    MPI_Comm comm = contender >= ALL_RANKS ? MPI_COMM_WORLD : MPI_COMM_SELF;
    if (contender < ALL_RANKS && rank > 0) return 0;
    double start = MPI_Wtime();
    if (contender == SERIAL || contender == APART)
        check(plan ? fgt1d_plan_apply(plan, 1, d.strengths, d.values)
                   : fgt1d_transform(d.n, d.x, d.strengths, d.n, d.x, delta, d.values, &options));
    else
        check(plan ? fgt1d_mpi_plan_apply(plan, 1, d.strengths, d.values)
                   : fgt1d_mpi_transform(d.n, d.x, d.strengths, d.n, d.x, delta, d.values, &options,
                                         comm));
    MPI_Barrier(comm);
    return MPI_Wtime() - start;
}

static void report_times(spec s) {
    share own = new_share(s, rank, rank + 1, ranks),
          whole = new_share(s, 0, rank ? 0 : ranks, ranks);
    fgt1d_plan *serial, *apart;
    check(fgt1d_plan_create(&apart, own.n, own.x, own.n, own.x, s.delta, &options));
    check(fgt1d_plan_create(&serial, whole.n, whole.x, whole.n, whole.x, s.delta, &options));
    void *plans[] = {serial, new_plan(whole, s.delta, MPI_COMM_SELF),
                     new_plan(own, s.delta, MPI_COMM_WORLD), apart};
    /* The first round only warms the heap. */
    for (int round = 0; round <= s.count; round++)
        for (int i = 0; i < 2 * CONTENDERS; i++) {
            int contender = (i + round) % CONTENDERS, planned = i / CONTENDERS;
            double seconds = time_call(contender, contender >= ALL_RANKS ? own : whole, s.delta,
                                       planned ? plans[contender] : NULL);
            if (rank == 0 && round > 0)
                printf("{\"layout\": \"%s\", \"delta\": %g, \"route\": %d, \"planned\": %d, "
                       "\"contender\": %d, \"ns\": %g}\n",
                       s.layout, s.delta, (int)describe(plans[ALL_RANKS]).route, planned, contender,
                       1e9 * seconds / (double)whole.n);
        }
    check(fgt1d_mpi_plan_apply(plans[ALL_RANKS], 1, own.strengths, own.values));
    for (int64_t i = 0; rank == 0 && i < own.n; i++)
        require(fabs(own.values[i] - whole.values[i]) <= 2 * options.tolerance * (double)whole.n,
                "the ranks disagree with the serial call");
    fgt1d_plan_destroy(serial);
    fgt1d_plan_destroy(apart);
    for (int i = ONE_RANK; i <= ALL_RANKS; i++) fgt1d_mpi_plan_destroy(plans[i]);
    free_share(own);
    free_share(whole);
}

static void report_bytes(spec s) {
    require(s.count <= ranks, "too few ranks");
    MPI_Comm comm;
    MPI_Comm_split(MPI_COMM_WORLD, rank < s.count, rank, &comm);
    if (rank < s.count) {
        share own = new_share(s, rank, rank + 1, s.count);
        fgt1d_mpi_plan *plan = new_plan(own, s.delta, comm);
        fgt1d_ranks_info created = describe(plan);
        check(fgt1d_mpi_plan_apply(plan, 1, own.strengths, own.values));
        long long most[] = {created.bytes_received, describe(plan).bytes_received,
                            created.held_sources};
        MPI_Allreduce(MPI_IN_PLACE, most, 3, MPI_LONG_LONG, MPI_MAX, comm);
        if (rank == 0)
            printf("{\"route\": %d, \"create\": %lld, \"apply\": %lld, \"held\": %lld}\n",
                   (int)created.route, most[0], most[1], most[2]);
        fgt1d_mpi_plan_destroy(plan);
        free_share(own);
    }
    MPI_Comm_free(&comm);
    sleep_until_all_arrive();
}

static spec read_spec(char *text) {
    const char *layout = strsep(&text, ",");
    double numbers[3];
    for (int i = 0; i < 3; i++) {
        const char *word = strsep(&text, ",");
        numbers[i] = word ? strtod(word, NULL) : 0;
        require(numbers[i] > 0 && numbers[i] < 2e9, "a case is LAYOUT,N,DELTA,COUNT");
    }
    return (spec){layout, (int64_t)numbers[0], numbers[1], (int)ceil(numbers[2])};
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    bool timed = argc > 1 && !strcmp(argv[1], "time");
    require(timed || (argc > 1 && !strcmp(argv[1], "bytes")), "the first word is time or bytes");
    /* A warm heap, as in the other benchmarks. */
    (void)mallopt(M_MMAP_MAX, 0);
    (void)mallopt(M_TRIM_THRESHOLD, -1);
    options.threads = 1;
    for (int i = 2; i < argc; i++) (timed ? report_times : report_bytes)(read_spec(argv[i]));
    MPI_Finalize();
    return 0;
}
