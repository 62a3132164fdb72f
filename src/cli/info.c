#include "commands.h"
#include "input/message.h"
#include "output.h"
#include "runtime/openmp.h"

#include <fgt1d/fgt1d.h>

static void print_topology(const fgt1d_system_info *info) {
    if (!info->hwloc_version) {
        puts("hwloc: not in this build (threads are not pinned)");
        return;
    }
    printf("hwloc: %s\n", info->hwloc_version);
    printf("topology: %d package%s, %d NUMA node%s, %d core%s, %d hardware thread%s\n",
           info->packages, plural(info->packages), info->numa_nodes, plural(info->numa_nodes),
           info->cores, plural(info->cores), info->hardware_threads,
           plural(info->hardware_threads));
}

int run_info(int argc, char **argv) {
    if (argc > 0) {
        print_message("info takes no arguments, but got \"%s\"", argv[0]);
        return STATUS_USAGE;
    }
    fgt1d_system_info info = FGT1D_SYSTEM_INFO_INIT;
    if (fgt1d_system_describe(&info) != FGT1D_OK) {
        print_message("%s", fgt1d_last_error()->message);
        return STATUS_FAILED;
    }
    printf("version: %s\n", fgt1d_version());
    printf("instruction set: %s\n", info.isa);
    printf("built for: %s\n", info.built_isas);
    printf("threads: %d\n", info.threads);
    if (fgt1d_instead_of_openmp())
        printf("OpenMP: not in this build (%s)\n", fgt1d_instead_of_openmp());
    if (info.cpu_quota > 0)
        printf("CPU quota: %d\n", info.cpu_quota);
    else
        puts("CPU quota: none");
    print_topology(&info);
    return flush_standard_output() ? STATUS_OK : STATUS_FAILED;
}
