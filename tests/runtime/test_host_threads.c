/* A host with OpenMP threads of its own, under whatever OMP_ variables the run sets. */
#include "check.h"
#include "host.h"
#include "runtime/parallel.h"
#include "thread_count.h"

#include <fenv.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST = 6 };

static int mark;
#pragma omp threadprivate(mark)

typedef struct {
    cpu_set_t mask;
    int mark, rounding;
} thread_state;

static void pin_to_last_cpu(void) {
    cpu_set_t mask;
    assert_int_equal(sched_getaffinity(0, sizeof mask, &mask), 0);
    for (size_t cpu = 0; CPU_COUNT(&mask) > 1; cpu++) CPU_CLR(cpu, &mask);
    assert_int_equal(sched_setaffinity(0, sizeof mask, &mask), 0);
}

static thread_state observe(void) {
    thread_state state = {.mark = mark, .rounding = fegetround()};
    (void)sched_getaffinity(0, sizeof state.mask, &state.mask);
    return state;
}

static bool call_keeps_this_thread(int threads, fgt1d_pinning pinning) {
    thread_state before = observe();
    bool right = sums_correctly(fgt1d_transform, MOST * POINTS_PER_THREAD, threads, pinning);
    thread_state after = observe();
    return right && memcmp(&before, &after, sizeof before) == 0;
}

/* Each scene starts in a process that has never used OpenMP: this program, run again. */
static void assert_scene(char *name, int number) {
    char digit[] = {(char)('0' + number), '\0'};
    pid_t child = fork();
    if (child == 0) {
        execv("/proc/self/exe", (char *[]){"test_host_threads", name, digit, NULL});
        _exit(2);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    if (status != 0) fail_msg("%s %d ended with status %d", name, number, status);
}

static void observe_team(int size, bool personalize, thread_state states[MOST]) {
    memset(states, 0, MOST * sizeof *states);
#pragma omp parallel num_threads(size)
    {
        int own = omp_get_thread_num();
        if (personalize) mark = 100 + own;
        if (personalize && own % 2) (void)fesetround(FE_UPWARD), pin_to_last_cpu();
        states[own] = observe();
    }
}

/* OpenMP itself keeps threadprivate data only between regions of one size. */
static bool team_is_kept(int size) {
    omp_set_num_threads(size);
    thread_state before[MOST], after[MOST];
    observe_team(size, true, before);
    /* LLVM's runtime gives workers the main thread's rounding in every region, by itself. */
    observe_team(size, false, before);
    bool kept = true;
    for (int useful = 2; useful <= MOST; useful += 2)
        for (int threads = 0; threads <= MOST; threads++) {
            kept &= sums_correctly(fgt1d_transform, useful * POINTS_PER_THREAD, threads,
                                   threads % 2 ? FGT1D_PINNING_SPREAD : FGT1D_PINNING_AUTO);
            observe_team(size, false, after);
            kept &= memcmp(before, after, sizeof before) == 0;
        }
    return kept;
}

TEST(the_hosts_team_keeps_its_data_affinity_and_rounding) {
    for (int size = 2; size <= 5; size++) assert_scene("team", size);
}

static void *pin_and_call(void *kept) {
    pin_to_last_cpu();
    *(bool *)kept = call_keeps_this_thread(0, FGT1D_PINNING_AUTO) &&
                    call_keeps_this_thread(2, FGT1D_PINNING_SPREAD);
    return NULL;
}

/* Bit 0: the caller is not the main thread. Bit 1: the library has been used before. */
static bool pinned_caller_is_kept(int variant) {
    bool kept = false;
    if (variant & 2 && !call_keeps_this_thread(0, FGT1D_PINNING_AUTO)) return false;
    pthread_t thread;
    if (!(variant & 1)) return !pin_and_call(&kept) && kept;
    return !pthread_create(&thread, NULL, pin_and_call, &kept) && !pthread_join(thread, NULL) &&
           kept;
}

TEST(a_pinned_caller_stays_pinned) {
    for (int variant = 0; variant < 4; variant++) assert_scene("pinned", variant);
}

typedef struct {
    pthread_t thread;
    cpu_set_t mask;
    bool takes_signals;
} worker_state;

static void observe_worker(void *states, fgt1d_range range) {
    worker_state *own = (worker_state *)states + range.index;
    sigset_t blocked;
    (void)pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    *own = (worker_state){pthread_self(), observe().mask, !sigismember(&blocked, SIGTERM)};
}

static bool observe_workers(int threads, worker_state states[MOST]) {
    fgt1d_team team;
    fgt1d_team_open(&team);
    fgt1d_team_choose_threads(&team, threads, FGT1D_PINNING_NONE, FGT1D_MAX_COUNT);
    for_each(&team, threads, observe_worker, states);
    fgt1d_team_close(&team);
    for (int i = 0; i < threads; i++)
        for (int j = 0; j < i; j++)
            if (pthread_equal(states[i].thread, states[j].thread)) return false;
    return true;
}

static bool forks_get_all_threads(int generations) {
    worker_state states[MOST];
    if (!observe_workers(omp_get_max_threads(), states) || !observe_workers(MOST, states))
        return false;
    if (generations == 0) return call_keeps_this_thread(0, FGT1D_PINNING_SPREAD);
    pid_t child = fork();
    if (child == 0) alarm(60), _exit(!forks_get_all_threads(generations - 1));
    int status = -1;
    return waitpid(child, &status, 0) == child && status == 0;
}

TEST(forked_children_get_all_their_threads) { assert_scene("fork", 2); }

static void *use_own_workers(void *as_expected) {
    worker_state states[MOST];
    *(bool *)as_expected =
        observe_workers(3, states) && !states[1].takes_signals && !states[2].takes_signals;
    return NULL;
}

static bool workers_end_with_their_caller(void) {
    int before = threads_in_process();
    bool as_expected = false;
    pthread_t thread;
    if (pthread_create(&thread, NULL, use_own_workers, &as_expected) || pthread_join(thread, NULL))
        return false;
    /* Linux lists a thread for a moment after it has been joined. */
    while (threads_in_process() > before) usleep(1000);
    return as_expected;
}

TEST(the_librarys_workers_take_no_signals_and_end_with_their_caller) { assert_scene("end", 0); }

/* They would otherwise all inherit the one place of the main thread. */
static bool workers_follow_openmp_places(void) {
    worker_state states[MOST];
    if (!observe_workers(MOST, states)) return false;
    return omp_get_proc_bind() == omp_proc_bind_false || omp_get_num_places() < 2 ||
           !CPU_EQUAL(&states[1].mask, &states[MOST - 1].mask);
}

TEST(the_librarys_workers_follow_openmp_places) { assert_scene("places", 0); }

static bool play(const char *scene, int number) {
    alarm(120);
    if (strcmp(scene, "team") == 0) return team_is_kept(number);
    if (strcmp(scene, "pinned") == 0) return pinned_caller_is_kept(number);
    if (strcmp(scene, "fork") == 0) return forks_get_all_threads(number);
    if (strcmp(scene, "end") == 0) return workers_end_with_their_caller();
    return workers_follow_openmp_places();
}

int main(int argc, char **argv) {
    if (argc == 3) return !play(argv[1], argv[2][0] - '0');
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_hosts_team_keeps_its_data_affinity_and_rounding),
        cmocka_unit_test(a_pinned_caller_stays_pinned),
        cmocka_unit_test(forked_children_get_all_their_threads),
        cmocka_unit_test(the_librarys_workers_take_no_signals_and_end_with_their_caller),
        cmocka_unit_test(the_librarys_workers_follow_openmp_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
