/* The first pass over a streamed edge list, which finds its vertices and whether it is sorted. */
#pragma once

#include "order.h"
#include "review.h"
#include "shards.h"
#include "spool.h"

/* Each peer reads its share of the files. The peers then exchange what they found, so that all
 * have the same index, notices, tally of rows and array of Stretch. `first` is set to the first
 * row of the first file that this peer opens.
 *
 * The first batch may already show that repeats will have to be merged. A process without peers
 * then sets `copy` to a spool of all the rows, with their ends as the index's codes, which saves
 * parsing them again. Free `copy` even on failure. */
gboolean first_pass(GArray *shards, const ReadOptions *options, VertexIndex *index,
                    GArray *stretches, Spool **copy, FirstRow *first, GError **error);
