#include "runtime/environment.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

void fgt1d_with_default_variable(const char *assignment, void (*action)(void)) {
    static char **volatile extended; /* never freed: another thread may still be reading it */
    char **original = environ;
    size_t count = 0;
    while (original && original[count]) count++;
    char **copy = extended = calloc(count + 2, sizeof *copy);
    if (copy) {
        if (original) memcpy(copy, original, count * sizeof *copy);
        copy[count] = (char *)assignment; /* getenv takes the first of a name */
        atomic_thread_fence(memory_order_release);
        environ = copy;
    }
    action();
    if (copy && environ == extended) environ = original;
}
