/* CPU quotas, from the control-group trees in cgroups/. */
#include "check.h"
#include "runtime/quota.h"

#include <unistd.h>

static int quota_for(const char *membership, const char *mount) {
    char path[] = "/tmp/fgt1d-cgroup-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, membership, strlen(membership)), strlen(membership));
    close(file);
    int quota = fgt1d_read_cpu_quota(path, mount);
    unlink(path);
    return quota;
}

TEST(the_tightest_limit_of_the_lineage_counts) {
    assert_int_equal(quota_for("0::/slice/job\n", "runtime/cgroups/v2"), 4);
    assert_int_equal(quota_for("0::/\n", "runtime/cgroups/v2/slice/job"), 8);
    assert_int_equal(quota_for("0::/path/on/the/host\n", "runtime/cgroups/v2/slice"), 4);
    assert_int_equal(quota_for("5:cpuset:/\n4:cpu,cpuacct:/job\n0::/\n", "runtime/cgroups/v1"), 3);
}

TEST(no_limit_is_zero) {
    assert_int_equal(quota_for("0::/free\n", "runtime/cgroups/v2"), 0);
    assert_int_equal(quota_for("4:cpu:/\n3:cpuset:/job\n", "runtime/cgroups/v1"), 0);
    assert_int_equal(quota_for("nonsense\n", "runtime/cgroups/v1"), 0);
    assert_int_equal(fgt1d_read_cpu_quota("runtime/cgroups/absent", "runtime/cgroups/v2"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_limit_of_the_lineage_counts),
        cmocka_unit_test(no_limit_is_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
