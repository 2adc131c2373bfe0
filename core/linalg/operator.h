/* An operator: a symmetric matrix that is known by what it does.
 *
 * The eigensolver needs only its order, its product with a block of vectors, and the level of its
 * noise. Prediction needs the product with some of its columns. Neither knows where the entries
 * are kept, nor what the rows stand for. These make an operator:
 *
 *     graph-operator.h    a graph in memory: undirected, directed or rectangular
 *     stream-operator.h   a graph whose edges stay on disk
 *     sum-operator.h      another operator plus a sparse matrix, such as a diagonal
 *     scaled-operator.h   another operator between two diagonals, such as the Laplacian
 *     folded-operator.h   a directed graph without its directions
 *     units/pooled-operator.h   the sum of many events or graphs
 *
 * A new kind embeds a PsOperator as its first member, and fills a PsOperatorMethods. Under MPI all
 * peers call the same methods in the same order, and all get the same results. */
#pragma once

#include "graph/row-sums.h"
#include "graph/subsample.h"
#include "linalg/panels.h"

typedef struct PsOperator PsOperator;

/* The entries of an operator, as the lists of a graph. A list may name a target more than once. */
typedef struct {
  PsGraph graph;
  bool owned;
  /* Whether the lists hold all entries. If not, a row that has entries in the requested columns
   * lists only those. */
  bool whole;
  const double *gains; /* if not NULL, an entry is its weight times the gains of its two ends */
} PsEntryLists;

static inline void ps_entry_lists_clear(PsEntryLists *lists) {
  if (lists->owned) ps_graph_clear(&lists->graph);
  *lists = (PsEntryLists){0};
}

typedef struct {
  /* y = A x. */
  PsStatus (*multiply)(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y);
  /* y = A[.,S] x, for matrices of doubles stored by rows. x has a row for each row of A[S,S],
   * padded with zeros to ps_padded_width(columns). y must have room for rows of that padded width
   * too, but the result is packed in rows of `columns`. The result's rows for S may be left zero,
   * because Algorithm 1 replaces them. */
  PsStatus (*multiply_columns)(const PsContext *context, PsOperator *a, const PsSubsample *s,
                               const double *x, int columns, double *y);
  /* Sets `a->sums`. It is called at most once. */
  PsStatus (*sum_rows)(const PsContext *context, PsOperator *a);
  /* Makes the operator A[S,S], which may borrow from `a`. */
  PsStatus (*induce)(const PsContext *context, PsOperator *a, const PsSubsample *s,
                     PsOperator **submatrix);
  /* Joins the rows that an entry connects (see graph/components.h). Follows `sum_rows`. */
  void (*join_components)(const PsContext *context, const PsOperator *a, int32_t *parents);
  /* The subgraph of the edges that ps_edge_is_sampled picks. NULL if it has no edges to pick. */
  PsStatus (*sample_edges)(const PsContext *context, PsOperator *a, double share, uint64_t seed,
                           PsGraph *sample);
  void (*free)(PsOperator *a);
  /* The product with a wide matrix (see wide.h), which features need. Graphs have this method, in
   * memory or streamed. Scaled graphs have it too, but the product may then have no diagonals of
   * its own. For other operators it is NULL. */
  PsStatus (*multiply_wide)(const PsContext *context, PsOperator *a, PsWideProduct product);
  /* Lists the entries in the given columns, and possibly others. `columns` holds row numbers of the
   * operator, not vertices. The lists are left empty if they would take too much memory. It must be
   * called after `sum_rows`. May be NULL. */
  PsStatus (*list_entries)(const PsContext *context, PsOperator *a, const PsSubsample *columns,
                           PsEntryLists *lists);
} PsOperatorMethods;

/* The range in which the noise bulk ends. The noise level of an eigenvalue depends on its
 * eigenvector (see noise.h). `low` is the level for a vector that is spread evenly, and `high` for
 * one on the row of greatest variance. */
typedef struct {
  double low;
  double high;
} PsBulk;

struct PsOperator {
  const PsOperatorMethods *methods;
  PsShape shape;
  bool few_products;  /* a hint: there will be too few products to repay any preparation */
  bool by_passes;     /* a hint: each product reads the edges from disk, whatever its width */
  bool slow_products; /* a hint: a product costs several times one with lists in memory */
  /* Set by ps_operator_survey: */
  bool surveyed;
  PsRowSums sums;
  PsBulk bulk;
  bool fits_single; /* whether products, and their squares, stay within the range of a float */
};

static inline int64_t ps_operator_order(const PsOperator *a) { return ps_shape_order(a->shape); }

/* The stored entries, two for an edge. The operator must have been surveyed. */
static inline int64_t ps_operator_entries(const PsOperator *a) {
  return a->sums.offsets[ps_operator_order(a)];
}

/* The sum of the magnitudes of a vertex's entries, outgoing and incoming. The operator must have
 * been surveyed. */
static inline double ps_vertex_strength(const PsOperator *a, int32_t vertex) {
  double strength = 0;
  for (int64_t row = vertex; row < ps_operator_order(a); row += a->shape.vertices)
    strength += ps_row_moments(a->sums, row).absolute;
  return strength;
}

/* How many panels of x to process together through a sequence of steps. It is one, which stays in
 * the cache, unless each product costs a pass over the disk. */
static inline int ps_panels_at_once(const PsOperator *a, PsPanels x) {
  return a->by_passes ? x.count : 1;
}

/* Learns the row sums and the level of noise, unless that has been done. For a streamed graph it
 * takes a pass over the edges. */
PsStatus ps_operator_survey(const PsContext *context, PsOperator *a);

/* Refuses row sums that are beyond a limit. The survey does so with PS_MOST_STRENGTH. */
PsStatus ps_operator_check_scale(const PsOperator *a, double most);

/* Whether products with a matrix of about this norm, and their squares, fit the range of a float.
 */
bool ps_norm_fits_single(double norm);

/* Whether any entry is negative. The operator must have been surveyed. */
bool ps_operator_has_negative(const PsOperator *a);

/* Does nothing for NULL. */
void ps_operator_free(PsOperator *a);

/* Copies the first `columns` numbers of each row of `width` doubles, and packs them without gaps.
 * `to` may be `from`. Does nothing if there is no padding. */
void ps_drop_padding(const double *from, int64_t rows, int width, int columns, double *to);
