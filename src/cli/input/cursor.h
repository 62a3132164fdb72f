/* A place in text that has no zero byte at its end. */
#ifndef FGT1D_INPUT_CURSOR_H
#define FGT1D_INPUT_CURSOR_H

#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *next, *end;
} cursor;

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool at_digit(const cursor *at) { return at->next < at->end && is_digit(*at->next); }

/* Each take function returns whether it found its text, and only then moves past it. */
static inline bool take(cursor *at, char c) {
    bool found = at->next < at->end && *at->next == c;
    at->next += found;
    return found;
}

static inline bool take_word(cursor *at, const char *word) {
    size_t length = strlen(word);
    if ((size_t)(at->end - at->next) < length || memcmp(at->next, word, length) != 0) return false;
    at->next += length;
    return true;
}

#endif
