#ifndef FGT1D_TESTS_WORLD_OF_THREADS_H
#define FGT1D_TESTS_WORLD_OF_THREADS_H

#include "world.h"

fgt1d_link link_of(const world *w);

#endif
