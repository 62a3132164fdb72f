/* Delimits one-column text, where finding line feeds one by one would take most of the time. */
#include "input/quick_line.h"
#include "input/sixteen.h"

enum { CHUNK = 64 };
_Static_assert((int)STREAM_MARGIN >= (int)CHUNK, "loads reach past the text");

/* Bit i is set if chunk[i] is a line feed. Notes quotes, and CRs that no line feed follows. */
static inline uint64_t find_feeds(const char *chunk, sixteen *unusual) {
    uint64_t feeds = 0;
    for (int i = 0; i < CHUNK; i += 16) {
        sixteen bytes = load_sixteen(chunk + i);
        feeds |= (uint64_t)top_bits((sixteen)(bytes == '\n')) << i;
        *unusual |=
            (sixteen)((bytes == '"') | ((bytes == '\r') & (load_sixteen(chunk + i + 1) != '\n')));
    }
    return feeds;
}

bool delimit_lone_cells(const char *text, const char *stop, line_batch *batch) {
    const char *feeds[BATCH_LINES + CHUNK + 4], *chunk = text;
    sixteen unusual = {0};
    int found = 0;
    for (; found < BATCH_LINES && (found == 0 || feeds[found - 1] + 1 < stop); chunk += CHUNK) {
        uint64_t bits = find_feeds(chunk, &unusual);
        /* Four at a time, whether or not there are so many, since their count is unpredictable. */
        do {
            for (int i = 0; i < 4; i++, bits &= bits - 1) {
                feeds[found] = chunk + (unsigned)__builtin_ctzll(bits | UINT64_C(1) << 63);
                found += bits != 0;
            }
        } while (bits);
    }
    if (top_bits(unusual) || chunk - text > INPUT_MAX_LINE_BYTES) return false;

    int line = 0;
    for (; line < found && line < BATCH_LINES && text < stop; text = feeds[line++] + 1) {
        batch->starts[line] = text;
        while (*text == ' ') text++;
        const char *end = feeds[line] - (feeds[line][-1] == '\r' && feeds[line] > text);
        batch->cells[0][line] = (cell){text, (size_t)(end - text), false};
    }
    batch->starts[line] = text;
    batch->count = line;
    return true;
}
