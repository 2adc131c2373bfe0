/* Choosing the ends among the columns that could hold them. The first two candidates are the usual
 * pair, which is the default. Any other pair is a rival, and needs evidence to replace it. */
#pragma once

#include "pairs.h"

enum { MOST_CANDIDATES = 48 }; /* bounds the work, as every pair of them is compared */

typedef struct {
  int columns[MOST_CANDIDATES];
  int count; /* at least 2 */
} Candidates;

typedef enum {
  SETTLED,      /* the pair found holds the ends */
  MAYBE_EITHER, /* the first two columns, or the pair found */
  MAYBE_LAYERS, /* the first column has few values, and the pair found follows it */
  MAYBE_LISTS,  /* three columns or more hold vertices */
  MAYBE_WORDS,  /* a name with spaces may have been split into several fields */
} Verdict;

typedef struct {
  Verdict verdict;
  Pair ends;
} Finding;

/* The likeliest pair of ends, and whether another reading remains possible. */
Finding rivals_weigh(const Layout *layout, const Survey *survey, const Candidates *candidates,
                     const ReadOptions *options);

/* Whether the rows speak against the usual pair where `rival` is in doubt: its first column holds
 * times, or the rival's second column cannot be weights. */
gboolean rivals_rule_out(const Survey *survey, Pair usual, Pair rival);

/* The pair of columns that shares the most names, apart from the `count` pairs that are known. It
 * is {-1, -1} if no further two are alike. */
Pair rivals_next_best(const Survey *survey, const Candidates *candidates, const Pair *known,
                      int count);

/* Whether a column has each vertex once, and two or more later columns hold the same vertices. */
gboolean rivals_are_lists(const Layout *layout, const Survey *survey, int column);
