/* A window that slides over a file or pipe, decoded to UTF-8 on request. */
#ifndef FGT1D_INPUT_BYTE_STREAM_H
#define FGT1D_INPUT_BYTE_STREAM_H

#include "input/byte_source.h"

#include <iconv.h>

enum {
    STREAM_WINDOW_BYTES = 4 * INPUT_MAX_LINE_BYTES,
    STREAM_MARGIN = 64 /* readable bytes on each side of the window */
};

typedef struct {
    const char *name;       /* for messages */
    const char *next, *end; /* the unread bytes; readers advance next */
    bool finished;          /* nothing follows end */

    byte_source source;
    char *window;
    const char *encoding; /* NULL unless decoding */
    iconv_t decoder;
    char *undecoded;
    size_t n_undecoded;
} byte_stream;

/* Fills the window. The stream needs stream_close whether or not this succeeds. */
bool stream_open(byte_stream *stream, const input_request *request, bool may_be_raw);
void stream_close(byte_stream *stream);

/* Decodes everything from next onwards. At most once for a stream. */
bool stream_decode(byte_stream *stream, const char *encoding);

/* Tops the window up, which invalidates pointers into it. */
bool stream_refill(byte_stream *stream);

bool stream_starts_with(const byte_stream *stream, const char *bytes, size_t count);

static inline size_t stream_available(const byte_stream *stream) {
    return (size_t)(stream->end - stream->next);
}

/* Makes count bytes available, or all that remain. count is at most twice the longest line. */
static inline bool stream_want(byte_stream *stream, size_t count) {
    return stream_available(stream) >= count || stream->finished || stream_refill(stream);
}

#endif
