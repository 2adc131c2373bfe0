#include "analyse/communities.h"

#include "linalg/folded-operator.h"

#include <stdlib.h>
#include <string.h>

void ps_communities_clear(PsCommunities *communities) {
  free(communities->labels);
  free(communities->confidence);
  free(communities->leaders);
  ps_blocks_clear(&communities->blocks);
  *communities = (PsCommunities){0};
}

static void count_members(const PsBlockFit *fit, int32_t *sizes) {
  memset(sizes, 0, (size_t)fit->groups * sizeof(int32_t));
  for (int32_t v = 0; v < fit->a->shape.vertices; v++)
    if (fit->labels[v] != PS_NO_GROUP) sizes[fit->labels[v]]++;
}

static void relabel(PsBlockFit *fit, const int32_t *into, int groups) {
  for (int32_t v = 0; v < fit->a->shape.vertices; v++)
    if (fit->labels[v] != PS_NO_GROUP) fit->labels[v] = into[fit->labels[v]];
  fit->groups = groups;
}

/* Numbers the groups by falling size, and drops the empty ones. `room` is for two numbers a group.
 */
static void sort_groups(PsBlockFit *fit, int32_t *room) {
  int32_t *sizes = room, *into = room + fit->groups;
  int groups = 0;
  count_members(fit, sizes);
  for (int r = 0; r < fit->groups; r++) {
    into[r] = 0;
    for (int s = 0; s < fit->groups; s++)
      into[r] += sizes[s] > sizes[r] || (sizes[s] == sizes[r] && s < r);
    groups += sizes[r] > 0;
  }
  relabel(fit, into, groups);
}

/* Improves the labels when the number of groups was given. If the fit empties a group, that group
 * gets its initial members back. */
static PsStatus improve_and_keep(const PsContext *context, PsBlockFit *fit, int32_t *sizes) {
  int32_t vertices = fit->a->shape.vertices, *first = ps_alloc(vertices, sizeof(int32_t));
  if (!first) return PS_NO_MEMORY;
  memcpy(first, fit->labels, (size_t)vertices * sizeof(int32_t));
  PsStatus status = ps_block_improve(context, fit);
  for (bool restored = status == PS_OK; restored;) {
    restored = false;
    count_members(fit, sizes);
    for (int32_t v = 0; v < vertices; v++)
      if (first[v] != PS_NO_GROUP && sizes[first[v]] == 0)
        fit->labels[v] = first[v], restored = true;
  }
  free(first);
  return status;
}

/* Improves the labels when the number of groups is automatic. It first merges groups, because the
 * eigenvalues suggest too many if communities have substructure. */
static PsStatus merge_and_improve(const PsContext *context, PsBlockFit *fit, int32_t *into) {
  if (!fit->general && fit->groups > 1) {
    PsBlocks blocks;
    int groups = 0;
    PsStatus status = ps_block_measure(context, fit, &blocks, NULL);
    if (status == PS_OK)
      status = ps_blocks_merge(
          &blocks, (PsMergeRule){fit->a->shape.kind == PS_SYMMETRIC, PS_LABEL_COST}, into, &groups);
    ps_blocks_clear(&blocks);
    PS_TRY(status);
    relabel(fit, into, groups);
  }
  return ps_block_improve(context, fit);
}

int32_t *ps_find_leaders(const PsOperator *a, const int32_t *labels, int32_t groups) {
  int32_t *all = ps_alloc((int64_t)groups * PS_LEADERS, sizeof(int32_t));
  for (int64_t k = 0; all && k < (int64_t)groups * PS_LEADERS; k++) all[k] = -1;
  for (int32_t v = 0; all && v < a->shape.vertices; v++) {
    if (labels[v] == PS_NO_GROUP) continue;
    int32_t *leaders = all + (int64_t)labels[v] * PS_LEADERS;
    for (int at = PS_LEADERS - 1; at >= 0; at--) {
      if (leaders[at] >= 0 && ps_vertex_strength(a, leaders[at]) >= ps_vertex_strength(a, v)) break;
      if (at + 1 < PS_LEADERS) leaders[at + 1] = leaders[at];
      leaders[at] = v;
    }
  }
  return all;
}

static PsStatus fit_labels(const PsContext *context, const PsCommunityOptions *options, bool chosen,
                           PsBlockFit *fit, bool *capped) {
  PS_TRY(ps_community_start(context, options, fit, capped));
  int32_t *room = ps_alloc(2L * fit->groups, sizeof(int32_t));
  PsStatus status = !room    ? PS_NO_MEMORY
                    : chosen ? merge_and_improve(context, fit, room)
                             : improve_and_keep(context, fit, room);
  if (status == PS_OK) sort_groups(fit, room);
  free(room);
  return status;
}

/* Sets worths[0] to the fit's ps_planted_worth with the usual penalty, and worths[1] to that with
 * the strict one. */
static PsStatus judge(const PsContext *context, const PsBlockFit *fit, double worths[2]) {
  PsBlocks blocks;
  PsStatus status = ps_block_measure(context, fit, &blocks, NULL);
  PsPlanted planted = ps_blocks_diagonal(&blocks, fit->a->shape.kind == PS_SYMMETRIC);
  for (int strict = 0; status == PS_OK && strict < 2; strict++)
    worths[strict] = ps_planted_worth(&planted, strict ? PS_STRICT_LABEL_COST : PS_LABEL_COST);
  ps_blocks_clear(&blocks);
  return status;
}

/* The spectral start misses cliques of a few vertices, whose eigenvalues are no larger than noise.
 * So a small graph is fitted again, starting from many small groups. That fit is taken if it is
 * better, and also beats a single group under the strict penalty. */
static PsStatus try_small_groups(const PsContext *context, PsCommunityOptions options,
                                 int32_t members, PsBlockFit *fit) {
  enum { LEAST_SIZE = 3, MOST_SIZE = 10 }; /* group sizes; the spectral start finds larger groups */
  options.groups = (int)ps_min(options.most, members / LEAST_SIZE);
  options.planted = true;
  if (fit->general || members > MOST_SIZE * options.most || options.groups <= fit->groups)
    return PS_OK;
  size_t bytes = (size_t)fit->a->shape.vertices * sizeof(int32_t);
  PsBlockFit other = {fit->a, fit->unit, .unweighted = fit->unweighted,
                      .labels = ps_alloc(fit->a->shape.vertices, sizeof(int32_t))};
  if (!other.labels) return PS_NO_MEMORY;
  memcpy(other.labels, fit->labels, bytes);
  double own[2] = {0}, rival[2] = {0};
  PsStatus status = fit_labels(context, &options, true, &other, &(bool){false});
  if (status == PS_OK) status = judge(context, fit, own);
  if (status == PS_OK) status = judge(context, &other, rival);
  if (status == PS_OK && other.groups > fit->groups && rival[0] > own[0] && rival[1] > 0) {
    memcpy(fit->labels, other.labels, bytes);
    fit->groups = other.groups;
  }
  free(other.labels);
  return status;
}

/* Sets the labels, the confidence and the blocks. */
static PsStatus fit_model(const PsContext *context, const PsCommunityOptions *options,
                          int32_t members, PsBlockFit *fit, PsCommunities *found) {
  PS_TRY(ps_operator_survey(context, fit->a));
  if (!isnormal(fit->unit = ps_block_unit(fit->a))) return PS_NUMERIC;
  PS_TRY(fit_labels(context, options, options->groups == 0, fit, &found->capped));
  if (options->groups == 0 && !options->only_general && fit->a->shape.kind != PS_DIRECTED)
    PS_TRY(try_small_groups(context, *options, members, fit));
  found->general = fit->general;
  return ps_block_measure(context, fit, &found->blocks, found->confidence);
}

/* For a directed graph in which only one group was found. Communities then show best in A + A', so
 * the labels are fitted on that. The reported blocks are still summed from the directed graph. */
static PsStatus fit_without_directions(const PsContext *context, const PsCommunityOptions *options,
                                       int32_t members, PsBlockFit *fit, PsCommunities *found) {
  PsBlockFit folded = {ps_folded_operator(fit->a), .labels = fit->labels,
                       .unweighted = fit->unweighted};
  ps_blocks_clear(&found->blocks);
  PsStatus status = folded.a ? fit_model(context, options, members, &folded, found) : PS_NO_MEMORY;
  ps_operator_free(folded.a);
  ps_blocks_clear(&found->blocks);
  fit->groups = folded.groups;
  return status == PS_OK ? ps_block_measure(context, fit, &found->blocks, NULL) : status;
}

static PsStatus check_components(const PsContext *context, const PsBlockFit *fit, bool *mixed) {
  int32_t vertices = fit->a->shape.vertices,
          *components = ps_alloc_zero((int64_t)vertices + fit->groups, sizeof(int32_t));
  PsStatus status = components ? ps_list_components(context, fit->a, components) : PS_NO_MEMORY;
  for (int32_t v = 0; status == PS_OK && v < vertices; v++) {
    if (fit->labels[v] == PS_NO_GROUP) continue;
    int32_t *home = components + vertices + fit->labels[v]; /* 1 + that of the last member */
    *mixed |= *home != 0 && *home != components[v] + 1;
    *home = components[v] + 1;
  }
  free(components);
  return status;
}

PsStatus ps_communities_find(const PsContext *context, PsOperator *a,
                             const PsCommunityOptions *options, PsCommunities *found) {
  int32_t vertices = a->shape.vertices;
  *found = (PsCommunities){ps_alloc(vertices, sizeof(int32_t)), ps_alloc(vertices, sizeof(double))};
  if (!found->labels || !found->confidence) return PS_NO_MEMORY;
  PS_TRY(ps_operator_survey(context, a));
  PS_TRY(ps_mark_apart(context, a, found->labels, &found->apart));
  int32_t members = vertices - ps_apart_count(found->apart);
  if (members == 0) return PS_NO_EDGES;

  PsBlockFit fit = {a, .labels = found->labels, .unweighted = !a->sums.moments};
  PsCommunityOptions own = *options;
  own.groups = (int)ps_min(own.groups, members);
  PS_TRY(fit_model(context, &own, members, &fit, found));
  if (a->shape.kind == PS_DIRECTED && fit.groups == 1 && own.groups != 1 && !own.only_general)
    PS_TRY(fit_without_directions(context, &own, members, &fit, found));
  PS_TRY(check_components(context, &fit, &found->mixes_components));
  found->unit = fit.unit;
  for (int64_t k = 0; k < (int64_t)fit.groups * fit.groups; k++) found->blocks.ties[k] *= fit.unit;
  ps_blocks_sum_volumes(&found->blocks);
  return (found->leaders = ps_find_leaders(a, fit.labels, fit.groups)) ? PS_OK : PS_NO_MEMORY;
}
