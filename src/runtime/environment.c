#include "runtime/environment.h"

#include "base/system.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

void fgt1d_with_default_variable(const char *assignment, void (*action)(void)) {
    static char **volatile extended; /* never freed: another thread may still be reading it */
    char ***variables = fgt1d_environment(), **original = *variables;
    size_t count = 0;
    while (original && original[count]) count++;
    char **copy = extended = calloc(count + 2, sizeof *copy);
    if (copy) {
        if (original) memcpy(copy, original, count * sizeof *copy);
        copy[count] = (char *)assignment; /* getenv takes the first of a name */
        atomic_thread_fence(memory_order_release);
        *variables = copy;
    }
    action();
    if (copy && *variables == extended) *variables = original;
}
