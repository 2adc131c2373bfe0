/* Proving from its order that an edge list has no repeated edges. Rows that are strictly sorted
 * cannot repeat, and checking that needs no memory of the earlier rows. */
#pragma once

#include "support.h"

/* A summary of consecutive rows: those of one file, or of one peer's range of a file. A row u v
 * is rising if u < v, and falling if u > v. */
typedef struct {
  gint64 rows, loops, rising;
  guint64 first, last; /* the ps_arc_key of the first row, and of the last */
  guint64 balance;     /* hashes of rising rows minus those of falling ones; 0 if they pair up */
  gboolean unsorted;   /* some row's key is not greater than the one before it */
} Stretch;

void stretch_extend(Stretch *stretch, const PsEdges *batch);

typedef enum {
  ORDER_NONE,     /* edges may repeat */
  ORDER_DISTINCT, /* each edge is listed once */
  ORDER_MIRRORED, /* each is listed once in each direction, with one weight */
} Order;

/* What the order of the whole list proves. Sorts the array of Stretch by first row, and sets
 * `all` to their total. */
Order order_of(GArray *stretches, gboolean directed, Stretch *all);
