#include "compare/triangles.h"

#include <stdlib.h>

enum {
  MOST_ARMS = 32,        /* edges sampled at a vertex; each is an arm, whose triangles are listed */
  LEAST_WORK = 4000000,  /* entries that may be read, however small the graphs are */
  MOST_CORNERS = 400000, /* in all */
  MOST_CONTROLS = 50000, /* closed corners that are compared with an open one */
  CANDIDATES = 24,       /* random neighbours; the most similar one completes the open corner */
};

/* Bundles are reported if closed corners agree more than chance by BEYOND_CHANCE standard
 * deviations, and more than open corners by BEYOND_OPEN. The first is high because a few dense
 * spots give the sum a long tail. */
static const double BEYOND_CHANCE = 4, BEYOND_OPEN = 3;

/* The mean agreement of open corners must also be below this share of that of closed ones. A
 * control's vertex never matches exactly, so controls agree a little less even without bundles. */
static const double OPEN_SHARE = 0.9;

typedef struct {
  const PsPair *pair;
  const PsEmbedding *embedding;
  int32_t *order;      /* of the vertices */
  int32_t *neighbours; /* of the current vertex, by edges in which the graphs differ */
  int32_t degree;
  int8_t *signs;    /* the sign of A1 - A2 between the current vertex and each other */
  int32_t *closing; /* the neighbours that close a triangle with the current arm */
  bool *closes;
  PsRandom random;
  double blind; /* the mean agreement of two random edges that differ */
} Survey;

/* Sums of agreements. A corner's agreement is the product of its two edges' signs: 1 if they lie in
 * the same graph, and otherwise -1. */
typedef struct {
  int64_t corners, controls;
  double closed, controlled, open;
} Sums;

static void list_neighbours(Survey *survey, int32_t vertex) {
  const PsGraph *pooled = &survey->pair->pooled;
  for (int32_t k = 0; k < survey->degree; k++) survey->signs[survey->neighbours[k]] = 0;
  survey->degree = 0;
  for (int64_t row = vertex; row < ps_graph_rows(pooled); row += pooled->vertices)
    for (int64_t entry = pooled->offsets[row]; entry < pooled->offsets[row + 1]; entry++) {
      int32_t other = pooled->targets[entry] % pooled->vertices;
      if (survey->pair->differences[entry] == 0 || survey->signs[other] != 0) continue;
      survey->signs[other] = survey->pair->differences[entry] > 0 ? 1 : -1;
      survey->neighbours[survey->degree++] = other;
    }
}

static int32_t list_closing(Survey *survey, int32_t arm) {
  const PsGraph *pooled = &survey->pair->pooled;
  int32_t count = 0;
  for (int64_t row = arm; row < ps_graph_rows(pooled); row += pooled->vertices)
    for (int64_t entry = pooled->offsets[row]; entry < pooled->offsets[row + 1]; entry++) {
      int32_t other = pooled->targets[entry];
      other -= other >= pooled->vertices ? pooled->vertices : 0;
      if (survey->signs[other] == 0 || survey->pair->differences[entry] == 0 ||
          survey->closes[other])
        continue;
      survey->closes[other] = true;
      survey->closing[count++] = other;
    }
  return count;
}

/* Grows with the cosine between two vertices' positions, for a fixed `target`. */
static double likeness(const PsEmbedding *embedding, int32_t target, int32_t other) {
  double inner = 0, square = 0;
  for (int64_t side = 0; embedding->positions && side < ps_embedding_rows(embedding);
       side += embedding->vertices) {
    const double *own = ps_embedding_row(embedding, side + other);
    inner += ps_dot(own, ps_embedding_row(embedding, side + target), embedding->dim);
    square += ps_dot(own, own, embedding->dim);
  }
  return square > 0 ? inner / sqrt(square) : 0;
}

/* The agreement of a control corner. It pairs `arm` with a neighbour whose position is like that of
 * `end`, but which closes no triangle with the arm. */
static double open_agreement(Survey *survey, int32_t arm, int32_t end) {
  double best = -INFINITY, agreement = survey->blind;
  for (int k = 0; k < CANDIDATES; k++) {
    int32_t other = survey->neighbours[ps_random_below(&survey->random, survey->degree)];
    double own =
        other == arm || survey->closes[other] ? -INFINITY : likeness(survey->embedding, end, other);
    if (own > best) agreement = survey->signs[arm] * survey->signs[other];
    best = fmax(best, own);
  }
  return agreement;
}

/* Adds the closed corners at a vertex to the sums. One in `every` also gets a control, or none if
 * that is 0. Returns the number of entries read. */
static int64_t add_corners(Survey *survey, int32_t vertex, int64_t every, Sums *sums) {
  list_neighbours(survey, vertex);
  int64_t work = 1 + ps_graph_degree(&survey->pair->pooled, vertex);
  for (int64_t k = 0; k < survey->degree; k += ps_ceil_div(survey->degree, MOST_ARMS)) {
    int32_t arm = survey->neighbours[k], count = list_closing(survey, arm);
    work += ps_graph_degree(&survey->pair->pooled, arm);
    for (const int32_t *end = survey->closing; end < survey->closing + count; end++) {
      if (*end < arm) continue;
      sums->closed += survey->signs[arm] * survey->signs[*end];
      if (sums->corners++ % ps_max(every, 1) != 0 || every == 0) continue;
      sums->controls++;
      sums->controlled += survey->signs[arm] * survey->signs[*end];
      sums->open += open_agreement(survey, arm, *end);
    }
    for (int32_t at = 0; at < count; at++) survey->closes[survey->closing[at]] = false;
  }
  return work;
}

static PsStatus add_vertices(const PsContext *context, Survey *survey, int64_t every, Sums *sums) {
  const PsGraph *pooled = &survey->pair->pooled;
  int64_t budget = ps_max(LEAST_WORK, ps_graph_entries(pooled));
  for (int32_t k = 0; k < pooled->vertices && budget > 0 && sums->corners < MOST_CORNERS; k++) {
    budget -= add_corners(survey, survey->order[k], every, sums);
    PS_TRY(ps_progress(context, NULL, -1));
  }
  return PS_OK;
}

static double blind_agreement(const PsPair *pair) {
  double sum = 0, count = 0;
  for (int64_t entry = 0; entry < ps_graph_entries(&pair->pooled); entry++) {
    sum += (pair->differences[entry] > 0) - (pair->differences[entry] < 0);
    count += pair->differences[entry] != 0;
  }
  return sum * sum / (count * count);
}

/* No two corners have the same two edges, so their agreements are uncorrelated under the swap null.
 * The sum over N corners then has the standard deviation sqrt(N). */
static PsStatus judge(const PsContext *context, Survey *survey, PsTriangles *triangles) {
  Sums all = {0}, some = {0};
  for (int32_t vertex = 0; vertex < survey->pair->pooled.vertices; vertex++)
    survey->order[vertex] = vertex;
  ps_shuffle(&survey->random, survey->order, survey->pair->pooled.vertices);
  PS_TRY(add_vertices(context, survey, 0, &all));
  if (all.corners == 0) return PS_OK;
  /* If a triangle lies in one graph, all three corners agree. Otherwise one agrees and two do not,
   * for a mean of -1/3. So the share in one graph is (1 + 3 * mean agreement) / 4. */
  *triangles = (PsTriangles){all.corners, fmax(0, 1 + 3 * all.closed / (double)all.corners) / 4};
  if (all.closed <= BEYOND_CHANCE * sqrt((double)all.corners)) return PS_OK;
  survey->blind = blind_agreement(survey->pair);
  PS_TRY(add_vertices(context, survey, ps_ceil_div(all.corners, MOST_CONTROLS), &some));
  double controls = (double)some.controls, closed = some.controlled / controls,
         open = some.open / controls,
         deviation = sqrt((2 - closed * closed - open * open) / controls);
  triangles->bundled = open < OPEN_SHARE * closed && closed - open > BEYOND_OPEN * deviation;
  return PS_OK;
}

PsStatus ps_triangles_count(const PsContext *context, const PsPair *pair,
                            const PsEmbedding *embedding, uint64_t seed, PsTriangles *triangles) {
  int32_t vertices = pair->pooled.vertices;
  Survey survey = {pair,
                   embedding,
                   ps_alloc(vertices, sizeof(int32_t)),
                   ps_alloc(vertices, sizeof(int32_t)),
                   0,
                   ps_alloc_zero(vertices, sizeof(int8_t)),
                   ps_alloc(vertices, sizeof(int32_t)),
                   ps_alloc_zero(vertices, sizeof(bool)),
                   {ps_derive(seed, PS_STREAM_BUNDLES)}};
  *triangles = (PsTriangles){0};
  PsStatus status =
      survey.order && survey.neighbours && survey.signs && survey.closing && survey.closes
          ? judge(context, &survey, triangles)
          : PS_NO_MEMORY;
  free(survey.order);
  free(survey.neighbours);
  free(survey.signs);
  free(survey.closing);
  free(survey.closes);
  return status;
}
