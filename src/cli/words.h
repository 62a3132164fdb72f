/* Sorts the words of a command line into its flags and its FILE. */
#ifndef FGT1D_CLI_WORDS_H
#define FGT1D_CLI_WORDS_H

#include "flag_values.h"

/* Returns the place in line for the flag of this name, dashes included, or NULL if it is unknown.
 */
typedef flag *flag_finder(void *line, const char *name, bool *takes_value);

/* path is NULL for a command that reads no file. Returns false after describing the wrong usage. */
bool collect_words(int argc, char **argv, flag_finder *find_flag, void *line, const char **path);

#endif
