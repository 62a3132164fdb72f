/* All that the library asks of the system beyond POSIX. What a system cannot do is left undone, and
 * what it cannot tell is 0 or false, unless a comment says otherwise. */
#ifndef FGT1D_BASE_SYSTEM_H
#define FGT1D_BASE_SYSTEM_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>
#include <time.h>

/* Good to a few milliseconds, and as cheap to read as the system can make it. */
clockid_t fgt1d_coarse_clock(void);

/* The range starts on a page. */
void fgt1d_advise_huge_pages(void *start, size_t bytes);

/* The bytes of the data cache that one core uses at level 1, 2 or 3. */
long fgt1d_system_cache_size(int level);

enum {
    MAX_CPUS = 8192, /* Linux's largest CONFIG_NR_CPUS on x86-64 */
    CPUS_PER_WORD = CHAR_BIT * sizeof(unsigned long)
};

/* The CPUs that the calling thread may run on, a bit for each. */
typedef struct fgt1d_cpu_mask {
    unsigned long words[MAX_CPUS / CPUS_PER_WORD];
} fgt1d_cpu_mask;

bool fgt1d_read_cpu_mask(fgt1d_cpu_mask *mask);
void fgt1d_set_cpu_mask(const fgt1d_cpu_mask *mask);

static inline bool has_cpu(const fgt1d_cpu_mask *mask, int cpu) {
    return cpu >= 0 && cpu < MAX_CPUS &&
           mask->words[cpu / CPUS_PER_WORD] >> cpu % CPUS_PER_WORD & 1;
}

static inline void add_cpu(fgt1d_cpu_mask *mask, int cpu) {
    if (cpu >= 0 && cpu < MAX_CPUS) mask->words[cpu / CPUS_PER_WORD] |= 1UL << cpu % CPUS_PER_WORD;
}

static inline bool same_cpus(const fgt1d_cpu_mask *a, const fgt1d_cpu_mask *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

/* True if the system cannot tell. */
bool fgt1d_may_have_had_threads(void);

bool fgt1d_forked_without_exec(void);

/* Idle workers outlive a call, so dlclose must not unmap this code or OpenMP's. The shared library
 * is linked that way; this serves a plugin that contains the static one. */
void fgt1d_stay_loaded(void);

/* Of the loaded libraries whose file names start so, the one with this index in the order of
 * loading, or NULL. It then stays loaded. */
void *fgt1d_loaded_library(const char *prefix, int index);

/* To be cast to its true type. */
typedef void fgt1d_any_function(void);
fgt1d_any_function *fgt1d_library_function(void *library, const char *name);

#endif
