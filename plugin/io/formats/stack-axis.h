/* Along which axis an array of three dimensions stacks its matrices. */
#pragma once

#include "npy-array.h"
#include "read-options.h"

/* Sets `last` if that is the last axis, and not the first. --stack-axis decides if it is given.
 * Otherwise the matrices must be square. In a cube, they are those that are symmetric, or else
 * those with a constant diagonal. The matrices of a two-mode graph show nothing of the kind, so
 * they are taken along the axis that `usually_last` gives. Fails if the axis is in doubt. */
gboolean stack_find_axis(const NpyArray *array, gboolean usually_last, const ReadOptions *options,
                         gboolean *last, GError **error);
