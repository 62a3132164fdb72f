#include "library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

/* ISO C has no cast from dlsym's result to a function. */
static bool find(void *handle, const char *name, void *function) {
    void *address = dlsym(handle, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

#define LINKED(name) .name = fgt1d_##name,
#define FIND(name) found = found && find(handle, "fgt1d_" #name, &loaded->name);

/* This program holds the static library and exports none of it, so the two do not mix. */
bool load_library(const char *path, library *loaded) {
    *loaded = (library){FOR_TIMED_FUNCTIONS(LINKED)};
    if (!*path) return true;
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    bool found = handle != NULL;
    FOR_TIMED_FUNCTIONS(FIND)
    if (!found) (void)fprintf(stderr, "%s\n", dlerror());
    return found;
}
