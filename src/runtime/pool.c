#include "runtime/pool.h"

#include "runtime/counter.h"

#include <signal.h>
#include <stdlib.h>

typedef struct pool pool;

typedef struct {
    pool *owner;
    int index;
    pthread_t thread;
    fgt1d_counter started; /* runs asked of it */
} worker;

struct pool {
    int threads; /* workers[1] to workers[threads] exist */
    int64_t finishes_due;
    fgt1d_counter finished;
    /* The current run. With no body, a worker that is started ends. */
    fgt1d_worker_body *body;
    void *context;
    int team_size;
    fgt1d_places places;
    worker *workers[MAX_THREADS];
};

static _Thread_local pool *own_pool;
static pthread_key_t pool_key; /* for its destructor */
static bool can_make_pools;

/* Workers start each other as a binary tree, since waking one that sleeps takes microseconds. */
static void start_children(pool *p, int parent) {
    for (int child = 2 * parent + 1; child <= 2 * parent + 2 && child < p->team_size; child++)
        fgt1d_counter_raise(&p->workers[child]->started);
}

/* A worker would otherwise keep the one place of the thread that made it. */
static void move_to_place(fgt1d_places places, int place) {
    fgt1d_cpu_mask mask;
    if (fgt1d_read_place(places, place, &mask)) fgt1d_set_cpu_mask(&mask);
}

static void *serve(void *argument) {
    worker *self = argument;
    pool *p = self->owner;
    int place = -1;
    for (int64_t run = 1;; run++) {
        fgt1d_counter_await(&self->started, run, NULL);
        if (!p->body) return NULL;
        start_children(p, self->index);
        int wanted = fgt1d_place_of(p->places, self->index, p->team_size);
        if (wanted != place) move_to_place(p->places, wanted);
        place = wanted;
        p->body(p->context, self->index, p->team_size);
        fgt1d_counter_raise(&p->finished);
    }
}

static void destroy_pool(void *argument) {
    pool *p = argument;
    p->body = NULL;
    for (int i = 1; i <= p->threads; i++) fgt1d_counter_raise(&p->workers[i]->started);
    for (int i = 1; i <= p->threads; i++) (void)pthread_join(p->workers[i]->thread, NULL);
    for (int i = 1; i <= p->threads; i++) {
        fgt1d_counter_destroy(&p->workers[i]->started);
        free(p->workers[i]);
    }
    fgt1d_counter_destroy(&p->finished);
    free(p);
    own_pool = NULL;
}

/* The threads are gone, and may have held the locks. */
static void forget_pool_in_child(void) {
    if (!own_pool) return;
    for (int i = 1; i <= own_pool->threads; i++) free(own_pool->workers[i]);
    *own_pool = (pool){.finished = COUNTER_INIT};
}

static void prepare_process(void) {
    can_make_pools = pthread_key_create(&pool_key, destroy_pool) == 0 &&
                     pthread_atfork(NULL, NULL, forget_pool_in_child) == 0;
}

static pool *find_pool(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (own_pool) return own_pool;
    if (pthread_once(&once, prepare_process) != 0 || !can_make_pools) return NULL;
    pool *p = calloc(1, sizeof *p);
    if (!p || pthread_setspecific(pool_key, p) != 0) {
        free(p);
        return NULL;
    }
    p->finished = (fgt1d_counter)COUNTER_INIT;
    return own_pool = p;
}

/* musl's default stack is 128 KiB and macOS's 512 KiB. */
static bool create_thread(worker *w) {
    enum { LEAST_STACK = 2 << 20 }; /* glibc's default on x86-64 when ulimit sets none */
    pthread_attr_t attributes;
    size_t stack = 0;
    if (pthread_attr_init(&attributes) != 0) return false;
    (void)pthread_attr_getstacksize(&attributes, &stack);
    if (stack < LEAST_STACK) (void)pthread_attr_setstacksize(&attributes, LEAST_STACK);
    bool created = pthread_create(&w->thread, &attributes, serve, w) == 0;
    (void)pthread_attr_destroy(&attributes);
    return created;
}

/* The process's signals must reach the caller's threads, which may be waiting for them. Faults and
 * the profiler's timer concern the thread that gets them. */
static bool start_thread(worker *w) {
    static const int own_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGPROF};
    sigset_t blocked, before;
    (void)sigfillset(&blocked);
    for (size_t i = 0; i < sizeof own_signals / sizeof *own_signals; i++)
        (void)sigdelset(&blocked, own_signals[i]);
    if (pthread_sigmask(SIG_BLOCK, &blocked, &before) != 0) return false;
    bool started = create_thread(w);
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

static bool add_worker(pool *p) {
    worker *w = calloc(1, sizeof *w);
    if (w) *w = (worker){.owner = p, .index = p->threads + 1, .started = COUNTER_INIT};
    if (!w || !start_thread(w)) {
        free(w);
        return false;
    }
    p->workers[++p->threads] = w;
    return true;
}

void fgt1d_pool_run(int threads, fgt1d_places places, fgt1d_worker_body *body, void *context,
                    fgt1d_cancellation *cancellation) {
    pool *p = find_pool();
    if (!p) {
        body(context, 0, 1);
        return;
    }
    while (p->threads + 1 < threads && add_worker(p)) continue;
    p->team_size = p->threads + 1 < threads ? p->threads + 1 : threads;
    p->body = body;
    p->context = context;
    p->places = places;
    p->finishes_due += p->team_size - 1;
    start_children(p, 0);
    body(context, 0, p->team_size);
    fgt1d_counter_await(&p->finished, p->finishes_due, cancellation);
}
