/* The sizes of this machine's data caches. */
#ifndef FGT1D_RUNTIME_CACHES_H
#define FGT1D_RUNTIME_CACHES_H

/* In bytes. The first two belong to one core. */
typedef struct fgt1d_caches {
    double first, second, last;
} fgt1d_caches;

/* Read once. Where the system does not tell, they are those of a common server. */
fgt1d_caches fgt1d_cache_sizes(void);

#endif
