/* Tells a file's format from its name and first bytes. */
#ifndef FGT1D_INPUT_FORMATS_H
#define FGT1D_INPUT_FORMATS_H

#include "input/byte_stream.h"

/* Whether the name or the request says raw float64, and the name does not say gzip. */
bool may_be_raw(const input_request *request);

/* Fails, saying how to convert it, on a format that no reader takes. */
bool choose_format(const input_request *request, const byte_stream *stream, input_format *format);

/* Fails, with the best guess at what it is, if decoded text turns out to be binary. */
bool check_is_text(const input_request *request, const byte_stream *stream);

#endif
