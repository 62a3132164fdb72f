/* The other ranks of one call. A failure is shared by the next agreement, which a rank that has
 * failed goes straight on to. Once there is one, nothing more is sent. */
#ifndef FGT1D_RANKS_PEERS_H
#define FGT1D_RANKS_PEERS_H

#include "base/error.h"

#include <fgt1d/ranks.h>

#include <stdbool.h>

typedef struct fgt1d_peers {
    fgt1d_link link;
    fgt1d_status status; /* of a failure that all ranks know, or of the link */
    int64_t bytes_sent, bytes_received;
} fgt1d_peers;

fgt1d_status fgt1d_peers_open(fgt1d_peers *peers, const fgt1d_link *link);

static inline fgt1d_status fail_to_match(const char *argument) {
    return fail(FGT1D_ERROR_OPTION, argument, "must be the same as on rank 0");
}

/* These return peers->status. */

enum { MOST_AGREED = 4 };

/* Shares this rank's status, and replaces so many numbers by their largest on any rank. */
fgt1d_status fgt1d_agree_on(fgt1d_peers *peers, fgt1d_status status, int64_t *numbers, int count);

static inline fgt1d_status agree(fgt1d_peers *peers, fgt1d_status status) {
    return fgt1d_agree_on(peers, status, NULL, 0);
}

static inline fgt1d_status agree_allocated(fgt1d_peers *peers, bool allocated) {
    fgt1d_status status = agree(peers, allocated ? FGT1D_OK : fail_memory());
    return status || allocated ? status : FGT1D_ERROR_MEMORY;
}

fgt1d_status fgt1d_broadcast(fgt1d_peers *peers, int root, int64_t *words, int count);
fgt1d_status fgt1d_gather(fgt1d_peers *peers, const void *mine, size_t bytes, void *all);

/* Counts are of 8-byte words. Both ranks may be this one. */
fgt1d_status fgt1d_swap(fgt1d_peers *peers, int to, const void *out, int64_t n_out, int from,
                        void *in, int64_t n_in);

enum { NOBODY = -1 };

/* Sends all that this rank has to one, and adds to it, or replaces it by, what another has. */
typedef void fgt1d_trade(void *context, int to, int from, bool replace);

/* Leaves every rank with the sum over all. In round b, ranks that differ in bit b trade. Those
 * beyond the largest power of two hand theirs in first, and get the sum last. */
fgt1d_status fgt1d_double_recursively(fgt1d_peers *peers, fgt1d_trade *trade, void *context);

#endif
