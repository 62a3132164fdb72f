/* What a plot of a statistic draws, where the result's own grid would not show it truly. */
#ifndef FGT1D_CLI_VIEW_H
#define FGT1D_CLI_VIEW_H

#include "job.h"

/* Whether the plot may have targets of its own. Those that the user fixed are drawn as they are. */
bool may_have_view(const arguments *given);

/* Sets run->view for a grid with these ends. Returns false after saying why it could not. */
bool plan_view(job *run, interval ends);

#endif
