/* Returns from main while another thread makes pinned calls. Its output is flushed after all
 * destructors have run, so a slow reader gives that thread time to meet what they destroyed.
 * usage: exiting_host main|other [endless], for the thread that makes the calls; the other one
 * exits. An endless call is in one parallel loop for much longer than an exit may take. */
#include "host.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { OUTPUT_BYTES = 1 << 20 }; /* more than a pipe holds */

static atomic_int calls;
static bool endless;

static int count_check(void *unused) {
    (void)unused;
    calls++;
    return 0;
}

static void call_without_end(void) {
    enum { POINTS = 2000000 };
    static double points[POINTS], values[POINTS];
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.method = FGT1D_METHOD_DIRECT;
    calls = -2; /* so that the exit comes some checks into the loop */
    fgt1d_set_cancel_check(count_check, NULL);
    if (fgt1d_transform(POINTS, points, points, POINTS, points, 1, values, &options) !=
        FGT1D_ERROR_CANCELLED)
        _exit(3);
    if (write(STDERR_FILENO, "cancelled\n", 10) < 0) _exit(2);
    fgt1d_set_cancel_check(NULL, NULL);
}

static void *keep_calling(void *unused) {
    if (endless) call_without_end();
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
    endless = argc > 2;
    pthread_t thread;
    alarm(60);
    if (pthread_create(&thread, NULL, main_calls ? write_and_exit : keep_calling, NULL)) return 2;
    (void)(main_calls ? keep_calling : write_and_exit)(NULL);
}
