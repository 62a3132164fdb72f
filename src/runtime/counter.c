#include "runtime/counter.h"

#include "runtime/clock.h"

#include <sched.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

enum {
    WAKE_TIME = 20000,          /* nanoseconds, roughly, to wake a sleeping thread */
    SPIN_TIME = 50 * WAKE_TIME, /* after which waking adds 2% to the wait */
    SLEEP_TIME = 20 * NANOSECONDS_PER_MILLISECOND /* well within the cancel check's interval */
};

void fgt1d_counter_raise(fgt1d_counter *counter) {
    counter->value++;
    if (!counter->has_sleeper) return;
    (void)pthread_mutex_lock(&counter->lock);
    (void)pthread_cond_signal(&counter->raised);
    (void)pthread_mutex_unlock(&counter->lock);
}

/* Leaves the core to its other hardware thread for a moment. */
static void relax(void) {
#if defined(__x86_64__)
    _mm_pause();
#endif
}

static void spin(const fgt1d_counter *counter, int64_t value) {
    enum { READS_PER_ROUND = 64 }; /* enough to outweigh reading the clock */
    int64_t start = nanoseconds_on(CLOCK_MONOTONIC);
    for (int64_t waited = 0; waited < SPIN_TIME; waited = nanoseconds_on(CLOCK_MONOTONIC) - start) {
        for (int i = 0; i < READS_PER_ROUND; i++) {
            if (counter->value >= value) return;
            relax();
        }
        /* The awaited thread may need this very CPU. */
        if (waited > WAKE_TIME) (void)sched_yield();
    }
}

static void sleep_once(fgt1d_counter *counter, int64_t value, bool briefly) {
    int64_t end = nanoseconds_on(CLOCK_REALTIME) + SLEEP_TIME;
    struct timespec until = {(time_t)(end / NANOSECONDS_PER_SECOND),
                             (long)(end % NANOSECONDS_PER_SECOND)};
    (void)pthread_mutex_lock(&counter->lock);
    /* Set before the count is read: then either this sees the raise, or the raiser sees this. */
    counter->has_sleeper = true;
    if (counter->value < value)
        (void)(briefly ? pthread_cond_timedwait(&counter->raised, &counter->lock, &until)
                       : pthread_cond_wait(&counter->raised, &counter->lock));
    counter->has_sleeper = false;
    (void)pthread_mutex_unlock(&counter->lock);
}

void fgt1d_counter_await(fgt1d_counter *counter, int64_t value, fgt1d_cancellation *cancellation) {
    spin(counter, value);
    if (counter->value >= value) return;
    /* pthread_cancel must not end this thread while others are working on its stack. */
    int cancel_state;
    (void)pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    while (counter->value < value) {
        fgt1d_run_cancel_check(cancellation);
        sleep_once(counter, value, cancellation != NULL);
    }
    (void)pthread_setcancelstate(cancel_state, &cancel_state);
}

void fgt1d_counter_destroy(fgt1d_counter *counter) {
    (void)pthread_cond_destroy(&counter->raised);
    (void)pthread_mutex_destroy(&counter->lock);
}
