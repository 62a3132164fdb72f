/* Prints a constant, or a field's name, type, offset and bits, as mirror_lines.f90 does. */
#ifndef FGT1D_TESTS_MIRROR_H
#define FGT1D_TESTS_MIRROR_H

#include <fgt1d/density.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void show_number(const char *name, int64_t value) {
    printf("%s %" PRId64 "\n", name, value);
}

static void show_field(const char *name, const char *type, const void *whole, const void *field,
                       size_t size) {
    int64_t bits = 0;
    if (size == sizeof(int32_t))
        bits = *(const int32_t *)field;
    else
        memcpy(&bits, field, sizeof bits);
    printf("  %s %s*%zu at %td = %" PRId64 "\n", name, type, size,
           (const char *)field - (const char *)whole, bits);
}

/* clang-format off */
#define TYPE_OF(field) \
    _Generic(field, double: "real", int: "integer", unsigned: "integer", int64_t: "integer", \
             uint64_t: "integer", default: "pointer")
/* clang-format on */

#define SHOW_FIELD(s, field) show_field(#field, TYPE_OF(s.field), &s, &s.field, sizeof s.field)

#endif
