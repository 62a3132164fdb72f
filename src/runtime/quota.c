#include "runtime/quota.h"

#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 1024 };

/* Reads up to two leading numbers. One that is absent, or "max", is 0. */
static void read_numbers(const char *directory, const char *name, long long numbers[2]) {
    char path[PATH_SIZE + 32], text[64], *rest;
    numbers[0] = numbers[1] = 0;
    (void)snprintf(path, sizeof path, "%s/%s", directory, name);
    FILE *file = fopen(path, "re");
    if (!file) return;
    if (fgets(text, sizeof text, file)) {
        numbers[0] = strtoll(text, &rest, 10);
        numbers[1] = strtoll(rest, NULL, 10);
    }
    (void)fclose(file);
}

static int group_quota(const char *directory, bool version_2) {
    long long limit[2], period[2];
    read_numbers(directory, version_2 ? "cpu.max" : "cpu.cfs_quota_us", limit);
    if (!version_2) {
        read_numbers(directory, "cpu.cfs_period_us", period);
        limit[1] = period[0];
    }
    if (limit[0] <= 0 || limit[1] <= 0) return 0;
    long long cpus = (limit[0] - 1) / limit[1] + 1;
    return cpus < INT_MAX ? (int)cpus : 0;
}

static int tighter(int a, int b) { return a == 0 || (b != 0 && b < a) ? b : a; }

/* Every ancestor's limit applies. In a container, only the topmost directory may exist. */
static int lineage_quota(const char *mount, const char *group, bool version_2) {
    char directory[PATH_SIZE];
    const char *controller = version_2 ? "" : "/cpu";
    size_t top = strlen(mount) + strlen(controller);
    if (top >= sizeof directory) return 0;
    (void)snprintf(directory, sizeof directory, "%s%s%s", mount, controller, group);
    for (int quota = 0;;) {
        quota = tighter(quota, group_quota(directory, version_2));
        char *slash = strrchr(directory + top, '/');
        if (!slash) return quota;
        *slash = '\0';
    }
}

static bool lists_cpu(char *controllers) {
    char *rest;
    for (char *name = strtok_r(controllers, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
        if (strcmp(name, "cpu") == 0) return true;
    return false;
}

int fgt1d_read_cpu_quota(const char *membership_file, const char *mount) {
    FILE *file = fopen(membership_file, "re");
    if (!file) return 0;
    int quota = 0;
    /* Each line is id:controllers:group, and version 2 names no controller. */
    for (char line[PATH_SIZE]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group) continue;
        *group++ = '\0';
        bool version_2 = *controllers == '\0';
        if (version_2 || lists_cpu(controllers))
            quota = tighter(quota, lineage_quota(mount, group, version_2));
    }
    (void)fclose(file);
    return quota;
}

int fgt1d_cpu_quota(void) {
    static atomic_int known = -1;
    if (known < 0) known = fgt1d_read_cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
    return known;
}
