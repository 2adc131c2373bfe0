/* The first pass over a streamed edge list, which finds its vertices and whether it is sorted. */
#pragma once

#include "order.h"
#include "review.h"
#include "shards.h"
#include "spool.h"

/* Each peer reads its share of the files. The peers then exchange what they found, so that all have
 * the same index, notices, tally of rows and array of Stretch. `first` is set to the first row of
 * the first file that this peer opens.
 *
 * The first batch may already show that repeats will have to be merged. A process without peers
 * then also writes all rows to a spool, `copy`, which saves parsing them again. The ends in that
 * spool are the index's codes, and not yet rows of the graph. Free `copy` even on failure. */
gboolean first_pass(GArray *shards, const ReadOptions *options, VertexIndex *index,
                    GArray *stretches, Spool **copy, FirstRow *first, GError **error);
