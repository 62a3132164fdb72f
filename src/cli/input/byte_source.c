#include "input/byte_source.h"

#include "input/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum {
    AHEAD_BYTES = INPUT_MAX_LINE_BYTES / 8, /* 128 KiB, the most that zlib's manual suggests */
    GZIP_WINDOW_BITS = 16 + MAX_WBITS       /* 16 asks zlib for gzip's header and checksum */
};

/* The next_in and avail_in of inflater mark the unread bytes, even of a plain file. */
struct read_ahead {
    z_stream inflater;
    bool is_gzip, inside_member;
    unsigned char bytes[AHEAD_BYTES];
};

static bool read_file(byte_source *source, void *buffer, size_t size, size_t *added) {
    *added = feof(source->file) ? 0 : fread(buffer, 1, size, source->file);
    if (ferror(source->file)) return FAIL("cannot read %s: %s", source->name, strerror(errno));
    source->bytes_read += (int64_t)*added;
    /* The file is growing, or is one that states no size. */
    if (source->bytes_read > source->bytes_total) source->bytes_total = -1;
    if (source->progress && *added > 0) source->progress(source->bytes_read, source->bytes_total);
    return true;
}

static bool read_ahead(byte_source *source) {
    size_t added;
    if (!read_file(source, source->ahead->bytes, AHEAD_BYTES, &added)) return false;
    source->ahead->inflater.next_in = source->ahead->bytes;
    source->ahead->inflater.avail_in = (uInt)added;
    return true;
}

static bool fill_plainly(byte_source *source, char *buffer, size_t size, size_t *count) {
    z_stream *unread = &source->ahead->inflater;
    size_t added = unread->avail_in < size - *count ? unread->avail_in : size - *count;
    memcpy(buffer + *count, unread->next_in, added);
    unread->next_in += added;
    unread->avail_in -= (uInt)added;
    *count += added;
    if (!read_file(source, buffer + *count, size - *count, &added)) return false;
    *count += added;
    source->finished = unread->avail_in == 0 && feof(source->file);
    return true;
}

/* A gzip file is any number of members end to end, which zero bytes may pad. */
static bool inflate_some(byte_source *source) {
    struct read_ahead *ahead = source->ahead;
    z_stream *inflater = &ahead->inflater;
    if (inflater->avail_in == 0 && !read_ahead(source)) return false;
    if (!ahead->inside_member) {
        source->finished = inflater->avail_in == 0;
        for (; inflater->avail_in > 0 && *inflater->next_in == 0; inflater->avail_in--)
            inflater->next_in++;
        if (inflater->avail_in == 0) return true;
        inflateReset(inflater);
    }
    int status = inflate(inflater, Z_NO_FLUSH);
    ahead->inside_member = status != Z_STREAM_END;
    if (status == Z_OK || status == Z_STREAM_END) return true;
    if (status == Z_BUF_ERROR)
        return FAIL("%s is cut short: its gzip data ends too soon", source->name);
    return FAIL("%s has damaged gzip data: %s", source->name,
                inflater->msg ? inflater->msg : zError(status));
}

bool source_fill(byte_source *source, char *buffer, size_t size, size_t *count) {
    if (!source->ahead->is_gzip) return fill_plainly(source, buffer, size, count);
    z_stream *inflater = &source->ahead->inflater;
    inflater->next_out = (unsigned char *)buffer + *count;
    inflater->avail_out = (uInt)(size - *count);
    while (inflater->avail_out > 0 && !source->finished)
        if (!inflate_some(source)) return false;
    *count = size - inflater->avail_out;
    return true;
}

/* Whether the bytes in hand decompress to something, with no fault. They stay unread. */
static bool start_inflates(z_stream *inflater) {
    unsigned char trial[AHEAD_BYTES / 8], *start = inflater->next_in;
    uInt count = inflater->avail_in;
    inflater->next_out = trial;
    inflater->avail_out = sizeof trial;
    int status = inflate(inflater, Z_NO_FLUSH);
    inflater->next_out = NULL;
    inflater->next_in = start;
    inflater->avail_in = count;
    return status == Z_STREAM_END || (status == Z_OK && inflater->total_out > 0);
}

static int64_t bytes_left_in(FILE *file) {
    struct stat status;
    bool regular = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
    return regular ? status.st_size - ftello(file) : -1;
}

bool source_open(byte_source *source, const input_request *request, bool may_be_raw) {
    const char *path = request->path;
    bool piped = strcmp(path, "-") == 0;
    *source = (byte_source){.name = piped ? "standard input" : path, .progress = request->progress};
    source->file = piped ? stdin : fopen(path, "rb");
    if (!source->file) return FAIL("cannot open %s: %s", path, strerror(errno));
    source->bytes_total = bytes_left_in(source->file);
    struct read_ahead *ahead = source->ahead = calloc(1, sizeof *ahead);
    if (!ahead) return FAIL("out of memory");
    if (!read_ahead(source)) return false;
    if (memcmp(ahead->bytes, GZIP_MAGIC, strlen(GZIP_MAGIC)) != 0) return true;
    if (inflateInit2(&ahead->inflater, GZIP_WINDOW_BITS) != Z_OK) return FAIL("out of memory");
    ahead->is_gzip = !may_be_raw || start_inflates(&ahead->inflater);
    return true;
}

void source_close(byte_source *source) {
    if (source->file && source->file != stdin) fclose(source->file);
    if (source->ahead) inflateEnd(&source->ahead->inflater); /* which ignores one never started */
    free(source->ahead);
}
