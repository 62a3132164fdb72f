/* Runs Python's signal handlers during a call, as its cancel check. A ctypes callback cannot: a
 * handler may raise on entry to it, before any try block, and ctypes would swallow the exception.
 * Python's functions come as pointers, so that one build serves every version. */
#include <fgt1d/fgt1d.h>

#include <stdbool.h>

/* In the order of INTERPRETER_FUNCTIONS in _signals.py. All are in the stable ABI. */
typedef struct {
    int (*gil_ensure)(void);
    void (*gil_release)(int state);
    int (*check_signals)(void);
    void (*fetch_error)(void **type, void **value, void **traceback);
    void (*restore_error)(void *type, void *value, void *traceback);
    int (*add_pending_call)(int (*function)(void *), void *argument);
} interpreter_functions;

/* Both need the GIL. The first returns -1 if it has set an exception. */
FGT1D_API int fgt1d_python_raise_saved(void *unused);
FGT1D_API void fgt1d_python_watch_signals(const interpreter_functions *functions);

static interpreter_functions python;

/* What a handler raised, which must not be left set while ctypes returns from the call. */
static _Thread_local struct { void *type, *value, *traceback; } saved;

int fgt1d_python_raise_saved(void *unused) {
    (void)unused;
    if (!saved.type) return 0;
    void *type = saved.type;
    saved.type = NULL;
    python.restore_error(type, saved.value, saved.traceback);
    return -1;
}

static int run_handlers(void *unused) {
    (void)unused;
    if (saved.type) return true;
    int state = python.gil_ensure();
    if (python.check_signals() != 0) {
        python.fetch_error(&saved.type, &saved.value, &saved.traceback);
        /* The interpreter raises it when the call returns, even if the call has succeeded. */
        (void)python.add_pending_call(fgt1d_python_raise_saved, NULL);
    }
    python.gil_release(state);
    return saved.type != NULL;
}

static int set_check(void *unused) {
    fgt1d_set_cancel_check(run_handlers, unused);
    return 0;
}

/* Handlers run on the main thread alone, and so do pending calls, whichever thread imports us. */
void fgt1d_python_watch_signals(const interpreter_functions *functions) {
    python = *functions;
    (void)python.add_pending_call(set_check, NULL);
}
