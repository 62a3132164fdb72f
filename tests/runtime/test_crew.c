/* Whose threads run a call, where OpenMP offers OFFERED of them. */
#include "check.h"
#include "host.h"
#include "runtime/parallel.h"
#include "runtime/quota.h"
#include "thread_count.h"

#include <omp.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OFFERED = 4, TASKS = 24, ENDLESS = 1 << 30 };

typedef struct {
    int region[TASKS]; /* its threads: 1 on the pool */
    int worker[TASKS];
} sightings;

static void note_task(void *context, fgt1d_range range) {
    sightings *seen = context;
    seen->region[range.index] = omp_get_num_threads();
    seen->worker[range.index] = range.worker;
}

/* Opens a team, and tells whether so many workers share its tasks in a region of that size. */
static bool open_and_see(fgt1d_team *team, int threads, int work, int workers, int region) {
    fgt1d_team_open(team);
    fgt1d_team_choose_threads(team, threads, FGT1D_PINNING_NONE, work);
    sightings even = {0}, uneven = {0};
    for_each(team, TASKS, note_task, &even);
    for_each_uneven(team, TASKS, note_task, &uneven);
    bool right = team->size == workers;
    for (int i = 0; i < TASKS; i++)
        right = right && even.region[i] == region && even.worker[i] == i * workers / TASKS &&
                uneven.region[i] == region && uneven.worker[i] < workers;
    return right;
}

static bool runs_on(int threads, int work, int workers, int region) {
    fgt1d_team team;
    bool right = open_and_see(&team, threads, work, workers, region);
    fgt1d_team_close(&team);
    return right;
}

/* The default, unless this machine's quota is another number. */
static int all_threads(void) {
    return fgt1d_cpu_quota() == 0 || fgt1d_cpu_quota() >= OFFERED ? 0 : OFFERED;
}

static void *sleep_for_ever(void *unused) {
    for (;;) pause();
    return unused;
}

/* First, so that the process has no idle pool that a call could take unnoticed. */
TEST(a_host_with_other_threads_gets_no_second_pool) {
    pthread_t sleeper;
    assert_int_equal(pthread_create(&sleeper, NULL, sleep_for_ever, NULL), 0);
    int started = 0;
#pragma omp parallel reduction(+ : started)
    started++;
    assert_int_equal(started, OFFERED);
    int before = threads_in_process();
    for (int useful = 2; useful <= 2 * OFFERED; useful++) {
        assert_true(sums_correctly(fgt1d_transform, useful * POINTS_PER_THREAD, all_threads(),
                                   FGT1D_PINNING_AUTO));
        assert_int_equal(threads_in_process(), before);
    }
    assert_true(runs_on(all_threads(), ENDLESS, OFFERED, OFFERED));
}

TEST(little_work_leaves_the_region_full) {
    for (int workers = 2; workers < OFFERED; workers++)
        assert_true(runs_on(all_threads(), workers * POINTS_PER_THREAD, workers, OFFERED));
}

static void *call_with_all_threads(void *right) {
    omp_set_num_threads(OFFERED); /* each thread has its own setting */
    *(bool *)right = runs_on(all_threads(), ENDLESS, OFFERED, OFFERED);
    return NULL;
}

TEST(any_thread_may_lead_a_region) {
    bool right = false;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, call_with_all_threads, &right), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_true(right);
}

TEST(another_number_takes_the_pool) {
    assert_true(runs_on(OFFERED - 1, ENDLESS, OFFERED - 1, 1));
    assert_true(runs_on(OFFERED + 2, ENDLESS, OFFERED + 2, 1));
    omp_set_num_threads(OFFERED - 1);
    bool follows = runs_on(OFFERED - 1, ENDLESS, OFFERED - 1, OFFERED - 1);
    omp_set_num_threads(OFFERED);
    assert_true(follows);
}

/* The statistics pass their team's size to the transforms that they call. */
TEST(a_nested_call_stays_on_the_threads_of_the_outer_one) {
    fgt1d_team outer;
    bool right = open_and_see(&outer, all_threads(), 3 * POINTS_PER_THREAD, 3, OFFERED) &&
                 runs_on(outer.size, ENDLESS, 3, OFFERED) &&
                 runs_on(all_threads(), ENDLESS, OFFERED, OFFERED);
    fgt1d_team_close(&outer);
    assert_true(right);
    assert_true(runs_on(3, ENDLESS, 3, 1));
}

TEST(a_forked_child_takes_the_pool) {
    assert_true(runs_on(OFFERED, ENDLESS, OFFERED, OFFERED));
    pid_t child = fork();
    if (child == 0) alarm(60), _exit(!runs_on(OFFERED, ENDLESS, OFFERED, 1));
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

int main(void) {
    omp_set_num_threads(OFFERED);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_host_with_other_threads_gets_no_second_pool),
        cmocka_unit_test(little_work_leaves_the_region_full),
        cmocka_unit_test(any_thread_may_lead_a_region),
        cmocka_unit_test(another_number_takes_the_pool),
        cmocka_unit_test(a_nested_call_stays_on_the_threads_of_the_outer_one),
        cmocka_unit_test(a_forked_child_takes_the_pool),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
