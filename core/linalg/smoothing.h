/* Smoothing the columns of a wide matrix over a graph, by a random walk with restarts (Gasteiger,
 * Bojchevski and Günnemann 2019). */
#pragma once

#include "linalg/wide.h"

typedef struct {
  const PsGraph *graph;
  double *inverses; /* one over each row's strength, or 0 */
  /* The same after each row is given a loop, which weighs as much as the mean edge. A loop keeps a
   * walk on a tree or a two-mode graph from swinging between the sides. */
  double *looped;
  double loop;
} PsSmoother;

/* Borrows the graph. Clear the smoother, whatever the status. */
PsStatus ps_smoother_init(const PsGraph *graph, PsSmoother *smoother);
void ps_smoother_clear(PsSmoother *smoother);

/* About one over the square root of the row's degree. Rows that are scaled by it before a walk come
 * out as under the symmetric normalisation, but for their lengths. So a hub counts less. */
static inline float ps_smoother_damping(const PsSmoother *smoother, int64_t row) {
  return (float)sqrt(smoother->loop * smoother->looped[row]);
}

/* About how many steps a walk takes to reach so many vertices. */
static inline double ps_smoother_steps_to(const PsSmoother *smoother, double vertices) {
  const double least_growth = 1.5;
  double degree =
      (double)ps_graph_entries(smoother->graph) / (double)ps_graph_rows(smoother->graph);
  return log(vertices) / log(fmax(least_growth, degree - 1));
}

/* Makes `means`, whose rows are the weighted means of the neighbours' rows of x. */
PsStatus ps_neighbour_means(const PsContext *context, const PsSmoother *smoother, PsWide x,
                            PsWide *means);

typedef struct {
  int steps;     /* at least 1 */
  float restart; /* the share of x that each step puts back */
  bool loops;
  bool damped; /* the rows of x are taken times their damping */
} PsSmoothing;

/* Makes `smooth`. Clear it, whatever the status. */
PsStatus ps_smooth(const PsContext *context, const PsSmoother *smoother, PsWide x, PsSmoothing how,
                   PsWide *smooth);
