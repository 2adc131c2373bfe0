/* A graph from a sparse matrix in compressed rows. */
#include "graph-private.h"

#include "base/random.h"
#include "support.h"
#include "worker.h"

#include <string.h>

typedef struct {
  PredsubGraph *graph;
  PsGraph rows; /* with room for the entries */
  const int32_t *columns;
  const double *weights;
  gboolean directed;
} Job;

/* Copies the entries, and tells whether they already form an undirected graph's adjacency:
 * ascending columns, no loops, finite weights and a symmetric matrix. Symmetry is checked by a sum
 * of 64-bit hashes, in which entry (i, j) cancels entry (j, i). */
static gboolean copy_entries(const Job *job) {
  const PsGraph rows = job->rows;
  uint64_t balance = 0;
  int flaws = 0;
#pragma omp parallel for num_threads(worker_default_threads()) schedule(dynamic, 1024) reduction(+ : balance) reduction(| : flaws)
  for (int32_t row = 0; row < rows.vertices; row++) {
    int32_t previous = -1;
    for (int64_t entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++) {
      int32_t column = rows.targets[entry] = job->columns[entry];
      uint64_t hash = ps_edge_key(row, column), bits = 0;
      if (rows.weights) {
        rows.weights[entry] = job->weights[entry];
        flaws |= !isfinite(rows.weights[entry]);
        memcpy(&bits, rows.weights + entry, sizeof bits);
        hash ^= ps_mix(bits);
      }
      balance += column > row ? ps_mix(hash) : -ps_mix(hash);
      flaws |= (column <= previous) | (column == row) | (column >= rows.vertices);
      previous = column;
    }
  }
  return !flaws && balance == 0;
}

static gboolean build(gpointer data, GError **error) {
  Job *job = data;
  worker_start_team(worker_default_threads());
  if (!job->directed && copy_entries(job)) {
    graph_take_rows(job->graph, job->rows);
    job->rows = (PsGraph){0};
    return TRUE;
  }
  g_auto(PsEdges) edges = {.weighted = job->weights != NULL};
  for (int32_t row = 0; row < job->rows.vertices; row++)
    for (int64_t entry = job->rows.offsets[row]; entry < job->rows.offsets[row + 1]; entry++)
      if (!check_status(ps_edges_add(&edges, row, job->columns[entry],
                                     job->weights ? job->weights[entry] : 1),
                        error))
        return FALSE;
  return graph_set_edges(job->graph, &(PsContext){.threads = worker_default_threads()},
                         job->directed, &edges, error);
}

static gboolean fill_offsets(PredsubArray *lengths, PsGraph *rows, gint64 entries, GError **error) {
  const int32_t *length = array_data(lengths);
  gboolean fits = TRUE;
  for (int32_t row = 0; row < rows->vertices; row++) {
    rows->offsets[row + 1] = rows->offsets[row] + length[row];
    fits = fits && length[row] >= 0;
  }
  return (fits && ps_graph_entries(rows) == entries) ||
         fail(error, PREDSUB_ERROR_USAGE,
              "the rows' lengths do not add up to the number of entries");
}

PredsubGraph *predsub_graph_new_from_rows(PredsubArray *lengths, PredsubArray *columns,
                                          PredsubArray *weights, gboolean directed,
                                          GError **error) {
  g_return_val_if_fail(lengths != NULL, NULL);
  g_return_val_if_fail(columns != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  gint64 start = g_get_monotonic_time(), vertices = predsub_array_get_rows(lengths),
         entries = predsub_array_get_rows(columns);
  if (!array_has_shape(lengths, PREDSUB_ARRAY_INT32, vertices, 0) ||
      !array_has_shape(columns, PREDSUB_ARRAY_INT32, entries, 0) ||
      (weights && !array_has_shape(weights, PREDSUB_ARRAY_FLOAT64, entries, 0))) {
    fail(error, PREDSUB_ERROR_USAGE,
         "the lengths and columns must be vectors of 32-bit integers, and the weights doubles, one "
         "for each entry");
    return NULL;
  }
  g_autoptr(PredsubArray) names = graph_number_names(vertices, 0, error);
  g_autoptr(PredsubGraph) self = names ? graph_new_named(names, NULL, error) : NULL;
  if (!self) return NULL;
  Job job = {self, {0}, array_data(columns), weights ? array_data(weights) : NULL, directed};
  gboolean done =
      check_status(ps_graph_init(&job.rows, (int32_t)vertices, false, weights != NULL, entries),
                   error) &&
      fill_offsets(lengths, &job.rows, entries, error) && worker_call(build, &job, error);
  ps_graph_clear(&job.rows);
  self->read_seconds = seconds_since(start);
  return done ? g_steal_pointer(&self) : NULL;
}
