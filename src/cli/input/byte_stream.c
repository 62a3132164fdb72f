#include "input/byte_stream.h"

#include "input/encoding.h"
#include "input/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Tops up a buffer of STREAM_WINDOW_BYTES that already holds *count. */
static bool read_into(byte_stream *stream, char *buffer, size_t *count) {
    if (feof(stream->file)) return true;
    size_t added = fread(buffer + *count, 1, STREAM_WINDOW_BYTES - *count, stream->file);
    if (ferror(stream->file)) return FAIL("cannot read %s: %s", stream->name, strerror(errno));
    *count += added;
    stream->bytes_read += (int64_t)added;
    /* The file is growing, or is one that states no size. */
    if (stream->bytes_read > stream->bytes_total) stream->bytes_total = -1;
    if (stream->progress && added > 0) stream->progress(stream->bytes_read, stream->bytes_total);
    return true;
}

static bool decode_into_window(byte_stream *stream, size_t *count) {
    while (!stream->finished) {
        if (!read_into(stream, stream->undecoded, &stream->n_undecoded)) return false;
        char *from = stream->undecoded, *to = stream->window + *count;
        size_t room = STREAM_WINDOW_BYTES - *count;
        bool stopped = iconv(stream->decoder, &from, &stream->n_undecoded, &to, &room) == SIZE_MAX;
        int cause = stopped ? errno : 0;
        memmove(stream->undecoded, from, stream->n_undecoded);
        *count = STREAM_WINDOW_BYTES - room;
        if (cause == E2BIG) break;
        if (cause == EILSEQ) return FAIL("%s is not valid %s", stream->name, stream->encoding);
        stream->finished = feof(stream->file);
        if (stream->finished && stopped)
            return FAIL("%s ends in the middle of a %s character", stream->name, stream->encoding);
    }
    return true;
}

bool stream_refill(byte_stream *stream) {
    size_t count = stream_available(stream);
    memmove(stream->window, stream->next, count);
    bool ok = stream->encoding ? decode_into_window(stream, &count)
                               : read_into(stream, stream->window, &count);
    if (!stream->encoding) stream->finished = feof(stream->file);
    stream->next = stream->window;
    stream->end = stream->window + count;
    return ok;
}

static int64_t bytes_left_in(FILE *file) {
    struct stat status;
    bool regular = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
    return regular ? status.st_size - ftello(file) : -1;
}

bool stream_open(byte_stream *stream, const char *path, void (*progress)(int64_t, int64_t)) {
    bool piped = strcmp(path, "-") == 0;
    *stream = (byte_stream){.name = piped ? "standard input" : path, .progress = progress};
    stream->file = piped ? stdin : fopen(path, "rb");
    if (!stream->file) return FAIL("cannot open %s: %s", path, strerror(errno));
    stream->bytes_total = bytes_left_in(stream->file);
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
    if (stream->file && stream->file != stdin) fclose(stream->file);
    if (stream->encoding) iconv_close(stream->decoder);
    if (stream->window) free(stream->window - STREAM_MARGIN);
    free(stream->undecoded);
}
