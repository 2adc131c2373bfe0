#include "divide/confidence.h"

#include "analyse/k-means.h"
#include "divide/agreement.h"
#include "divide/models.h"

#include <stdlib.h>
#include <string.h>

void ps_rivals_clear(PsRivals *rivals) {
  free(rivals->steadiness);
  free(rivals->same.labels);
  *rivals = (PsRivals){0};
}

/* Keeps the merged rival if it is the nearer to the grouping. */
static PsStatus merge_rival(PsSubject *subject, PsGrouping grouping, PsGrouping *rival) {
  if (rival->groups <= grouping.groups || ps_network_is_signed(&subject->network)) return PS_OK;
  int32_t vertices = subject->graph->vertices;
  PsGrouping merged = ps_subject_singles(subject);
  if (!merged.labels) return PS_NO_MEMORY;
  ps_subject_copy(subject, &merged, *rival);
  PsStatus status = ps_merge_alike(subject, &merged, &(bool){false});
  if (status == PS_OK && ps_agreement(&subject->work, vertices, grouping, merged, NULL) >
                             ps_agreement(&subject->work, vertices, grouping, *rival, NULL))
    ps_subject_copy(subject, rival, merged);
  free(merged.labels);
  return status;
}

PsStatus ps_rivals_find(PsSubject *subject, const PsSketch *sketch, PsGrouping grouping,
                        double resolution, bool modelled, PsRivals *rivals) {
  enum { COUNT = 3 };
  const double factors[COUNT] = {0.75, 1 / 0.75, 1};
  const PsNetwork *network = sketch->node_of ? &sketch->network : &subject->network;
  int32_t vertices = subject->graph->vertices;
  *rivals = (PsRivals){ps_alloc_zero(vertices, sizeof(float)), 0, ps_subject_singles(subject)};
  if (!rivals->steadiness || !rivals->same.labels) return PS_NO_MEMORY;
  int32_t *labels = rivals->same.labels;
  for (int k = 0; k < COUNT; k++) {
    ps_grouping_reset(&rivals->same, network->nodes);
    PS_TRY(ps_leiden(&subject->work, network, factors[k] * resolution,
                     ps_subject_next_seed(subject), &rivals->same, NULL));
    /* A vertex's node never has a higher number than the vertex. */
    for (int32_t v = vertices - 1; sketch->node_of && v >= 0; v--)
      labels[v] = labels[sketch->node_of[v]];
    if (modelled) PS_TRY(merge_rival(subject, grouping, &rivals->same));
    rivals->agreement +=
        ps_agreement(&subject->work, vertices, grouping, rivals->same, rivals->steadiness) / COUNT;
  }
  for (int32_t v = 0; v < vertices; v++) rivals->steadiness[v] /= COUNT;
  return PS_OK;
}

/* The terms of a vertex's log-odds of being in a group. */
typedef struct {
  float log_size;
  float log_ratio; /* of the rate within the group to that between groups */
  PsMass excess;   /* the weight that the higher rate adds, for each unit of the vertex's mass */
} Terms;

typedef struct {
  const PsNetwork *network;
  const int32_t *labels;
  Terms *terms;
  Terms typical; /* stands for all the groups in which a vertex has no neighbour */
  float vertices;
  const double *sizes;
  double *confidence;
} Job;

enum { VERTICES_A_TASK = 256 };

static float odds_of(const Terms *terms, PsMass mass, float weight) {
  return terms->log_size + weight * terms->log_ratio - ps_expected(terms->excess, mass);
}

static double posterior(PsDesk *desk, const Job *job, int32_t vertex) {
  const float negligible = -20, overwhelming = 40;
  const PsNetwork *network = job->network;
  int32_t label = job->labels[vertex], count = ps_look_around(desk, network, job->labels, vertex);
  PsMass mass = network->masses[vertex];
  ps_add_weights(desk, network, vertex);
  float own = odds_of(&job->terms[label], mass, desk->slots[label].weight), total = 1,
        elsewhere = job->vertices - (float)job->sizes[label];
  desk->slots[label].weight = 0;
  for (int32_t k = 0; k < count; k++) {
    float weight = desk->slots[desk->near[k]].weight;
    if (weight == 0) continue;
    desk->slots[desk->near[k]].weight = 0;
    float odds = odds_of(&job->terms[desk->near[k]], mass, weight) - own;
    total += odds > negligible ? expf(odds < overwhelming ? odds : overwhelming) : 0;
    elsewhere -= (float)job->sizes[desk->near[k]];
  }
  float odds = odds_of(&job->typical, mass, 0) - own;
  if (elsewhere > 0 && odds > 2 * negligible)
    total += elsewhere * expf(odds < overwhelming ? odds : overwhelming);
  return 1 / total;
}

static void judge_vertices(PsDesk *desk, const void *data, int32_t task) {
  const Job *job = data;
  int64_t first = (int64_t)task * VERTICES_A_TASK;
  for (int64_t v = first; v < ps_min(first + VERTICES_A_TASK, job->network->nodes); v++)
    job->confidence[v] = job->labels[v] == PS_NO_GROUP ? 0 : posterior(desk, job, (int32_t)v);
}

static void set_terms(Job *job, const PsGroupSums *sums) {
  const double prior = 0.5; /* as in ps_blocks_rates */
  PsPlanted planted = ps_sums_diagonal(sums);
  PsTotals all = ps_planted_totals(&planted);
  double between = (fmax(0, all.total - all.within) + prior) /
                   (fmax(0, all.total - all.expected) + prior),
         typical[2] = {0}, vertices = 0;
  bool sided = job->network->ab != 0, folded = !sided && !sums->both_ways;
  for (int32_t group = 0; group < sums->groups; group++) {
    double out = sums->volumes[0][group] / all.total, in = sums->volumes[1][group] / all.total,
           rate = (sums->within[group] + prior) / (out * in * all.total + prior),
           excess[2] = {(rate - between) * (folded ? (in + out) / 2 : in),
                        sided ? (rate - between) * out : 0};
    job->terms[group] = (Terms){(float)log(sums->sizes[group]),
                                (float)log(rate / between),
                                {(float)excess[0], (float)excess[1]}};
    for (int k = 0; k < 2; k++) typical[k] += sums->sizes[group] * excess[k];
    vertices += sums->sizes[group];
  }
  job->vertices = (float)vertices;
  job->typical =
      (Terms){.excess = {(float)(typical[0] / vertices), (float)(typical[1] / vertices)}};
}

PsStatus ps_planted_confidence(PsSubject *subject, PsGrouping grouping, const PsGroupSums *sums,
                               double *confidence) {
  Job job = {&subject->network, grouping.labels, ps_alloc(grouping.groups, sizeof(Terms)),
             .sizes = sums->sizes, confidence};
  if (!job.terms) return PS_NO_MEMORY;
  set_terms(&job, sums);
  ps_work_each(&subject->work, job.network,
               (int32_t)ps_ceil_div(job.network->nodes, VERTICES_A_TASK), judge_vertices, &job);
  free(job.terms);
  return PS_OK;
}
