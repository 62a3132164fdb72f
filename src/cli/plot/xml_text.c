#include "xml_text.h"

#include <stdbool.h>
#include <stdint.h>

enum { REPLACEMENT = 0xFFFD, ELLIPSIS = 0x2026 };

/* Decodes one character of UTF-8. Any that is malformed, or that XML forbids, is REPLACEMENT. */
static uint32_t take_character(const unsigned char **text) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = *(*text)++;
    if (code == '\t' || code == '\n' || code == '\r') return ' ';
    if (code < 0x80) return code < ' ' || code == 0x7F ? REPLACEMENT : code;
    if (code < 0xC0 || code > 0xF4) return REPLACEMENT;
    int more = code < 0xE0 ? 1 : code < 0xF0 ? 2 : 3;
    code &= 0x3Fu >> more;
    for (int i = 0; i < more; i++) {
        if ((**text & 0xC0) != 0x80) return REPLACEMENT;
        code = code << 6 | (*(*text)++ & 0x3Fu);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    bool valid = code >= least[more] && code >= 0xA0 && code <= 0x10FFFF && !surrogate &&
                 code != 0xFFFE && code != 0xFFFF;
    return valid ? code : REPLACEMENT;
}

/* The file is all ASCII, so it means the same under any encoding that a server claims for it. */
static void write_character(FILE *stream, uint32_t code) {
    if (code < 0x80 && code != '<' && code != '>' && code != '&')
        fputc((int)code, stream);
    else
        fprintf(stream, "&#%u;", (unsigned)code);
}

void write_xml_text(FILE *stream, const char *text, int most) {
    const unsigned char *next = (const unsigned char *)text;
    for (int count = 0; *next && count < most; count++)
        write_character(stream, take_character(&next));
    if (*next) write_character(stream, ELLIPSIS);
}
