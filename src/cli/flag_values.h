/* The values that flags take. A function that returns false has said why. */
#ifndef FGT1D_CLI_FLAG_VALUES_H
#define FGT1D_CLI_FLAG_VALUES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name; /* with its dashes */
    const char *value;
} flag;

bool parse_real(flag given, double *value);
bool parse_positive(flag given, double *value);
bool parse_integer(flag given, int64_t least, int64_t most, int64_t *value);
bool parse_range(flag given, double *low, double *high);
bool parse_delimiter(flag given, char *delimiter);
bool check_encoding(flag given);

/* Returns the value's index in names, which end with NULL, or -1 after listing them. */
int parse_choice(flag given, const char *const *names);

#endif
