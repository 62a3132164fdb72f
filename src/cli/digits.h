/* A double in the fewest digits that read back as it. */
#ifndef FGT1D_CLI_DIGITS_H
#define FGT1D_CLI_DIGITS_H

/* The room that a number needs, scratch and a final character included. */
enum { DIGITS_SIZE = 48 };

/* Lays the digits out as %.17g does, and returns their end, where it has put a '\0'.
 * Several threads may call it at once. */
char *spell_shortest(char *text, double value);

#endif
