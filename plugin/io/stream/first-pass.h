/* The first pass of a streamed list, which learns its names and its order. */
#pragma once

#include "order.h"
#include "review.h"
#include "shards.h"
#include "spool.h"

/* Each peer reads its share, and all end with the same index, notices, tally and array of Stretch.
 * `first` is set for the first file that the peer opens.
 *
 * If the first rows already show that repeats will have to be merged, a process without peers sets
 * `copy` to all the rows as codes, which spares it parsing them again. Free that in any case. */
gboolean first_pass(GArray *shards, const ReadOptions *options, VertexIndex *index,
                    GArray *stretches, Spool **copy, FirstRow *first, GError **error);
