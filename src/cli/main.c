#include "commands.h"
#include "input/message.h"
#include "output.h"

#include <fgt1d/fgt1d.h>

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *help;
} command;

static const command commands[] = {
    {"transform", run_transform, transform_help},
    {"kde", run_kde, kde_help},
    {"smooth", run_smooth, smooth_help},
    {"bandwidth", run_bandwidth, bandwidth_help},
    {"soe", run_soe, soe_help},
    {"info", run_info, info_help},
};

static const command *find_command(const char *name) {
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (strcmp(name, commands[i].name) == 0) return &commands[i];
    return NULL;
}

static bool has_flag(int argc, char **argv, const char *flag) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], flag) == 0) return true;
    return false;
}

/* If it stayed closed, a file of ours could take its number, and get the notes. */
static void occupy_standard_error(void) {
    if (fcntl(STDERR_FILENO, F_GETFD) >= 0) return;
    int descriptor = open("/dev/null", O_WRONLY);
    if (descriptor < 0 || descriptor == STDERR_FILENO) return;
    dup2(descriptor, STDERR_FILENO);
    close(descriptor);
}

int main(int argc, char **argv) {
    /* A closed pipe or a size limit then fails the write, which is reported like a full disk. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    occupy_standard_error();

    if (argc < 2) {
        fputs(overview_help, stderr);
        return STATUS_USAGE;
    }
    const command *chosen = find_command(argv[1]);
    bool understood = chosen || argv[1][0] == '-';
    if (understood && (has_flag(argc, argv, "--help") || has_flag(argc, argv, "-h"))) {
        fputs(chosen ? chosen->help : overview_help, stdout);
        return flush_standard_output() ? STATUS_OK : STATUS_FAILED;
    }
    if (understood && has_flag(argc, argv, "--version")) {
        printf("fgt1d %s\n", fgt1d_version());
        return flush_standard_output() ? STATUS_OK : STATUS_FAILED;
    }
    if (!chosen) print_message("unknown command \"%s\"", argv[1]);
    int status = chosen ? chosen->run(argc - 2, argv + 2) : STATUS_USAGE;
    if (status == STATUS_USAGE)
        print_message("see 'fgt1d %s%s--help'", chosen ? chosen->name : "", chosen ? " " : "");
    return status;
}
