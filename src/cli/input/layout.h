/* Works out a text file's delimiter, its header and where its data starts. */
#ifndef FGT1D_INPUT_LAYOUT_H
#define FGT1D_INPUT_LAYOUT_H

#include "input/table_start.h"

/* Leaves the sample of the chosen delimiter in seen. Fails where two readings are plausible. */
bool detect_layout(const reading *file, record *scratch, sample *seen, layout *found);

#endif
