/* Extends the vectors to rows that are three or more edges away from every hub, which prediction
 * and correction leave at zero. These rows are visited in breadth-first order. Each is predicted
 * from its neighbours in the previous level. */
#include "hubs/extend.h"

#include <stdlib.h>
#include <string.h>

/* Each level divides by an eigenvalue, so the entries along a long path would soon underflow to
 * zero. A row whose largest entry is below this value is scaled up to it. The value is far below
 * the error in the other rows, so that does no harm. */
static const float LEAST_ENTRY = 1e-15F;

/* What is known of a row. */
enum { REACHED, FAR, NEXT };

typedef struct {
  const PsEntryLists *lists;
  PsPanels vectors;
  float *inverses; /* of the eigenvalues */
  uint8_t *states;
  int32_t *queue;
} Search;

static bool is_zero(const float *row) {
  uint64_t words[PS_PANEL_ROW_BYTES / sizeof(uint64_t)];
  memcpy(words, row, sizeof words);
  const uint64_t magnitudes = 0x7fffffff7fffffff;
  return ((words[0] | words[1] | words[2] | words[3]) & magnitudes) == 0;
}

static void keep_from_underflow(const Search *search, int64_t row, float largest) {
  for (int p = 0; largest > 0 && largest < LEAST_ENTRY && p < search->vectors.count; p++) {
    float *own = ps_panels_row(search->vectors, p, row);
    for (int c = 0; c < PS_SINGLE_PANEL; c++) own[c] = own[c] / largest * LEAST_ENTRY;
  }
}

/* Predicts a row from its neighbours that are reached, and returns whether it has any. */
static bool predict_row(const Search *search, int64_t row) {
  const PsGraph *graph = &search->lists->graph;
  const double *gains = search->lists->gains;
  PsPanels vectors = search->vectors;
  bool found = false;
  for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
    int32_t other = graph->targets[entry];
    if (search->states[other] != REACHED) continue;
    double weight = ps_graph_weight(graph, entry) * (gains ? gains[row] * gains[other] : 1);
    for (int p = 0; p < vectors.count; p++)
      ps_panel_row_add(PS_SINGLE, ps_panels_row(vectors, p, row), weight,
                       ps_panels_row(vectors, p, other));
    found = true;
  }
  float largest = 0;
  for (int p = 0; found && p < vectors.count; p++) {
    float *own = ps_panels_row(vectors, p, row);
    const float *inverses = search->inverses + (int64_t)p * PS_SINGLE_PANEL;
#pragma omp simd reduction(max : largest)
    for (int c = 0; c < PS_SINGLE_PANEL; c++) {
      own[c] *= inverses[c];
      largest = fabsf(own[c]) > largest ? fabsf(own[c]) : largest;
    }
  }
  keep_from_underflow(search, row, largest);
  return found;
}

/* Predicts the rows in queue[begin, end). A row that has no reached neighbour yet is replaced with
 * -1 in the queue. */
static void predict_rows(const PsContext *context, const Search *search, int64_t begin,
                         int64_t end) {
  enum { ROW_COST = 32 }; /* in memory operations */
  int team = ps_team(context, ps_threads_for(context, ROW_COST * (end - begin)));
#pragma omp parallel for num_threads(team) schedule(dynamic, 256)
  for (int64_t k = begin; k < end; k++)
    if (!predict_row(search, search->queue[k])) search->queue[k] = -1;
}

static void reach(const PsContext *context, const Search *search) {
  const PsGraph *graph = &search->lists->graph;
  int64_t rows = search->vectors.rows, far = 0, end = 0;
  uint8_t *states = search->states;
  int32_t *queue = search->queue;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, rows)))              \
    schedule(static)
  for (int64_t row = 0; row < rows; row++)
    states[row] = is_zero(ps_panels_row(search->vectors, 0, row)) ? FAR : REACHED;
  for (int32_t row = 0; row < rows; row++) {
    queue[far] = row;
    far += states[row] == FAR;
  }
  predict_rows(context, search, 0, far);
  for (int64_t k = 0; k < far; k++)
    if (queue[k] >= 0) queue[end++] = queue[k];

  for (int64_t begin = 0; begin < end;) {
    int64_t last = end;
    for (int64_t k = begin; k < last; k++) states[queue[k]] = REACHED;
    for (; begin < last; begin++)
      for (int64_t entry = graph->offsets[queue[begin]]; entry < graph->offsets[queue[begin] + 1];
           entry++)
        if (states[graph->targets[entry]] == FAR)
          states[queue[end++] = graph->targets[entry]] = NEXT;
    predict_rows(context, search, begin, end);
  }
}

PsStatus ps_extension_reach_far_rows(const PsContext *context, const PsEntryLists *lists,
                                     PsExtension *extension) {
  PsPanels vectors = extension->vectors;
  Search search = {lists, vectors, ps_alloc_zero(ps_panels_columns(vectors), sizeof(float)),
                   ps_alloc(vectors.rows, 1), ps_alloc(vectors.rows + 1, sizeof(int32_t))};
  bool have_room = search.inverses && search.states && search.queue;
  for (int c = 0; have_room && c < extension->count; c++)
    search.inverses[c] = (float)(1 / extension->values[c]);
  if (have_room) reach(context, &search);
  free(search.inverses);
  free(search.states);
  free(search.queue);
  return have_room ? PS_OK : PS_NO_MEMORY;
}
