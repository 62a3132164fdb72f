/* A count that one thread waits for and others raise. */
#ifndef FGT1D_RUNTIME_COUNTER_H
#define FGT1D_RUNTIME_COUNTER_H

#include "runtime/cancel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

typedef struct fgt1d_counter {
    _Atomic int64_t value;
    atomic_bool has_sleeper;
    pthread_mutex_t lock;
    pthread_cond_t raised;
} fgt1d_counter;

#define COUNTER_INIT                                                                               \
    { 0, false, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER }

void fgt1d_counter_raise(fgt1d_counter *counter);

/* Returns when the count has reached value. Meanwhile it keeps running the cancel check, if there
 * is one, on which the other threads depend. */
void fgt1d_counter_await(fgt1d_counter *counter, int64_t value, fgt1d_cancellation *cancellation);

/* No thread may still be inside a call on the counter. */
void fgt1d_counter_destroy(fgt1d_counter *counter);

#endif
