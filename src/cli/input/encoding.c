#include "input/encoding.h"

#include <stdint.h>
#include <string.h>

bool open_decoder(const char *encoding, iconv_t *decoder) {
    *decoder = iconv_open("UTF-8", encoding);
    return (intptr_t)*decoder != -1;
}

const char *detect_wide_encoding(const char *bytes, size_t count) {
    if (count < 4) return NULL;
    if (memcmp(bytes, "\xff\xfe\0\0", 4) == 0) return "UTF-32LE";
    if (memcmp(bytes, "\0\0\xfe\xff", 4) == 0) return "UTF-32BE";
    if (memcmp(bytes, "\xff\xfe", 2) == 0) return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0) return "UTF-16BE";

    /* With no byte-order mark: a table is mostly ASCII, so every other byte is mostly zero. */
    size_t units = (count < 4096 ? count : 4096) / 2, little = 0, big = 0;
    for (size_t i = 0; i < units; i++) {
        unsigned char first = (unsigned char)bytes[2 * i], second = (unsigned char)bytes[2 * i + 1];
        if (first == 0 && second == 0) return NULL;
        little += second == 0 && first < 0x80;
        big += first == 0 && second < 0x80;
    }
    return 2 * little > units ? "UTF-16LE" : 2 * big > units ? "UTF-16BE" : NULL;
}

static bool continues_character(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

bool is_utf8(const char *text, size_t length) {
    for (size_t i = 0; i < length;) {
        unsigned char first = (unsigned char)text[i++];
        if (first < 0x80) continue;
        if (first < 0xC2 || first > 0xF4) return false;
        for (int more = 1 + (first >= 0xE0) + (first >= 0xF0); more > 0; more--)
            if (i == length || !continues_character(text[i++])) return false;
    }
    return true;
}

static void copy_from_windows_1252(char *copy, size_t size, const char *text, size_t length) {
    iconv_t decoder;
    bool decodable = open_decoder("WINDOWS-1252", &decoder);
    size_t room = size - 1;
    for (size_t i = 0; i < length && room >= 3; i++) {
        char byte = text[i], *from = &byte;
        size_t one = 1;
        if (decodable && iconv(decoder, &from, &one, &copy, &room) != SIZE_MAX) continue;
        *copy++ = (char)((unsigned char)byte < 0x80 ? byte : '?');
        room--;
    }
    *copy = '\0';
    if (decodable) iconv_close(decoder);
}

void copy_as_utf8(char *copy, size_t size, const char *text, size_t length) {
    if (!is_utf8(text, length)) {
        copy_from_windows_1252(copy, size, text, length);
        return;
    }
    if (length >= size)
        for (length = size - 1; length > 0 && continues_character(text[length]);) length--;
    memcpy(copy, text, length);
    copy[length] = '\0';
}

/* Takes one character of up to two bytes, in lower case. Longer ones go by byte, unchanged. */
static unsigned take_folded(const char **text) {
    unsigned code = (unsigned char)*(*text)++;
    if (code >= 0xC2 && code < 0xE0 && continues_character(**text))
        code = (code & 0x1F) << 6 | ((unsigned char)*(*text)++ & 0x3F);
    else if (code >= 0x80)
        return code << 16;
    bool latin = (code >= 'A' && code <= 'Z') || (code >= 0xC0 && code <= 0xDE && code != 0xD7);
    bool greek = code >= 0x391 && code <= 0x3AB, cyrillic = code >= 0x410 && code <= 0x42F;
    if (latin || greek || cyrillic) return code + 0x20;
    return code >= 0x400 && code <= 0x40F ? code + 0x50 : code;
}

bool equal_ignoring_case(const char *a, const char *b) {
    while (*a && *b)
        if (take_folded(&a) != take_folded(&b)) return false;
    return *a == *b;
}
