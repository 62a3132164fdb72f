#ifndef FGT1D_TESTS_THREAD_COUNT_H
#define FGT1D_TESTS_THREAD_COUNT_H

#include <dirent.h>
#include <stdlib.h>

static inline int threads_in_process(void) {
    DIR *tasks = opendir("/proc/self/task");
    if (!tasks) abort();
    int count = 0;
    for (struct dirent *entry; (entry = readdir(tasks));) count += entry->d_name[0] != '.';
    (void)closedir(tasks);
    return count;
}

#endif
