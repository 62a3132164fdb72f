/* What the library learns from the system, with each C library. */
#include "base/system.h"
#include "check.h"
#include "runtime/team.h"

#include <fgt1d/fgt1d.h>

#include <unistd.h>

TEST(caches_are_known_where_linux_lists_them) {
    if (access("/sys/devices/system/cpu/cpu0/cache/index2/size", R_OK) != 0) skip();
    assert_in_range(fgt1d_system_cache_size(1), 4 << 10, 1 << 20);
    assert_true(fgt1d_system_cache_size(2) > fgt1d_system_cache_size(1));
}

TEST(the_last_cache_is_one_cores_and_not_the_packages) {
    char listed[32] = "";
    FILE *file = fopen("/sys/devices/system/cpu/cpu0/cache/index3/size", "r");
    if (file) {
        assert_true(fgets(listed, sizeof listed, file) != NULL);
        (void)fclose(file);
    }
    if (!*listed) skip();
    assert_int_equal(fgt1d_system_cache_size(3), 1024 * strtol(listed, NULL, 10));
}

#ifdef FGT1D_OWN_THREADS
TEST(own_threads_follow_the_mask_and_the_environment) {
    fgt1d_cpu_mask all, one = {0};
    if (!fgt1d_read_cpu_mask(&all)) skip();
    int word = 0;
    while (!all.words[word]) word++;
    one.words[word] = all.words[word] & -all.words[word];
    fgt1d_set_cpu_mask(&one);
    unsetenv("OMP_THREAD_LIMIT");
    const char *const ignored[] = {"", "0", "-2", "many", "99999999999999999999"};
    for (size_t i = 0; i < COUNT(ignored); i++) {
        setenv("OMP_NUM_THREADS", ignored[i], 1);
        assert_int_equal(fgt1d_team_size(0, FGT1D_MAX_COUNT), 1);
    }
    assert_int_equal(fgt1d_team_size(7, FGT1D_MAX_COUNT), 7);
    setenv("OMP_THREAD_LIMIT", "3", 1);
    assert_int_equal(fgt1d_team_size(7, FGT1D_MAX_COUNT), 3);
    fgt1d_set_cpu_mask(&all);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(caches_are_known_where_linux_lists_them),
        cmocka_unit_test(the_last_cache_is_one_cores_and_not_the_packages),
#ifdef FGT1D_OWN_THREADS
        cmocka_unit_test(own_threads_follow_the_mask_and_the_environment),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
