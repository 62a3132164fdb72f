/* A user's plugin that contains the static library. */
#include <fgt1d/fgt1d.h>

__typeof__(fgt1d_transform) *plugin_transform = fgt1d_transform;
