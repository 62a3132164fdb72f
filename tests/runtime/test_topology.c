/* Unusual machines, as hwloc finds them in a made-up /sys. The argument names one. */
#include "check.h"
#include "runtime/placement.h"

#include <ftw.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BIG_CORES = 8, SMALL_CORES = 8, CPUS = 2 * BIG_CORES + SMALL_CORES };

static char root[] = "/tmp/fgt1d-topology-XXXXXX";

static void write_mask(const char *format, int number, unsigned mask) {
    char name[128], path[256];
    (void)snprintf(name, sizeof name, format, number);
    (void)snprintf(path, sizeof path, "%s/sys/devices/system/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        (void)mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fprintf(file, "%08x\n", mask) > 0 && fclose(file) == 0);
}

static int core_of(int cpu) { return cpu < 2 * BIG_CORES ? cpu / 2 : cpu - BIG_CORES; }

/* One package of two-thread and one-thread cores. If inconsistent, a die ends within a core. */
static void make_machine(bool inconsistent) {
    assert_non_null(mkdtemp(root));
    unsigned all = (1U << CPUS) - 1, first_die = inconsistent ? 7 : all;
    for (int cpu = 0; cpu < CPUS; cpu++) {
        unsigned own = 1U << cpu;
        write_mask("cpu/cpu%d/topology/core_cpus", cpu,
                   cpu < 2 * BIG_CORES ? 3U << (cpu & ~1) : own);
        write_mask("cpu/cpu%d/topology/die_cpus", cpu,
                   own & first_die ? first_die : all & ~first_die);
        write_mask("cpu/cpu%d/topology/package_cpus", cpu, all);
    }
    assert_int_equal(setenv("HWLOC_FSROOT", root, 1), 0);
    assert_int_equal(setenv("HWLOC_COMPONENTS", "linux,stop", 1), 0);
    assert_int_equal(unsetenv("HWLOC_HIDE_ERRORS"), 0);
}

static void assert_workers_per_core(int threads, fgt1d_pinning pinning, int on_big, int on_small) {
    const fgt1d_placement *placement = fgt1d_place_team(threads, pinning);
    assert_non_null(placement);
    for (int cpu = 0; cpu < CPUS; cpu++) {
        int workers = 0;
        for (int w = 0; w < threads; w++) {
            fgt1d_cpu_mask place = fgt1d_worker_place(placement, w);
            workers += has_cpu(&place, cpu);
        }
        assert_int_equal(workers, core_of(cpu) < BIG_CORES ? on_big : on_small);
    }
}

TEST(a_hybrid_cpu_gets_one_worker_to_a_hardware_thread) {
    make_machine(false);
    for (fgt1d_pinning pinning = FGT1D_PINNING_AUTO; pinning <= FGT1D_PINNING_CLOSE; pinning++) {
        if (pinning == FGT1D_PINNING_NONE) continue;
        assert_workers_per_core(16, pinning, 1, 1);
        assert_workers_per_core(24, pinning, 2, 1);
        assert_workers_per_core(48, pinning, 4, 2);
    }
    assert_null(fgt1d_place_team(20, FGT1D_PINNING_AUTO));
}

static long bytes_printed_by_loading(void) {
    FILE *capture = tmpfile();
    assert_non_null(capture);
    int original = dup(STDERR_FILENO);
    assert_true(original >= 0 && dup2(fileno(capture), STDERR_FILENO) >= 0);
    fgt1d_system_info info = FGT1D_SYSTEM_INFO_INIT;
    fgt1d_status status = fgt1d_system_describe(&info);
    assert_true(dup2(original, STDERR_FILENO) >= 0 && close(original) == 0);
    assert_true(status == FGT1D_OK && info.hardware_threads == CPUS);
    long bytes = lseek(fileno(capture), 0, SEEK_END);
    assert_int_equal(fclose(capture), 0);
    return bytes;
}

TEST(the_user_may_hide_the_banner) {
    make_machine(true);
    assert_int_equal(setenv("HWLOC_HIDE_ERRORS", "2", 1), 0);
    assert_int_equal(bytes_printed_by_loading(), 0);
}

TEST(the_user_may_ask_for_the_banner) {
    make_machine(true);
    assert_int_equal(setenv("HWLOC_HIDE_ERRORS", "0", 1), 0);
    assert_true(bytes_printed_by_loading() > 0);
}

static char **environment_while_loading;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
struct hwloc_topology;
int __real_hwloc_topology_load(struct hwloc_topology *topology);
int __wrap_hwloc_topology_load(struct hwloc_topology *topology);

/* It does what another thread might do at that moment. */
int __wrap_hwloc_topology_load(struct hwloc_topology *topology) {
    environment_while_loading = environ;
    (void)setenv("FGT1D_TEST_VARIABLE", "changed", 1);
    return __real_hwloc_topology_load(topology);
}
/* NOLINTEND(bugprone-reserved-identifier) */

TEST(loading_leaves_the_environment_to_the_host) {
    make_machine(false);
    assert_int_equal(setenv("FGT1D_TEST_VARIABLE", "original", 1), 0);
    char **before = environ;
    assert_int_equal(bytes_printed_by_loading(), 0);
    assert_true(environment_while_loading == before);
    assert_string_equal(getenv("FGT1D_TEST_VARIABLE"), "changed");
    assert_null(getenv("HWLOC_HIDE_ERRORS"));
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *at) {
    (void)status, (void)type, (void)at;
    return remove(path);
}

static int remove_machine(void **state) {
    (void)state;
    return nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

/* A process loads its topology once, so each test needs its own. */
int main(int argc, char **argv) {
    const struct CMUnitTest hybrid[] = {
        cmocka_unit_test(a_hybrid_cpu_gets_one_worker_to_a_hardware_thread)};
    const struct CMUnitTest quiet[] = {cmocka_unit_test(the_user_may_hide_the_banner)};
    const struct CMUnitTest banner[] = {cmocka_unit_test(the_user_may_ask_for_the_banner)};
    const struct CMUnitTest environment[] = {
        cmocka_unit_test(loading_leaves_the_environment_to_the_host)};
    if (argc != 2) return 1;
    if (strcmp(argv[1], "environment") == 0)
        return cmocka_run_group_tests(environment, NULL, remove_machine);
    if (strcmp(argv[1], "hybrid") == 0) return cmocka_run_group_tests(hybrid, NULL, remove_machine);
    if (strcmp(argv[1], "quiet") == 0) return cmocka_run_group_tests(quiet, NULL, remove_machine);
    return cmocka_run_group_tests(banner, NULL, remove_machine);
}
