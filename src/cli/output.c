#include "output.h"

#include "input/message.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_DRAFTS = 2 };

/* Static, so that a signal handler can remove the files. An empty one is free. */
static char drafts[MAX_DRAFTS][PATH_MAX];

static bool refuse(const char *name) { return FAIL("cannot write %s: %s", name, strerror(errno)); }

static void remove_drafts_and_stop(int signal_number) {
    for (int i = 0; i < MAX_DRAFTS; i++)
        if (*drafts[i]) unlink(drafts[i]);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void remove_drafts_on_signals(void) {
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM};
    struct sigaction action = {.sa_handler = remove_drafts_and_stop}, previous;
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        if (sigaction(signals[i], NULL, &previous) == 0 && previous.sa_handler != SIG_IGN)
            sigaction(signals[i], &action, NULL);
}

/* Replaces the last component of path, or all of it if name is absolute. */
static bool replace_file_name(char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    size_t kept = slash && name[0] != '/' ? (size_t)(slash - path) + 1 : 0, size = strlen(name) + 1;
    if (kept + size > PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + kept, name, size);
    return true;
}

/* Such a path stands for a file that is already open, which a rename would not reach. */
static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", 8) == 0 ||
           (strncmp(path, "/proc/", 6) == 0 && strstr(path, "/fd/"));
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static bool follow_links(char *path) {
    for (int links = 0; links < MAX_LINKS; links++) {
        char target[PATH_MAX];
        ssize_t length = names_descriptor(path) ? -1 : readlink(path, target, sizeof target - 1);
        if (length < 0) return true;
        target[length] = '\0';
        if (!replace_file_name(path, target)) return false;
    }
    errno = ELOOP;
    return false;
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* Best effort: only root may give a file away, and some file systems have no modes. */
static void copy_access(int descriptor, const struct stat *existing) {
    mode_t mode = existing ? existing->st_mode & 0777 : new_file_mode();
    if (existing && fchown(descriptor, existing->st_uid, existing->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, existing->st_gid) != 0)
        mode &= ~(mode_t)S_IRWXG; /* the old group's rights must not pass to another */
    fchmod(descriptor, mode);
}

static bool open_draft(output *out, const struct stat *existing) {
    if (existing && access(out->destination, W_OK) != 0) return refuse(out->name);
    char path[PATH_MAX];
    memcpy(path, out->destination, sizeof path);
    remove_drafts_on_signals();
    int descriptor = replace_file_name(path, ".fgt1d-XXXXXX") ? mkstemp(path) : -1;
    if (descriptor < 0)
        return FAIL("cannot create a file in the folder of %s: %s", out->name, strerror(errno));
    out->draft = memcpy(drafts[*drafts[0] != '\0'], path, sizeof path);
    copy_access(descriptor, existing);
    out->stream = fdopen(descriptor, "w");
    if (out->stream) return true;
    refuse(out->name);
    close(descriptor);
    output_discard(out);
    return false;
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

typedef enum { UNREACHABLE, STANDARD_OUTPUT, NEW_FILE, OLD_FILE, IN_PLACE } place;

/* Touches no file. errno says why a place is UNREACHABLE. */
static place locate(output *out, const char *path, struct stat *existing) {
    *out = (output){.name = "standard output"};
    if (!path || strcmp(path, "-") == 0) return STANDARD_OUTPUT;
    struct stat standard;
    bool exists = stat(path, existing) == 0, too_long = !exists && errno == ENAMETOOLONG;
    if (exists && fstat(STDOUT_FILENO, &standard) == 0 && same_file(existing, &standard))
        return STANDARD_OUTPUT;

    out->name = path;
    if (exists && S_ISDIR(existing->st_mode)) {
        errno = EISDIR;
        return UNREACHABLE;
    }
    if (too_long || !replace_file_name(out->destination, path) || !follow_links(out->destination))
        return UNREACHABLE;
    if (names_descriptor(out->destination)) return IN_PLACE;
    return !exists ? NEW_FILE : S_ISREG(existing->st_mode) ? OLD_FILE : IN_PLACE;
}

bool output_open(output *out, const char *path) {
    struct stat existing;
    place where = locate(out, path, &existing);
    if (where == NEW_FILE || where == OLD_FILE)
        return open_draft(out, where == OLD_FILE ? &existing : NULL);
    if (where != UNREACHABLE) out->stream = where == IN_PLACE ? fopen(path, "a") : stdout;
    return out->stream || refuse(path);
}

bool output_check(const char *path) {
    output out;
    struct stat existing;
    place where = locate(&out, path, &existing);
    if (where == STANDARD_OUTPUT) return fcntl(STDOUT_FILENO, F_GETFL) >= 0 || refuse(out.name);
    /* Opening a FIFO would wait for its reader, and closing it would end what that reads. */
    if (where == IN_PLACE) return access(path, W_OK) == 0 || refuse(path);
    bool ok = output_open(&out, path);
    output_discard(&out);
    return ok;
}

static const char *file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool same_output(const char *path, const char *other_path) {
    output one, other;
    struct stat file, other_file;
    place where = locate(&one, path, &file);
    if (where != locate(&other, other_path, &other_file)) return false;
    if (where != NEW_FILE && where != OLD_FILE) return where == STANDARD_OUTPUT;
    return strcmp(file_name_of(one.destination), file_name_of(other.destination)) == 0 &&
           replace_file_name(one.destination, ".") && stat(one.destination, &file) == 0 &&
           replace_file_name(other.destination, ".") && stat(other.destination, &other_file) == 0 &&
           same_file(&file, &other_file);
}

static bool flush(FILE *stream, const char *name) {
    return (!ferror(stream) && fflush(stream) == 0) || refuse(name);
}

bool output_close(output *out) {
    bool ok = flush(out->stream, out->name);
    /* Some file systems report a full disk only when the data is synced. */
    if (ok && out->draft && fsync(fileno(out->stream)) != 0 && errno != EINVAL)
        ok = refuse(out->name);
    if (fclose(out->stream) != 0 && ok) ok = refuse(out->name);
    out->stream = NULL;
    return ok;
}

bool output_keep(output *out) {
    if (!out->draft) return true;
    if (rename(out->draft, out->destination) != 0) return refuse(out->name);
    *out->draft = '\0';
    out->draft = NULL;
    return true;
}

void output_discard(output *out) {
    if (out->stream && out->stream != stdout) fclose(out->stream);
    out->stream = NULL;
    if (!out->draft) return;
    unlink(out->draft);
    *out->draft = '\0';
    out->draft = NULL;
}

bool output_finish(output *out) {
    bool ok = output_close(out) && output_keep(out);
    output_discard(out);
    return ok;
}

bool flush_standard_output(void) { return flush(stdout, "standard output"); }
