#include "analyse/t-sne.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  const PsGraph *affinities;
  PsRepulsion *tree;
  PsPoint *points, *velocities, *repulsions;
} Descent;

/* `repulsion` is the factor on the repulsive force, where the attractive one has the factor 1. */
static PsPoint next_velocity(const Descent *descent, int32_t point, float repulsion) {
  const float momentum = 0.85F;
  /* A point far from all its neighbours has almost no stiffness, and would take a huge step. So the
   * step is capped, and the stiffness has a floor. */
  const float longest = 5, least_stiffness = 0.02F;
  const PsGraph *affinities = descent->affinities;
  PsPoint own = descent->points[point], force = descent->repulsions[point];
  float stiffness = least_stiffness;
  force = (PsPoint){repulsion * force.x, repulsion * force.y};
  for (int64_t k = affinities->offsets[point]; k < affinities->offsets[point + 1]; k++) {
    PsPoint other = descent->points[affinities->targets[k]];
    float across = other.x - own.x, up = other.y - own.y;
    float spring = (float)affinities->weights[k] / (1 + across * across + up * up);
    force = (PsPoint){force.x + spring * across, force.y + spring * up};
    stiffness += spring;
  }
  PsPoint last = descent->velocities[point],
          next = {momentum * last.x + force.x / stiffness, momentum * last.y + force.y / stiffness};
  float length = sqrtf(next.x * next.x + next.y * next.y);
  return length > longest ? (PsPoint){next.x * longest / length, next.y * longest / length} : next;
}

static void take_step(const PsContext *context, Descent *descent, double exaggeration) {
  int32_t count = descent->affinities->vertices;
  double total = ps_repulsion_sum(context, descent->tree, descent->points, descent->repulsions);
  float repulsion = total > 0 ? (float)(count / total / exaggeration) : 0;
  int team = ps_team(context, ps_threads_for(context, 4 * ps_graph_entries(descent->affinities)));
#pragma omp parallel num_threads(team)
  {
#pragma omp for schedule(dynamic, 256)
    for (int32_t k = 0; k < count; k++)
      descent->velocities[k] = next_velocity(descent, k, repulsion);
#pragma omp for schedule(static)
    for (int32_t k = 0; k < count; k++) {
      descent->points[k].x += descent->velocities[k].x;
      descent->points[k].y += descent->velocities[k].y;
    }
  }
}

PsStatus ps_t_sne(const PsContext *context, const char *phase, const PsGraph *affinities,
                  const PsStage *stages, PsPoint *points) {
  int32_t vertices = affinities->vertices;
  Descent descent = {affinities, ps_repulsion_new(vertices), points,
                     ps_alloc_zero(vertices, sizeof(PsPoint)), ps_alloc(vertices, sizeof(PsPoint))};
  PsStatus status = descent.tree && descent.velocities && descent.repulsions ? PS_OK : PS_NO_MEMORY;
  double all = 0, done = 0;
  for (const PsStage *stage = stages; stage->steps > 0; stage++) all += stage->steps;
  for (const PsStage *stage = stages; stage->steps > 0; stage++)
    for (int step = 0; status == PS_OK && step < stage->steps; step++) {
      take_step(context, &descent,
                stage->first * pow(stage->last / stage->first, (double)step / stage->steps));
      status = ps_progress(context, phase, ++done / all);
    }
  ps_repulsion_free(descent.tree);
  free(descent.velocities);
  free(descent.repulsions);
  return status;
}
