/* The values that flags take. A function that returns false has said why. */
#ifndef FGT1D_CLI_FLAG_VALUES_H
#define FGT1D_CLI_FLAG_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name; /* with its dashes */
    const char *value;
} flag;

bool parse_real(flag given, double *value);
bool parse_positive(flag given, double *value);
bool parse_integer(flag given, int64_t least, int64_t most, int64_t *value);
bool parse_delimiter(flag given, char *delimiter);
bool check_encoding(flag given);

/* Counts those in a list with commas, and stores them unless values is NULL. */
bool parse_probabilities(flag given, double *values, size_t *count);

/* "none" gives NULL. */
bool parse_time_format(flag given, const char **format);

/* Whether the value is a number and then letters, and so is meant for parse_duration. */
bool has_unit(flag given);
bool parse_duration(flag given, double *seconds);

/* LO:HI, as numbers, durations or times: ISO 8601, or in time_format unless that is NULL. A bound
 * that is left out is infinite. */
bool parse_range(flag given, const char *time_format, double *low, double *high);
bool parse_bounds(flag given, const char *time_format, double *low, double *high);

/* Returns the value's index in names, which end with NULL, or -1 after listing them. */
int parse_choice(flag given, const char *const *names);

/* Sets *value to the number, or else to 0 and *choice to the index. */
bool parse_positive_or_choice(flag given, const char *const *names, double *value, int *choice);

#endif
