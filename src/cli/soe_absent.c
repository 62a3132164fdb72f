/* Takes the place of soe.c in a build without libfgt1d_soe. */
#include "commands.h"
#include "input/message.h"

int run_soe(int argc, char **argv) {
    (void)argc, (void)argv;
    print_message("soe is not in this build, which left out libfgt1d_soe");
    return STATUS_FAILED;
}
