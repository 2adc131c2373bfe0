/* The evidence that a graph gives for an edge between two of its vertices.
 *
 * Local evidence comes from short paths, whatever their direction (walk.h). Global evidence comes
 * from two embeddings: the entry of the ASE's estimate, and the cosine of the features. Weights are
 * ignored. */
#pragma once

#include "links/links.h"
#include "links/logistic.h"
#include "links/walk.h"
#include "nearest/nearest.h"

typedef struct {
  PsGraph graph; /* borrowed, without its weights */
  PsShape shape;
  PsGraph undirected; /* owned only if the graph is directed */
  PsPaths paths;
  PsEmbedding estimate;
  double density;
  /* The signals are scaled to what they would be if only this share of the edges were kept. That
   * matches them to a blend that was fitted with some edges hidden. It is 1 unless the caller sets
   * it. */
  float thinning;
  PsUnitRows features;
} PsEvidence;

/* `dim` is that of the ASE, or PS_AUTO_DIM. Clear the evidence, whatever the status. */
PsStatus ps_evidence_init(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                          uint64_t seed, PsEvidence *evidence);
void ps_evidence_clear(PsEvidence *evidence);

/* The signals of the pair from the source of a walk to `target`. */
void ps_evidence_signals(const PsEvidence *evidence, const PsWalk *walk, int32_t target,
                         float *signals);

/* Prefetches the data that ps_evidence_signals will read for this target. */
void ps_evidence_prefetch(const PsEvidence *evidence, int32_t target);

/* The room that ps_evidence_shortlist needs. */
static inline int64_t ps_shortlist_room(int length) { return 3 * (int64_t)length; }

/* Lists the missing edges of a walk's source that are worth scoring: the `length` best by each kind
 * of path, and some of the largest hubs. Returns their number, and marks them in the walk. */
int ps_evidence_shortlist(const PsEvidence *evidence, PsWalk *walk, int length, PsLink *list);
