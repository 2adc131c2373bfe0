/* A collection of units: matrices A_1 ... A_N on the same vertices, whose sum is all the data.
 *
 * A test exchanges whole units, so any dependence within one is allowed. It never sees their
 * entries. It asks for one row at a time of the products A_u X, for a narrow matrix X. These make a
 * collection:
 *
 *     edge-units.h    the edges in which two graphs differ
 *     event-units.h   events, one by one or gathered in periods
 *     graph-units.h   whole graphs
 *     selection.h     some units of another collection
 *     ties.h          another collection, summed over groups of vertices
 *
 * A new kind embeds a PsUnits as its first member, and fills a PsUnitsMethods. */
#pragma once

#include "graph/edges.h"
#include "graph/shape.h"
#include "linalg/panels.h"

#include <string.h>

/* A row of A_u X: `weight` times the numbers at `row`. */
typedef struct {
  uint64_t unit;
  double weight;
  const double *row;
} PsTerm;

/* A growing list of terms. Term k may keep its numbers in row k of `room`. */
typedef struct {
  PsTerm *terms;
  double *room;
  int64_t count;
  int width;
  void *scratch; /* workspace that the collection may keep from one row to the next */
} PsTerms;

typedef struct PsUnits PsUnits;

/* The products of all units with one matrix. */
typedef struct {
  const PsUnits *units;
  const double *x; /* a row for each row of the shape */
  int width;       /* a multiple of PS_DOUBLE_PANEL */
  void *shared;    /* data that the collection computes once for all rows; may be NULL */
  int64_t scratch; /* bytes of workspace needed in each PsTerms; they start zeroed */
} PsProducts;

/* Which terms of a row are wanted. It is fastest to request rows in ascending order. All requests
 * that use the same PsTerms must have the same `needed`. */
typedef struct {
  bool pooled;        /* where units are differences, take the sum of the two parts instead */
  const bool *needed; /* a hint: units that are not needed may be left out; NULL for all */
  int64_t end;        /* a hint: the row before which the caller will stop; 0 for none */
} PsRequest;

typedef struct {
  /* Sets `products->shared` and `products->scratch`. May be NULL. */
  PsStatus (*prepare)(const PsContext *context, PsProducts *products);
  /* Appends at most one term for each unit. Threads may call it at once. */
  void (*gather)(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out);
  void (*free)(PsUnits *units);
  /* y += (the sum of all units) x, for one panel. NULL for collections on which no basis is ever
   * fitted. */
  PsStatus (*add_product)(const PsContext *context, const PsUnits *units, PsPanels x, PsPanels y);
  /* Lists the weighted pairs of rows that make up that sum, or none if they are more than `most`.
   * NULL where `add_product` is. */
  PsStatus (*list_edges)(const PsUnits *units, int64_t most, PsEdges *edges);
} PsUnitsMethods;

struct PsUnits {
  const PsUnitsMethods *methods;
  PsShape shape;
  int64_t count;    /* the units, numbered from 0; or 0 if they have arbitrary keys instead */
  int64_t longest;  /* the room that gathering one row takes, in terms */
  bool differences; /* each unit is a part of one graph less that of another */
};

static inline int64_t ps_units_rows(const PsUnits *units) { return ps_shape_order(units->shape); }

/* Does nothing for NULL. */
void ps_units_free(PsUnits *units);

/* Borrows `units` and `x`. Clear the products, whatever the status. */
PsStatus ps_products_init(const PsContext *context, const PsUnits *units, const double *x,
                          int width, PsProducts *products);
void ps_products_clear(PsProducts *products);

static inline void ps_gather(const PsProducts *products, int64_t row, PsRequest request,
                             PsTerms *out) {
  products->units->methods->gather(products, row, request, out);
}

/* Makes room for one row's terms and `extra` more. Clear the list, whatever the status. */
PsStatus ps_terms_init(PsTerms *terms, const PsProducts *products, int64_t extra);
void ps_terms_clear(PsTerms *terms);

/* Appends a term of zeros, and returns its row for the caller to add to. */
static inline double *ps_terms_add_blank(PsTerms *terms, uint64_t unit, double weight) {
  double *row = terms->room + terms->count * terms->width;
  for (int c = 0; c < terms->width; c++) row[c] = 0;
  terms->terms[terms->count++] = (PsTerm){unit, weight, row};
  return row;
}

/* Appends a term with a copy of its numbers. */
static inline void ps_terms_add_copy(PsTerms *terms, PsTerm term) {
  double *row = terms->room + terms->count * terms->width;
  for (int first = 0; first < terms->width; first += 4)
    memcpy(row + first, term.row + first, 4 * sizeof(double));
  terms->terms[terms->count++] = (PsTerm){term.unit, term.weight, row};
}

/* sum += factor * row, for `width` a multiple of 4. */
static inline void ps_add_scaled(double *restrict sum, double factor, const double *restrict row,
                                 int width) {
  for (int first = 0; first < width; first += 4)
    for (int c = 0; c < 4; c++) sum[first + c] += factor * row[first + c];
}

/* Sets `sum` to that of the terms, and returns the sum of their squared lengths. */
double ps_terms_sum(const PsTerms *terms, double *sum);

/* A callback that gets the terms of one row, and a workspace of `width` numbers. */
typedef void (*PsRowVisit)(const void *data, int64_t row, PsTerms *terms, double *work);

/* Gathers every row, on several threads. The list has room for `extra` more terms. */
PsStatus ps_products_visit(const PsContext *context, const PsProducts *products, PsRequest request,
                           int64_t extra, PsRowVisit visit, const void *data);
