/* Notes and errors, one line each on standard error. */
#ifndef FGT1D_INPUT_MESSAGE_H
#define FGT1D_INPUT_MESSAGE_H

#include <stdbool.h>

/* Hidden, since cmocka has a function of this name. */
void print_message(const char *format, ...)
    __attribute__((format(printf, 1, 2), visibility("hidden")));

/* For `return FAIL(...)`: whoever finds a fault reports it, and callers only pass false on. */
#define FAIL(...) (print_message(__VA_ARGS__), false)

/* The ending of an English noun for this count. */
static inline const char *plural(long long count) { return count == 1 ? "" : "s"; }

#endif
