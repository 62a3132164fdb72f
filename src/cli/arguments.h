/* The arguments of `fgt1d transform`, `kde`, `smooth` and `bandwidth`. */
#ifndef FGT1D_CLI_ARGUMENTS_H
#define FGT1D_CLI_ARGUMENTS_H

#include "flags.h"
#include "input/input.h"
#include "interval.h"

#include <fgt1d/stats.h>

typedef enum { GRID_DEFAULT, GRID_GIVEN, GRID_AUTO } grid_kind;
typedef enum { WIDTHS_EQUAL, WIDTHS_GIVEN, WIDTHS_ADAPTIVE } width_kind;
typedef enum { GAPS_WARN, GAPS_FIT, GAPS_BLANK } gap_choice;
typedef enum { SUMMARY_NONE, SUMMARY_QUANTILES, SUMMARY_MODES, SUMMARY_HDI } summary_kind;

typedef struct {
    command_id command;
    grid_kind grid;
    width_kind widths;
    bool weighted, has_range, period_has_unit, iso_times;
    input_request sources; /* the positions, then each y or the widths, then any weights */
    input_request targets; /* its path is NULL without --at */
    int64_t grid_points;   /* 0 where the targets are not a grid; the fewest for GRID_AUTO */
    interval range;
    double bandwidth;   /* 0 where the samples decide it */
    flag duration;      /* a --bandwidth or --period that has a unit, and so needs times */
    const char *output; /* NULL for standard output */
    const char *plot;   /* NULL for none */

    /* For transform. The threads, the period and the derivative hold for every command. */
    double delta;
    fgt1d_options options;
    const char *sum; /* the path of the user's own modes, or NULL */

    /* For the others. */
    fgt1d_stats_options stats;
    fgt1d_rule rule;
    fgt1d_quantity quantity;
    int degree, n_responses;
    gap_choice gaps;
    bool leave_one_out, with_errors;
    summary_kind summary; /* what kde prints in place of its curve */
    flag quantiles;       /* checked */
    double hdi_mass;
} arguments;

/* Reads no file. Returns false after describing the wrong usage. */
bool parse_arguments(command_id command, int argc, char **argv, arguments *parsed);

#endif
