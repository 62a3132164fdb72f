#include "output.h"

#include "input/message.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

/* Static, so that a signal handler can remove the file. */
static char draft_path[PATH_MAX];

static bool refuse(const char *name) { return FAIL("cannot write %s: %s", name, strerror(errno)); }

static void remove_draft_and_stop(int signal_number) {
    unlink(draft_path);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void remove_draft_on_signals(void) {
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM};
    struct sigaction action = {.sa_handler = remove_draft_and_stop}, previous;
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
    memcpy(draft_path, out->destination, sizeof draft_path);
    int descriptor = replace_file_name(draft_path, ".fgt1d-XXXXXX") ? mkstemp(draft_path) : -1;
    if (descriptor < 0)
        return FAIL("cannot create a file in the folder of %s: %s", out->name, strerror(errno));
    remove_draft_on_signals();
    copy_access(descriptor, existing);
    out->stream = fdopen(descriptor, "w");
    if (out->stream) return true;
    refuse(out->name);
    close(descriptor);
    unlink(draft_path);
    return false;
}

static bool is_standard_output(const struct stat *file) {
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == file->st_dev &&
           standard.st_ino == file->st_ino;
}

bool output_open(output *out, const char *path) {
    *out = (output){.stream = stdout, .name = "standard output"};
    if (!path || strcmp(path, "-") == 0) return true;
    struct stat existing;
    bool exists = stat(path, &existing) == 0;
    if (exists && is_standard_output(&existing)) return true;

    out->name = path;
    if (!replace_file_name(out->destination, path) || !follow_links(out->destination))
        return refuse(path);
    if (!names_descriptor(out->destination) && (!exists || S_ISREG(existing.st_mode)))
        return open_draft(out, exists ? &existing : NULL);
    out->destination[0] = '\0';
    out->stream = fopen(path, "a");
    return out->stream || refuse(path);
}

static bool flush(FILE *stream, const char *name) {
    return (!ferror(stream) && fflush(stream) == 0) || refuse(name);
}

bool output_finish(output *out) {
    bool drafted = out->destination[0] != '\0';
    bool ok = flush(out->stream, out->name);
    /* Some file systems report a full disk only when the data is synced. */
    if (ok && drafted && fsync(fileno(out->stream)) != 0 && errno != EINVAL) ok = refuse(out->name);
    if (fclose(out->stream) != 0 && ok) ok = refuse(out->name);
    if (ok && drafted && rename(draft_path, out->destination) != 0) ok = refuse(out->name);
    if (!ok && drafted) unlink(draft_path);
    return ok;
}

bool flush_standard_output(void) { return flush(stdout, "standard output"); }
