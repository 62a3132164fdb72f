#include "input/message.h"

#include <stdarg.h>
#include <stdio.h>

void print_message(const char *format, ...) {
    char text[8192];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): va_start is missed in multi-file runs */
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    /* Messages quote files, whose control characters must not steer the terminal. */
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0) c[0] = c[1] = '?';
        if (*c < ' ' || *c == 0x7F) *c = *c == '\t' ? ' ' : '?';
    }
    fprintf(stderr, "fgt1d: %s\n", text);
}
