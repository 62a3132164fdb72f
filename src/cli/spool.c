#include "spool.h"

#include "input/message.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool refuse(const spool *store) {
    return FAIL("cannot set the samples aside in %s: %s; give --range and --grid N, which need no "
                "such file, or another TMPDIR",
                store->folder, strerror(errno));
}

static bool open_file(spool *store) {
    store->folder = getenv("TMPDIR");
    /* /tmp is often held in memory. */
    if (!store->folder || !*store->folder)
        store->folder = access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/fgt1d-XXXXXX", store->folder);
    int descriptor = mkstemp(path);
    if (descriptor < 0) return refuse(store);
    unlink(path);
    store->file = fdopen(descriptor, "w+b");
    if (store->file) return true;
    refuse(store);
    close(descriptor);
    return false;
}

bool spool_write(spool *store, const table *chunk) {
    if (!store->file && !open_file(store)) return false;
    size_t count = chunk->columns[0].count;
    bool ok = fwrite(&count, sizeof count, 1, store->file) == 1;
    for (int k = 0; ok && k < chunk->n_columns; k++)
        ok = fwrite(chunk->columns[k].values, sizeof(double), count, store->file) == count;
    store->chunks++;
    return ok || refuse(store);
}

bool spool_read(spool *store, table *chunk) {
    if (!store->reading && fseek(store->file, 0, SEEK_SET) != 0) return refuse(store);
    store->reading = true;
    errno = EIO; /* for a file that ends early */
    size_t count;
    bool ok = fread(&count, sizeof count, 1, store->file) == 1;
    for (int k = 0; ok && k < chunk->n_columns; k++) {
        series *column = &chunk->columns[k];
        ok = count <= column->capacity &&
             fread(column->values, sizeof(double), count, store->file) == count;
        if (ok) column->count = count;
    }
    return ok || refuse(store);
}

void spool_close(spool *store) {
    if (store->file) fclose(store->file);
}
