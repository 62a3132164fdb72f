/* The elements of a binary array, as doubles. */
#ifndef FGT1D_INPUT_ELEMENTS_H
#define FGT1D_INPUT_ELEMENTS_H

#include "input/npy_header.h"

/* Converts count elements that lie step bytes apart. */
void load_elements(array_shape shape, const char *bytes, size_t step, size_t count, double *values);

/* The value as an array of this type would hold it, if that is a type of floats. */
double as_element(array_shape shape, double value);

#endif
