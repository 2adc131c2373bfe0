/* The evidence on whether two columns are the ends of edges. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Columns with this much profile_overlap are taken to hold one set of names. The ends of a sorted
 * or a directed list may overlap far less, so a smaller overlap does not rule a pair out. */
static const double CLEAR_OVERLAP = 0.25;

enum {
  CLEARLY_MORE = 3,   /* a ratio this large is not put down to chance */
  ENOUGH_ROWS = 10,   /* in fewer, columns are unique or sorted by chance */
  ENOUGH_NUMBERS = 8, /* fewer shared numbers may be two ratings, or two counts */
};

typedef struct {
  int first, second;
} Pair;

/* Two columns, with what they hold. */
typedef struct {
  Pair pair;
  const Profile *first, *second;
} ColumnPair;

/* Two columns of a survey. */
ColumnPair pair_columns(const Survey *survey, int first, int second);

/* Their profile_overlap. */
double pair_overlap(ColumnPair columns);

/* Whether their titles differ only as the ends of an edge do. */
gboolean pair_has_twin_titles(const Layout *layout, Pair pair);

/* Whether two columns are equal in about as many rows as independent columns would be. That speaks
 * against their being ends, as edges are seldom loops. */
gboolean pair_agrees_by_chance(const Survey *survey, Pair pair);

/* Whether they are equal in clearly fewer rows. Ends are, but an id and a weight have no reason to
 * be. Where the lesser end always comes first, few would be equal anyway, but that order tells. */
gboolean pair_avoids_loops(const Survey *survey, Pair pair);

/* Whether two columns could be one set of vertices. A column and its copy are not, and nor are two
 * answers such as yes and no. */
gboolean pair_could_be_ends(const Survey *survey, ColumnPair columns);
