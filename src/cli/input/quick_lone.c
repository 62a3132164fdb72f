/* Delimits one-column text, where finding line feeds one by one would take most of the time. */
#include "input/quick_line.h"
#include "input/sixteen.h"

enum { MASK_BYTES = 64 }; /* a bit for each in a uint64_t */
_Static_assert((int)STREAM_MARGIN >= (int)MASK_BYTES, "loads reach past the text");

typedef struct {
    sixteen padding; /* spaces and CRs */
    sixteen unusual; /* quotes, and CRs that no line feed follows */
} sightings;

/* Bit i is set if next[i] is a line feed. */
static inline uint64_t find_feeds(const char *next, sightings *seen) {
    uint64_t feeds = 0;
    for (int i = 0; i < MASK_BYTES; i += 16) {
        sixteen bytes = load_sixteen(next + i), returns = (sixteen)(bytes == '\r');
        feeds |= (uint64_t)top_bits((sixteen)(bytes == '\n')) << i;
        seen->padding |= returns | (sixteen)(bytes == ' ');
        seen->unusual |=
            (sixteen)(bytes == '"') | (returns & (sixteen)(load_sixteen(next + i + 1) != '\n'));
    }
    return feeds;
}

static inline void trim_line(cell *line) {
    if (line->length > 0 && line->text[line->length - 1] == '\r') line->length--;
    for (; *line->text == ' '; line->text++) line->length--;
}

bool delimit_lone_cells(const char *text, const char *stop, line_batch *batch) {
    const char *feeds[BATCH_LINES + MASK_BYTES + 4], *next = text;
    sightings seen = {{0}, {0}};
    int found = 0;
    for (; found < BATCH_LINES && (found == 0 || feeds[found - 1] + 1 < stop); next += MASK_BYTES) {
        uint64_t bits = find_feeds(next, &seen);
        /* Four at a time, whether or not there are so many, since their count is unpredictable. */
        do {
            for (int i = 0; i < 4; i++, bits &= bits - 1) {
                feeds[found] = next + (unsigned)__builtin_ctzll(bits | UINT64_C(1) << 63);
                found += bits != 0;
            }
        } while (bits);
    }
    if (top_bits(seen.unusual) || next - text > INPUT_MAX_LINE_BYTES) return false;

    int count = found < BATCH_LINES ? found : BATCH_LINES;
    while (count > 1 && feeds[count - 2] + 1 >= stop) count--;
    cell *cells = batch->cells[0];
    for (int i = 0; i < count; text = feeds[i++] + 1) {
        batch->starts[i] = text;
        cells[i] = (cell){text, (size_t)(feeds[i] - text), false};
    }
    for (int i = 0; top_bits(seen.padding) && i < count; i++) trim_line(&cells[i]);
    batch->starts[count] = text;
    batch->count = count;
    return true;
}
