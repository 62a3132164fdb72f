#include "heap.h"

#include <malloc.h>
#include <pthread.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
void *__real_malloc(size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void __wrap_free(void *block);
/* NOLINTEND(bugprone-reserved-identifier) */

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static heap_report report;
static int64_t until_failure = -1;

void watch_heap(int64_t failing) {
    report = (heap_report){0};
    until_failure = failing;
}

heap_report stop_watching_heap(void) {
    until_failure = -1;
    return report;
}

void *__wrap_malloc(size_t size) {
    pthread_mutex_lock(&lock);
    bool refuse = until_failure-- == 0;
    void *block = refuse ? NULL : __real_malloc(size);
    report.refused |= refuse;
    report.allocations++;
    report.live_bytes += (int64_t)malloc_usable_size(block);
    if (report.live_bytes > report.peak_bytes) report.peak_bytes = report.live_bytes;
    pthread_mutex_unlock(&lock);
    return block;
}

void __wrap_free(void *block) {
    pthread_mutex_lock(&lock);
    report.live_bytes -= (int64_t)malloc_usable_size(block);
    pthread_mutex_unlock(&lock);
    __real_free(block);
}
