/* A host without OpenMP that loads a library, makes threaded calls and unloads it, repeatedly.
 * usage: unloading_host LIBRARY */
#include "host.h"

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

/* Returns NULL on success. When a thread ends, so do the workers that it started. */
static void *load_call_and_unload(void *path) {
    for (int threads = 0; threads <= 3; threads++) {
        void *library = dlopen(path, RTLD_NOW);
        __typeof__(fgt1d_transform) *transform = NULL;
        if (library) *(void **)&transform = dlsym(library, "fgt1d_transform");
        if (!transform ||
            !sums_correctly(transform, 10 * POINTS_PER_THREAD, threads, FGT1D_PINNING_SPREAD) ||
            dlclose(library) != 0)
            return path;
        usleep(20000); /* for idle workers to run whatever code is left to them */
    }
    return NULL;
}

int main(int argc, char **argv) {
    if (argc != 2 || load_call_and_unload(argv[1])) return 1;
    pthread_t thread;
    void *failed = NULL;
    return pthread_create(&thread, NULL, load_call_and_unload, argv[1]) ||
           pthread_join(thread, &failed) || failed;
}
