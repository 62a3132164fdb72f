/* The command line's words for the library's enumerations, indexed by value and ended by NULL. */
#ifndef FGT1D_CLI_OPTION_NAMES_H
#define FGT1D_CLI_OPTION_NAMES_H

#include <stddef.h>

static const char *const method_names[] = {"auto", "sorted", "binned", "direct", NULL};
static const char *const schedule_names[] = {"auto", "modes", "blocks", NULL};
static const char *const pinning_names[] = {"auto", "none", "spread", "close", NULL};

#endif
