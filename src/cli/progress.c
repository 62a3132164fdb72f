/* A thread of its own draws the line, since the library's calls do not report back. */
#include "progress.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define ERASE "\r\033[K"

static const double quiet_seconds = 0.5, redraw_seconds = 0.2;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    bool running;
    pthread_t drawer;
    pthread_cond_t stopped;
    double start;
    const char *phase;
    int64_t done, total;
} state;

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool in_background(void) {
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void draw(void) {
    double elapsed = seconds_now() - state.start, done = (double)state.done;
    if (!state.phase || elapsed < quiet_seconds || in_background()) return;
    char amount[40] = "", line[120];
    if (state.total > 0)
        snprintf(amount, sizeof amount, " %.0f%%", 100 * done / (double)state.total);
    else if (state.done > 0)
        snprintf(amount, sizeof amount, " %.0f MB", 1e-6 * done);
    snprintf(line, sizeof line, "fgt1d: %s%s (%.0f s)", state.phase, amount, elapsed);

    /* A line that wrapped could not be erased. */
    struct winsize window;
    bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    flockfile(stderr);
    fprintf(stderr, "\r%.*s\033[K", sized ? window.ws_col - 1 : (int)sizeof line, line);
    fflush(stderr);
    fputs(ERASE, stderr); /* waits in the buffer, and goes out ahead of whatever is printed next */
    funlockfile(stderr);
}

static void *keep_drawing(void *unused) {
    pthread_mutex_lock(&lock);
    while (state.running) {
        draw();
        struct timespec until; /* macOS can time a wait by no other clock */
        clock_gettime(CLOCK_REALTIME, &until);
        double next = (double)until.tv_sec + 1e-9 * (double)until.tv_nsec + redraw_seconds;
        until.tv_sec = (time_t)next;
        until.tv_nsec = (long)(1e9 * (next - (double)until.tv_sec));
        pthread_cond_timedwait(&state.stopped, &lock, &until);
    }
    pthread_mutex_unlock(&lock);
    return unused;
}

void progress_start(void) {
    static char buffer[BUFSIZ];
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0) ||
        setvbuf(stderr, buffer, _IOLBF, sizeof buffer) != 0)
        return;
    pthread_cond_init(&state.stopped, NULL);
    state.start = seconds_now();
    pthread_mutex_lock(&lock);
    state.running = pthread_create(&state.drawer, NULL, keep_drawing, NULL) == 0;
    pthread_mutex_unlock(&lock);
}

void progress_phase(const char *name) {
    if (!state.running) return;
    pthread_mutex_lock(&lock);
    state.phase = name;
    state.done = state.total = 0;
    fflush(stderr);
    draw();
    pthread_mutex_unlock(&lock);
}

void progress_report(int64_t done, int64_t total) {
    if (!state.running) return;
    pthread_mutex_lock(&lock);
    state.done = done;
    state.total = total;
    pthread_mutex_unlock(&lock);
}

void progress_stop(void) {
    if (!state.running) return;
    pthread_mutex_lock(&lock);
    state.running = false;
    pthread_cond_signal(&state.stopped);
    pthread_mutex_unlock(&lock);
    pthread_join(state.drawer, NULL);
    fflush(stderr);
}
