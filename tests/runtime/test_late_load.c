/* A child that loads the library only after its parent used OpenMP, as Python workers may. */
#include "check.h"
#include "host.h"

#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

static int transform_in_child(void) {
    alarm(60);
    void *library = dlopen(FGT1D_SHARED_LIBRARY, RTLD_NOW);
    __typeof__(fgt1d_transform) *transform = NULL;
    if (library) *(void **)&transform = dlsym(library, "fgt1d_transform");
    return !transform || !sums_correctly(transform, 10 * POINTS_PER_THREAD, 2, FGT1D_PINNING_AUTO);
}

TEST(the_child_does_not_hang) {
    int started = 0;
#pragma omp parallel num_threads(2) reduction(+ : started)
    started++;
    assert_int_equal(started, 2);
    pid_t child = fork();
    if (child == 0) _exit(transform_in_child());
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_child_does_not_hang)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
