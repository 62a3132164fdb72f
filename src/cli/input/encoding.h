/* Character encodings. Digits and delimiters are the same in UTF-8 and every Windows code page,
 * so those files are read as bytes and only the text shown to a person is decoded. */
#ifndef FGT1D_INPUT_ENCODING_H
#define FGT1D_INPUT_ENCODING_H

#include <iconv.h>
#include <stdbool.h>
#include <stddef.h>

/* Opens a conversion to UTF-8, silently. */
bool open_decoder(const char *encoding, iconv_t *decoder);

/* The name of the UTF-16 or UTF-32 form that a file starts in; NULL for anything else. */
const char *detect_wide_encoding(const char *bytes, size_t count);

bool is_utf8(const char *text, size_t length);

/* Copies whole characters while they fit, taking text that is not UTF-8 as Windows-1252. */
void copy_as_utf8(char *copy, size_t size, const char *text, size_t length);

/* Compares UTF-8, ignoring the case of Western European, Greek and Cyrillic letters. */
bool equal_ignoring_case(const char *a, const char *b);

#endif
