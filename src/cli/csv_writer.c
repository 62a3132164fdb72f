#include "csv_writer.h"

#include "input/number.h"

#include <string.h>

static void write_name(FILE *stream, const char *name) {
    /* After an apostrophe, a spreadsheet shows a formula as text instead of running it. */
    bool formula = *name && strchr("=+-@\t\r\n", *name);
    bool quoted = formula || *name == '#' || strpbrk(name, ",;\"\t\r\n");
    if (quoted) fputc('"', stream);
    if (formula) fputc('\'', stream);
    for (const char *c = name; *c; c++) {
        if (*c == '"') fputc('"', stream);
        bool control = ((unsigned char)*c < ' ' && !strchr("\t\r\n", *c)) || *c == 0x7F;
        fputc(control ? '?' : *c, stream);
    }
    if (quoted) fputc('"', stream);
}

/* Positions were mostly typed with few digits, and should come back looking the same. */
static void format_position(char *text, size_t size, double position) {
    int length = snprintf(text, size, "%.15g", position);
    if (parse_number(text, (size_t)length, '.').value != position)
        snprintf(text, size, "%.17g", position);
}

void write_csv(FILE *stream, const char *position_name, const char *value_name, size_t count,
               const double *positions, const double *values) {
    write_name(stream, position_name);
    fputc(',', stream);
    write_name(stream, value_name);
    fputc('\n', stream);
    for (size_t i = 0; i < count && !ferror(stream); i++) {
        char position[32];
        format_position(position, sizeof position, positions[i]);
        fprintf(stream, "%s,%.17g\n", position, values[i]);
    }
}
