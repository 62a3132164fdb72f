/* The header of NumPy's .npy format, versions 1 to 3. */
#ifndef FGT1D_INPUT_NPY_HEADER_H
#define FGT1D_INPUT_NPY_HEADER_H

#include "input/byte_stream.h"

#include <stdint.h>

#define NPY_MAGIC "\x93NUMPY"

typedef struct {
    char kind; /* 'f', 'i', 'u' or 'b' */
    size_t item_bytes;
    bool big_endian, column_major;
    int64_t rows;
    int width;
} array_shape;

/* Leaves the stream at the first element. */
bool read_npy_header(byte_stream *stream, array_shape *shape);

/* An unsigned integer of up to eight bytes. */
static inline uint64_t load_bits(const char *bytes, size_t count, bool big_endian) {
    uint64_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits = bits << 8 | (unsigned char)bytes[big_endian ? i : count - 1 - i];
    return bits;
}

#endif
