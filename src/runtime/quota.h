/* The CPU time that Linux control groups allow. OpenMP does not look at it, and threads beyond it
 * are throttled while the others wait for them. */
#ifndef FGT1D_RUNTIME_QUOTA_H
#define FGT1D_RUNTIME_QUOTA_H

/* In CPUs, rounded up; 0 without a limit. Read once. */
int fgt1d_cpu_quota(void);

/* The same from a file like /proc/self/cgroup and a tree like /sys/fs/cgroup. */
int fgt1d_read_cpu_quota(const char *membership_file, const char *mount);

#endif
