/* Weighing the first two columns that could be ends against the other pairs. */
#pragma once

#include "layout.h"
#include "survey.h"

enum { MOST_CANDIDATES = 24 };

typedef struct {
  int columns[MOST_CANDIDATES];
  int count; /* at least 2 */
} Candidates;

typedef struct {
  int first, second;
} Pair;

typedef enum {
  SETTLED,
  MAYBE_EITHER, /* the first two columns, or the pair found */
  MAYBE_LAYERS, /* the first column has few values, and the pair found follows it */
  MAYBE_LISTS,  /* three columns or more hold vertices */
  MAYBE_WORDS,  /* blanks may be parting the words of a name */
} Verdict;

typedef struct {
  Verdict verdict;
  Pair ends;
} Finding;

Finding rivals_weigh(const Layout *layout, const Survey *survey, const Candidates *candidates,
                     const ReadOptions *options);

/* Whether a column has each vertex once, and two or more later columns hold the same vertices. */
gboolean rivals_are_lists(const Layout *layout, const Survey *survey, int column);
