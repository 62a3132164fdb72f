#include "input/repeats.h"

/* The 64-bit hash of Fowler, Noll and Vo (FNV-1a), with a value that no byte has after each cell.
 */
static uint64_t digest(const record *row) {
    const uint64_t prime = UINT64_C(0x100000001b3);
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (const cell *at = row->cells; at < row->cells + row->filled; at++) {
        for (size_t i = 0; i < at->length; i++) hash = (hash ^ (unsigned char)at->text[i]) * prime;
        hash = (hash ^ 0x100) * prime;
    }
    return hash;
}

static uint64_t length_bit(const record *row) { return UINT64_C(1) << row->cells[0].length % 64; }

void remember_line(known_lines *known, const record *row) {
    if (known->count == MOST_REPEATED_LINES) return;
    known->digests[known->count++] = digest(row);
    known->lengths |= length_bit(row);
}

bool is_known_line(const known_lines *known, const record *row) {
    if (!(known->lengths & length_bit(row))) return false;
    uint64_t hash = digest(row);
    for (int i = 0; i < known->count; i++)
        if (known->digests[i] == hash) return true;
    return false;
}
