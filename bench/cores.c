#include "cores.h"

#include "base/numbers.h"
#include "runtime/clock.h"
#include "runtime/parallel.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static simulation *running;
static double serial_start;

double thread_seconds(void) {
    return (double)nanoseconds_on(CLOCK_THREAD_CPUTIME_ID) / NANOSECONDS_PER_SECOND;
}

void start_simulation(simulation *into) {
    *(running = into) = (simulation){0};
    serial_start = thread_seconds();
}

static simulated_loop *end_serial_part(uintptr_t next_task) {
    double serial = thread_seconds() - serial_start;
    int i = 0;
    while (i < running->n_loops && running->loops[i].task != next_task) i++;
    if (i == MOST_LOOPS) abort();
    if (i == running->n_loops) running->loops[running->n_loops++].task = next_task;
    running->loops[i].serial_before += serial;
    running->serial += serial;
    running->seconds += serial;
    return &running->loops[i];
}

void stop_simulation(void) {
    (void)end_serial_part(0);
    running = NULL;
}

typedef struct {
    int64_t n, ranges;
    int64_t length; /* 0 for even parts */
    bool uneven;
    fgt1d_task *task;
    void *context;
} loop;

static double time_ranges(const loop *job, int64_t first, int64_t end, int core) {
    double start = thread_seconds();
    for (int64_t i = first; i < end; i++) {
        fgt1d_range range = {.index = i, .worker = core};
        range.begin = job->length ? i * job->length : part_start(job->n, i, job->ranges);
        range.end = job->length ? min_count(range.begin + job->length, job->n)
                                : part_start(job->n, i + 1, job->ranges);
        job->task(job->context, range);
    }
    return thread_seconds() - start;
}

static void deal_ranges(const loop *job, int cores, double *busy) {
    for (int core = 0; !job->uneven && core < min_count(cores, job->ranges); core++)
        busy[core] = time_ranges(job, part_start(job->ranges, core, cores),
                                 part_start(job->ranges, core + 1, cores), core);
    for (int64_t i = 0; job->uneven && i < job->ranges; i++) {
        int first_free = 0;
        for (int core = 1; core < cores; core++)
            if (busy[core] < busy[first_free]) first_free = core;
        busy[first_free] += time_ranges(job, i, i + 1, first_free);
    }
}

/* False for a loop that the library would run on the calling thread. */
static bool simulate(const fgt1d_team *team, loop job) {
    fgt1d_call_scope scope = fgt1d_current_scope();
    if (!running || team->size == 1 || job.ranges <= 1 || scope.in_loop) return false;
    simulated_loop *record = end_serial_part((uintptr_t)job.task);
    double busy[MOST_CORES] = {0}, busiest = 0;
    fgt1d_float_state before;
    float_state_save(&before);
    float_state_use_fast();
    scope.in_loop = true;
    scope = fgt1d_swap_scope(scope);
    deal_ranges(&job, team->size, busy);
    (void)fgt1d_swap_scope(scope);
    float_state_restore(&before);
    for (int core = 0; core < team->size; core++) {
        record->work += busy[core];
        if (busy[core] > busiest) busiest = busy[core];
    }
    record->busiest += busiest;
    running->seconds += busiest;
    serial_start = thread_seconds();
    return true;
}

typedef void parallel_loop(const fgt1d_team *, int64_t, int64_t, fgt1d_task *, void *);

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names. */
#define SIMULATED(name, ranges, length, uneven)                                                    \
    parallel_loop name, __real_##name, __wrap_##name; /* fails if the header says otherwise */     \
    void __wrap_##name(const fgt1d_team *team, int64_t n, int64_t size, fgt1d_task *task,          \
                       void *context) {                                                            \
        if (!simulate(team, (loop){n, ranges, length, uneven, task, context}))                     \
            __real_##name(team, n, size, task, context);                                           \
    }

SIMULATED(fgt1d_for_ranges, divide_up(n, size), size, false)
SIMULATED(fgt1d_for_uneven_ranges, divide_up(n, size), size, true)
SIMULATED(fgt1d_for_parts, size, 0, false)
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

/* Tasks are static functions, which dladdr cannot name. Without addr2line it is the address. */
static void name_task(uintptr_t task, char *name, int size) {
    Dl_info program = {0};
    (void)dladdr((const void *)&running, &program);
    char command[128];
    (void)snprintf(name, (size_t)size, "%#lx", task - (uintptr_t)program.dli_fbase);
    (void)snprintf(command, sizeof command, "addr2line -f -e /proc/%d/exe %s 2>/dev/null", getpid(),
                   name);
    FILE *output = popen(command, "r"); /* NOLINT(cert-env33-c): the command holds only numbers. */
    if (output && fgets(name, size, output)) name[strcspn(name, ".\n")] = '\0';
    if (output) (void)pclose(output);
}

typedef struct {
    double seconds;
    const simulated_loop *loop;
    bool serial;
} limit;

static int longest_first(const void *a, const void *b) {
    double x = ((const limit *)a)->seconds, y = ((const limit *)b)->seconds;
    return (x < y) - (x > y);
}

void describe_limits(const simulation *found, char *text, size_t size) {
    const double least_share = 0.05;
    limit limits[2 * MOST_LOOPS];
    for (int i = 0; i < found->n_loops; i++) {
        limits[2 * i] = (limit){found->loops[i].busiest, &found->loops[i], false};
        limits[2 * i + 1] = (limit){found->loops[i].serial_before, &found->loops[i], true};
    }
    qsort(limits, 2 * (size_t)found->n_loops, sizeof *limits, longest_first);
    FILE *out = fmemopen(text, size, "w");
    if (!out) abort();
    for (int i = 0; i < 2 * found->n_loops; i++) {
        const simulated_loop *of = limits[i].loop;
        double share = limits[i].seconds / found->seconds;
        if (share < least_share && i > 0) break;
        char name[64] = "the end";
        if (of->task) name_task(of->task, name, sizeof name);
        (void)fprintf(out, "%s%.0f%% %s%s", i ? "; " : "", 100 * share,
                      limits[i].serial ? "serial before " : "", name);
        if (!limits[i].serial) (void)fprintf(out, " (%.0f cores)", of->work / of->busiest);
    }
    (void)fclose(out);
}
