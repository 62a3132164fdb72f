#include "ranks/peers.h"

#include <stdio.h>
#include <string.h>

fgt1d_status fgt1d_peers_open(fgt1d_peers *peers, const fgt1d_link *link) {
    if (!link) return fail_null("link");
    if (link->size != sizeof *link)
        return fail(FGT1D_ERROR_OPTION, "link", "has a bad size: set it to sizeof(fgt1d_link)");
    if (!link->maximum || !link->gather || !link->swap)
        return fail(FGT1D_ERROR_NULL, "link", "lacks a function");
    if (link->rank < 0 || link->rank >= link->ranks || link->ranks > 1 << 29)
        return fail(FGT1D_ERROR_OPTION, "link", "needs 0 <= rank < ranks <= 2^29");
    *peers = (fgt1d_peers){.link = *link};
    return FGT1D_OK;
}

static fgt1d_status account(fgt1d_peers *peers, fgt1d_status status, int64_t sent,
                            int64_t received) {
    if (status && fgt1d_last_error()->status != status) (void)fail(status, "link", "failed");
    peers->bytes_sent += sent;
    peers->bytes_received += received;
    return peers->status = status;
}

static fgt1d_status take_maximum(fgt1d_peers *peers, int64_t *words, int count) {
    if (peers->status || peers->link.ranks == 1) return peers->status;
    int64_t bytes = count * (int64_t)sizeof *words;
    return account(peers, peers->link.maximum(peers->link.context, words, count), bytes, bytes);
}

fgt1d_status fgt1d_broadcast(fgt1d_peers *peers, int root, int64_t *words, int count) {
    for (int i = 0; peers->link.rank != root && i < count; i++) words[i] = INT64_MIN;
    return take_maximum(peers, words, count);
}

typedef struct {
    int64_t status, index;
    char argument[ARGUMENT_BYTES], message[MESSAGE_BYTES];
} written_error;

static fgt1d_status share_error(fgt1d_peers *peers, int rank) {
    union {
        written_error error;
        int64_t words[sizeof(written_error) / sizeof(int64_t)];
    } shared = {.words = {0}};
    written_error *error = &shared.error;
    if (peers->link.rank == rank) {
        const fgt1d_error *own = fgt1d_last_error();
        error->status = own->status;
        error->index = own->index;
        (void)snprintf(error->argument, ARGUMENT_BYTES, "%s", own->argument);
        (void)snprintf(error->message, MESSAGE_BYTES, "rank %d: %.170s", rank, own->message);
    }
    if (fgt1d_broadcast(peers, rank, shared.words, sizeof shared / sizeof(int64_t)))
        return peers->status;
    return peers->status = fgt1d_set_last_error(&(fgt1d_error){
               (fgt1d_status)error->status, error->argument, error->index, error->message});
}

fgt1d_status fgt1d_agree_on(fgt1d_peers *peers, fgt1d_status status, int64_t *numbers, int count) {
    /* Always as many, since a rank that has failed does not know which agreement it joins. */
    int64_t words[1 + MOST_AGREED] = {status ? peers->link.ranks - peers->link.rank : 0};
    for (int i = 0; i < count; i++) words[1 + i] = numbers[i];
    if (take_maximum(peers, words, 1 + MOST_AGREED)) return peers->status;
    for (int i = 0; i < count; i++) numbers[i] = words[1 + i];
    return words[0] ? share_error(peers, peers->link.ranks - (int)words[0]) : FGT1D_OK;
}

fgt1d_status fgt1d_gather(fgt1d_peers *peers, const void *mine, size_t bytes, void *all) {
    if (peers->status) return peers->status;
    if (peers->link.ranks == 1) {
        memcpy(all, mine, bytes);
        return FGT1D_OK;
    }
    return account(peers, peers->link.gather(peers->link.context, mine, (int)bytes, all),
                   (int64_t)bytes, (int64_t)bytes * (peers->link.ranks - 1));
}

fgt1d_status fgt1d_swap(fgt1d_peers *peers, int to, const void *out, int64_t n_out, int from,
                        void *in, int64_t n_in) {
    if (peers->status || (n_out == 0 && n_in == 0)) return peers->status;
    if (to == peers->link.rank && from == to) {
        memcpy(in, out, (size_t)n_out * 8);
        return FGT1D_OK;
    }
    return account(peers,
                   peers->link.swap(peers->link.context, to, out, 8 * n_out, from, in, 8 * n_in),
                   8 * n_out, 8 * n_in);
}

fgt1d_status fgt1d_double_recursively(fgt1d_peers *peers, fgt1d_trade *trade, void *context) {
    int rank = peers->link.rank, ranks = peers->link.ranks, paired = 1;
    while (2 * paired <= ranks) paired *= 2;
    if (rank >= paired) {
        trade(context, rank - paired, NOBODY, false);
        trade(context, NOBODY, rank - paired, true);
        return peers->status;
    }
    if (rank + paired < ranks) trade(context, NOBODY, rank + paired, false);
    for (int bit = 1; bit < paired; bit *= 2) trade(context, rank ^ bit, rank ^ bit, false);
    if (rank + paired < ranks) trade(context, rank + paired, NOBODY, false);
    return peers->status;
}
