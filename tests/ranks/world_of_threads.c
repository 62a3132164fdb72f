/* Ranks as threads. Unlike MPI, this link checks that they make matching calls, runs under the
 * sanitizers, and can have hundreds of ranks. */
#include "world_of_threads.h"

#include <pthread.h>

typedef struct {
    world world;
    struct group *group;
    void (*body)(const world *);
    pthread_t thread;
    pthread_cond_t woken;
    const void *data; /* on offer: to all, or to one rank */
    int64_t bytes;    /* negative for a maximum */
    int to;
} member;

typedef struct group {
    member *members;
    pthread_barrier_t barrier;
    pthread_mutex_t lock;
} group;

enum { NOBODY = -1 };

static const member *meet(member *me, const void *data, int64_t bytes) {
    pthread_mutex_lock(&me->group->lock);
    me->data = data, me->bytes = bytes;
    pthread_mutex_unlock(&me->group->lock);
    pthread_barrier_wait(&me->group->barrier);
    assert_int_equal(me->group->members[0].bytes, bytes);
    return me->group->members;
}

static fgt1d_status maximum(void *context, int64_t *words, int count) {
    member *me = context;
    const member *all = meet(me, words, -(int64_t)count);
    for (int rank = 1; me->world.rank == 0 && rank < me->world.ranks; rank++) {
        const int64_t *other = all[rank].data;
        for (int i = 0; i < count; i++) words[i] = other[i] > words[i] ? other[i] : words[i];
    }
    pthread_barrier_wait(&me->group->barrier);
    if (me->world.rank > 0) memcpy(words, all[0].data, (size_t)count * sizeof *words);
    pthread_barrier_wait(&me->group->barrier);
    return FGT1D_OK;
}

static fgt1d_status gather(void *context, const void *mine, int bytes, void *everyones) {
    member *me = context;
    const member *all = meet(me, mine, bytes);
    for (int64_t rank = 0; rank < me->world.ranks; rank++)
        memcpy((char *)everyones + rank * bytes, all[rank].data, (size_t)bytes);
    pthread_barrier_wait(&me->group->barrier);
    return FGT1D_OK;
}

static fgt1d_status swap(void *context, int to, const void *out, int64_t out_bytes, int from,
                         void *in, int64_t in_bytes) {
    member *me = context, *all = me->group->members;
    pthread_mutex_t *lock = &me->group->lock;
    pthread_mutex_lock(lock);
    if (out_bytes > 0) {
        assert_true(to != me->world.rank);
        me->data = out, me->bytes = out_bytes, me->to = to;
        pthread_cond_signal(&all[to].woken);
    }
    if (in_bytes > 0) {
        while (all[from].to != me->world.rank) pthread_cond_wait(&me->woken, lock);
        assert_int_equal(all[from].bytes, in_bytes);
        memcpy(in, all[from].data, (size_t)in_bytes);
        all[from].to = NOBODY;
        pthread_cond_signal(&all[from].woken);
    }
    while (me->to != NOBODY) pthread_cond_wait(&me->woken, lock);
    pthread_mutex_unlock(lock);
    return FGT1D_OK;
}

static void *run_member(void *context) {
    member *me = context;
    me->body(&me->world);
    return NULL;
}

void on_ranks(int ranks, void (*body)(const world *)) {
    group all = {.members = calloc((size_t)ranks, sizeof(member))};
    assert_true(all.members && pthread_barrier_init(&all.barrier, NULL, (unsigned)ranks) == 0);
    pthread_mutex_init(&all.lock, NULL);
    for (int rank = 0; rank < ranks; rank++) {
        member *m = &all.members[rank];
        *m = (member){.world = {rank, ranks, false, m}, .group = &all, .body = body, .to = NOBODY};
        pthread_cond_init(&m->woken, NULL);
    }
    for (member *m = all.members; m < all.members + ranks; m++)
        assert_int_equal(pthread_create(&m->thread, NULL, run_member, m), 0);
    for (int rank = 0; rank < ranks; rank++) pthread_join(all.members[rank].thread, NULL);
    pthread_barrier_destroy(&all.barrier);
    free(all.members);
}

fgt1d_link link_of(const world *w) {
    return (fgt1d_link){sizeof(fgt1d_link), w->rank, w->ranks, w->handle, maximum, gather, swap};
}

void world_maximum(const world *w, int64_t *words, int count) {
    (void)maximum(w->handle, words, count);
}

fgt1d_status world_transform(const world *w, const problem *p) {
    fgt1d_link link = link_of(w);
    return fgt1d_ranks_transform(p->n_sources, p->sources, p->strengths, p->n_targets, p->targets,
                                 p->delta, p->values, &p->options, &link);
}

fgt1d_status world_plan_create(const world *w, void **plan, const problem *p) {
    fgt1d_link link = link_of(w);
    fgt1d_ranks_plan *made = (void *)plan; /* to be overwritten */
    fgt1d_status status =
        fgt1d_ranks_plan_create(plan ? &made : NULL, p->n_sources, p->sources, p->n_targets,
                                p->targets, p->delta, &p->options, &link);
    if (plan) *plan = made;
    return status;
}

fgt1d_status world_plan_apply(void *plan, int64_t n_vectors, const double *strengths,
                              double *values) {
    return fgt1d_ranks_plan_apply(plan, n_vectors, strengths, values);
}

fgt1d_ranks_info world_plan_describe(const void *plan) {
    fgt1d_ranks_info info = FGT1D_RANKS_INFO_INIT;
    assert_ok(fgt1d_ranks_plan_describe(plan, &info));
    return info;
}

void world_plan_destroy(void *plan) { (void)fgt1d_ranks_plan_destroy(plan); }
