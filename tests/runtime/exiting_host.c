/* Returns from main while another thread makes pinned calls. Its output is flushed after all
 * destructors have run, so a slow reader gives that thread time to meet what they destroyed.
 * usage: exiting_host main|other, for the thread that makes the calls; the other one exits. */
#include "host.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { OUTPUT_BYTES = 1 << 20 }; /* more than a pipe holds */

static atomic_int calls;

static void *keep_calling(void *unused) {
    for (; sums_correctly(fgt1d_transform, 10 * POINTS_PER_THREAD, 0, FGT1D_PINNING_SPREAD);
         calls++)
        continue;
    _exit(1);
    return unused;
}

static void *write_and_exit(void *unused) {
    static char buffer[2 * OUTPUT_BYTES];
    if (setvbuf(stdout, buffer, _IOFBF, sizeof buffer) != 0) _exit(2);
    while (calls < 2) usleep(1000);
    for (int i = 0; i < OUTPUT_BYTES; i++) putchar('x');
    exit(0);
    return unused;
}

int main(int argc, char **argv) {
    bool main_calls = argc > 1 && strcmp(argv[1], "main") == 0;
    pthread_t thread;
    alarm(60);
    if (pthread_create(&thread, NULL, main_calls ? write_and_exit : keep_calling, NULL)) return 2;
    (void)(main_calls ? keep_calling : write_and_exit)(NULL);
}
