/* The selected items of an array, side by side and in order. */
#ifndef FGT1D_RUNTIME_PACK_H
#define FGT1D_RUNTIME_PACK_H

#include "base/selection.h"
#include "runtime/runtime.h"

/* Takes the first of every so many that are selected, by bits over all points. The caller frees the
 * new array, unless this fails. */
fgt1d_status fgt1d_pack_selected(const fgt1d_runtime *runtime, fgt1d_points points,
                                 const uint64_t *bits, int64_t stride, fgt1d_points *packed);

#endif
