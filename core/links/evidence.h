/* The evidence that a graph gives for an edge between two of its vertices.
 *
 * Local evidence comes from short paths, whatever their direction (walk.h). Global evidence comes
 * from the ASE's estimate, the features, a projection (projection.h) and, where that is cheap, a
 * ridge regression (ridge.h). All of that ignores weights. They give signals of their own: how
 * heavy the paths are, and the edges at each end. */
#pragma once

#include "links/links.h"
#include "links/logistic.h"
#include "links/projection.h"
#include "links/ridge.h"
#include "links/walk.h"
#include "nearest/nearest.h"

/* The signals come in three groups, the basic ones first. The other two start here. The fine ones
 * are the projection, and the variants of the sum over three steps. */
enum { PS_FINE_SIGNALS = 9, PS_WEIGHT_SIGNALS = 14 };

/* What must be the same for a graph, and for that graph with some edges hidden. */
typedef struct {
  PsShape shape;
  int dim;            /* of the ASE, or PS_AUTO_DIM */
  int projection_dim; /* or 0, to go without the fine signals */
  bool ridge;
} PsEvidencePlan;

PsEvidencePlan ps_evidence_plan(const PsGraph *graph, PsShape shape, int dim);

typedef struct {
  PsGraph graph; /* borrowed */
  PsShape shape;
  PsGraph undirected; /* owned only if the graph is directed */
  PsPaths paths;
  PsEmbedding estimate;
  PsUnitRows features;
  PsProjection projection; /* without rows if it was not planned */
  PsRidge ridge;           /* likewise, without an inverse */
  float *heaviness; /* for each row, the mean logarithm of its weights; NULL without weights */
  double density;
  /* The signals are scaled to what they would be if only this share of the edges were kept. That
   * matches them to a blend that was fitted with some edges hidden. It is 1 unless the caller sets
   * it. */
  float thinning;
} PsEvidence;

/* The graph's weights, if any, must be as walk.h says. The evidence must not be moved. Clear it,
 * whatever the status. */
PsStatus ps_evidence_init(const PsContext *context, const PsGraph *graph, PsEvidencePlan plan,
                          uint64_t seed, PsEvidence *evidence);
void ps_evidence_clear(PsEvidence *evidence);

/* The signals of the pair from the source of a walk to `target`. Those that do not apply are 0. */
void ps_evidence_signals(const PsEvidence *evidence, const PsWalk *walk, int32_t target,
                         float *signals);

/* Prefetches the data that ps_evidence_signals will read for this target. Call it so many pairs
 * ahead. */
enum { PS_PAIRS_AHEAD = 6 };
void ps_evidence_prefetch(const PsEvidence *evidence, int32_t target);
