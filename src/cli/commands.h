/* The commands of fgt1d. Each takes the arguments after its name and returns the exit status. */
#ifndef FGT1D_CLI_COMMANDS_H
#define FGT1D_CLI_COMMANDS_H

enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_USAGE = 2 };

int run_transform(int argc, char **argv);
int run_kde(int argc, char **argv);
int run_smooth(int argc, char **argv);
int run_bandwidth(int argc, char **argv);
int run_soe(int argc, char **argv);
int run_info(int argc, char **argv);

extern const char overview_help[], transform_help[], kde_help[], smooth_help[], bandwidth_help[],
    soe_help[], info_help[];

#endif
