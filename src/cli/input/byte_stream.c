#include "input/byte_stream.h"

#include "input/encoding.h"
#include "input/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool decode_into_window(byte_stream *stream, size_t *count) {
    while (!stream->finished) {
        if (!source_fill(&stream->source, stream->undecoded, STREAM_WINDOW_BYTES,
                         &stream->n_undecoded))
            return false;
        char *from = stream->undecoded, *to = stream->window + *count;
        size_t room = STREAM_WINDOW_BYTES - *count;
        bool stopped = iconv(stream->decoder, &from, &stream->n_undecoded, &to, &room) == SIZE_MAX;
        int cause = stopped ? errno : 0;
        memmove(stream->undecoded, from, stream->n_undecoded);
        *count = STREAM_WINDOW_BYTES - room;
        if (cause == E2BIG) break;
        if (cause == EILSEQ) return FAIL("%s is not valid %s", stream->name, stream->encoding);
        stream->finished = stream->source.finished;
        if (stream->finished && stopped)
            return FAIL("%s ends in the middle of a %s character", stream->name, stream->encoding);
    }
    return true;
}

bool stream_refill(byte_stream *stream) {
    size_t count = stream_available(stream);
    memmove(stream->window, stream->next, count);
    bool ok = stream->encoding
                  ? decode_into_window(stream, &count)
                  : source_fill(&stream->source, stream->window, STREAM_WINDOW_BYTES, &count);
    if (!stream->encoding) stream->finished = stream->source.finished;
    stream->next = stream->window;
    stream->end = stream->window + count;
    return ok;
}

bool stream_open(byte_stream *stream, const input_request *request, bool may_be_raw) {
    *stream = (byte_stream){0};
    if (!source_open(&stream->source, request, may_be_raw)) return false;
    stream->name = stream->source.name;
    char *block = calloc(STREAM_WINDOW_BYTES + 2 * STREAM_MARGIN, 1);
    if (!block) return FAIL("out of memory");
    stream->next = stream->end = stream->window = block + STREAM_MARGIN;
    return stream_refill(stream);
}

bool stream_decode(byte_stream *stream, const char *encoding) {
    stream->undecoded = malloc(STREAM_WINDOW_BYTES);
    if (!stream->undecoded) return FAIL("out of memory");
    if (!open_decoder(encoding, &stream->decoder))
        return FAIL("%s: this system cannot decode %s", stream->name, encoding);
    stream->encoding = encoding;
    stream->n_undecoded = stream_available(stream);
    memcpy(stream->undecoded, stream->next, stream->n_undecoded);
    stream->next = stream->end;
    stream->finished = false;
    return stream_refill(stream);
}

bool stream_starts_with(const byte_stream *stream, const char *bytes, size_t count) {
    return stream_available(stream) >= count && memcmp(stream->next, bytes, count) == 0;
}

void stream_close(byte_stream *stream) {
    source_close(&stream->source);
    if (stream->encoding) iconv_close(stream->decoder);
    if (stream->window) free(stream->window - STREAM_MARGIN);
    free(stream->undecoded);
}
