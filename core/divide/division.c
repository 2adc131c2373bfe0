#include "divide/division.h"

#include "divide/count.h"
#include "divide/hubs.h"
#include "divide/leftovers.h"
#include "divide/models.h"
#include "divide/scale.h"
#include "nearest/best.h"

#include <stdlib.h>
#include <string.h>

void ps_division_clear(PsDivision *division) {
  for (int k = 0; k < division->level_count; k++) free(division->levels[k].grouping.labels);
  free(division->levels);
  free(division->confidence);
  ps_sums_clear(&division->sums);
  free(division->inward);
  free(division->leaders);
  *division = (PsDivision){0};
}

/* Numbers the groups by falling size, and drops the empty ones. */
static PsStatus sort_groups(int32_t vertices, PsGrouping *grouping) {
  PsLink *sizes = ps_alloc(grouping->groups, sizeof(PsLink));
  int32_t *numbers = ps_alloc(grouping->groups, sizeof(int32_t)), count = 0;
  if (sizes && numbers) {
    for (int32_t group = 0; group < grouping->groups; group++) sizes[group] = (PsLink){group, 0};
    for (int32_t v = 0; v < vertices; v++)
      if (grouping->labels[v] != PS_NO_GROUP) sizes[grouping->labels[v]].score++;
    qsort(sizes, (size_t)grouping->groups, sizeof(PsLink), ps_links_by_score);
    for (; count < grouping->groups && sizes[count].score > 0; count++)
      numbers[sizes[count].target] = count;
    for (int32_t v = 0; v < vertices; v++)
      if (grouping->labels[v] != PS_NO_GROUP) grouping->labels[v] = numbers[grouping->labels[v]];
    grouping->groups = count;
  }
  PsStatus status = sizes && numbers ? PS_OK : PS_NO_MEMORY;
  free(sizes);
  free(numbers);
  return status;
}

/* Lists the rungs that are worth a level, from coarse to fine, and returns their count. A rung is
 * left out if it is much like the last that was kept, going outwards from the chosen one. Far from
 * that, every other unstable rung is left out too. */
static int choose_rungs(const PsDraft *draft, int *rungs) {
  enum { NEAR = 3 };
  const double alike = 0.97, stable = 0.9, most_pairs_in_one = 0.999;
  const PsLadder *ladder = &draft->ladder;
  bool kept[PS_MOST_RUNGS] = {0};
  kept[draft->rung] = true;
  for (int step = -1; step <= 1; step += 2) {
    double likeness = 1;
    for (int rung = draft->rung + step; rung >= 0 && rung < ladder->count; rung += step) {
      const PsRung *own = &ladder->rungs[rung];
      likeness *= ps_ladder_likeness(ladder, step > 0 ? rung - 1 : rung);
      kept[rung] = likeness < alike && own->pairs > 0 &&
                   own->largest_pairs < most_pairs_in_one * own->pairs &&
                   (abs(rung - draft->rung) <= NEAR || !kept[rung - step] ||
                    ps_draft_stability(draft, rung) >= stable);
      if (kept[rung]) likeness = 1;
    }
  }
  int count = 0;
  for (int rung = ladder->count - 1; rung >= 0; rung--)
    if (kept[rung]) rungs[count++] = rung;
  return count;
}

static PsStatus take_levels(const PsDraft *draft, int32_t vertices, const int32_t *marks,
                            PsDivision *division) {
  int rungs[PS_MOST_RUNGS], count = draft->ladder.count > 0 ? choose_rungs(draft, rungs) : 1;
  if (!(division->levels = ps_alloc_zero(count, sizeof(PsLevel)))) return PS_NO_MEMORY;
  for (int k = 0; k < count; k++) {
    int32_t *labels = ps_alloc(vertices, sizeof(int32_t));
    if (!labels) return PS_NO_MEMORY;
    PsLevel *level = &division->levels[division->level_count++];
    if (draft->ladder.count > 0) {
      const PsRung *rung = &draft->ladder.rungs[rungs[k]];
      ps_ladder_labels(&draft->ladder, -1, rungs[k], labels);
      *level =
          (PsLevel){{labels, rung->groups}, rung->resolution, ps_draft_stability(draft, rungs[k])};
      if (rungs[k] == draft->rung) division->chosen = k;
    } else {
      memcpy(labels, draft->grouping.labels, (size_t)vertices * sizeof(int32_t));
      *level = (PsLevel){{labels, draft->grouping.groups},
                         draft->resolution,
                         draft->rivals.steadiness ? fmax(0, draft->rivals.agreement) : NAN};
    }
    for (int32_t v = 0; v < vertices; v++)
      labels[v] = marks[v] == PS_NO_GROUP ? PS_NO_GROUP : labels[v];
  }
  return PS_OK;
}

/* `marks` gets the vertices that are left without a group. */
static PsStatus make_draft(PsSubject *subject, const PsDivisionOptions *options, PsDraft *draft,
                           int32_t *marks, PsApart *apart) {
  PS_TRY(ps_mark_leftovers(subject, options->groups > 0, marks, apart));
  if (options->groups > 0) return ps_divide_by_count(subject, marks, options->groups, draft);
  draft->basis = PS_BY_RESOLUTION;
  PS_TRY(options->resolution > 0
             ? ps_draft_start(subject, options->earlier, options->resolution, draft)
             : ps_choose_scale(subject, options->earlier, draft));
  if (options->most == 0 || ps_subject_count(subject, draft->grouping, marks) <= options->most)
    return isnan(draft->resolution) ? PS_OK : ps_draft_find_rivals(subject, draft);
  /* Small components give way first. */
  PS_TRY(ps_mark_leftovers(subject, true, marks, apart));
  PsStatus status = PS_OK;
  if (ps_subject_count(subject, draft->grouping, marks) > options->most) {
    ps_draft_clear(draft);
    status = ps_divide_by_count(subject, marks, options->most, draft);
  }
  draft->capped = true;
  return status;
}

/* The modularity of the positive weights, less that of the negative ones, each by its share. */
static PsStatus add_modularity(const PsSubject *subject, const PsGroupSums *positive,
                               PsDivision *division) {
  PsPlanted planted = ps_sums_diagonal(positive);
  PsTotals good = ps_planted_totals(&planted), bad = {0};
  if (ps_network_is_signed(&subject->network)) {
    PsGroupSums negative;
    PsStatus status =
        ps_subject_sums(subject, PS_NEGATIVE, ps_division_groups(division), &negative);
    planted = ps_sums_diagonal(&negative);
    if (status == PS_OK) bad = ps_planted_totals(&planted);
    ps_sums_clear(&negative);
    PS_TRY(status);
  }
  division->modularity =
      (good.within - good.expected - (bad.within - bad.expected)) / (good.total + bad.total);
  return PS_OK;
}

static PsStatus set_inward(PsDivision *division) {
  const PsGroupSums *sums = &division->sums;
  if (!(division->inward = ps_alloc(sums->groups, sizeof(double)))) return PS_NO_MEMORY;
  for (int32_t group = 0; group < sums->groups; group++) {
    double volume = sums->volumes[0][group] + sums->volumes[1][group];
    division->inward[group] = volume > 0 ? 2 * sums->within[group] / volume : 0;
  }
  return PS_OK;
}

/* Sets all that follows from the levels. */
static PsStatus describe(PsSubject *subject, const PsDraft *draft, PsDivision *division) {
  int32_t vertices = subject->graph->vertices;
  for (int k = 0; k < division->level_count; k++)
    PS_TRY(sort_groups(vertices, &division->levels[k].grouping));
  PsGrouping grouping = ps_division_groups(division);
  division->confidence = ps_alloc(vertices, sizeof(double));
  division->leaders = ps_find_leaders(subject->a, grouping.labels, grouping.groups);
  if (!division->confidence || !division->leaders) return PS_NO_MEMORY;
  PS_TRY(ps_subject_sums(subject, PS_POSITIVE, grouping, &division->sums));
  PS_TRY(set_inward(division));
  PS_TRY(add_modularity(subject, &division->sums, division));
  PS_TRY(ps_planted_confidence(subject, grouping, &division->sums, division->confidence));
  for (int32_t v = 0; v < vertices; v++) {
    double *confidence = &division->confidence[v];
    if (draft->confidence && draft->confidence[v] > 0) *confidence = draft->confidence[v];
    if (draft->rivals.steadiness) *confidence = fmin(*confidence, draft->rivals.steadiness[v]);
  }
  if (!subject->graph->weights) return PS_OK;
  ps_sums_clear(&division->sums);
  return ps_sums_measure(subject->context, subject->graph, subject->shape, 1, PS_ALL_SIGNS,
                         grouping, &division->sums);
}

static PsStatus divide(PsSubject *subject, const PsDivisionOptions *options, PsDraft *draft,
                       PsDivision *division) {
  int32_t *marks = ps_alloc(subject->graph->vertices, sizeof(int32_t));
  PsStatus status =
      marks ? make_draft(subject, options, draft, marks, &division->apart) : PS_NO_MEMORY;
  if (status == PS_OK) status = take_levels(draft, subject->graph->vertices, marks, division);
  free(marks);
  division->basis = draft->basis;
  division->general = draft->general;
  division->capped = draft->capped;
  return status;
}

static PsStatus place_hubs(const PsSubject *whole, const PsCommonHubs *hubs, PsDraft *draft,
                           PsDivision *division) {
  int32_t vertices = whole->graph->vertices,
          *guides = ps_common_hubs_guides(hubs, &whole->network, ps_division_groups(division));
  if (!guides) return PS_NO_MEMORY;
  division->hubs = hubs->count;
  division->apart = (PsApart){0};
  for (int32_t v = 0; v < vertices; v++) {
    for (int k = 0; k < division->level_count; k++)
      division->levels[k].grouping.labels[v] = division->levels[k].grouping.labels[guides[v]];
    if (guides[v] != v && draft->rivals.steadiness) draft->rivals.steadiness[v] = 0;
    if (ps_division_groups(division).labels[v] == PS_NO_GROUP)
      ++*(ps_network_length(&whole->network, v) > 0 ? &division->apart.small
                                                    : &division->apart.isolated);
  }
  free(guides);
  return PS_OK;
}

/* Keeps the division that is found without the hubs if it has communities. */
static PsStatus divide_without_hubs(PsSubject *whole, const PsDivisionOptions *options,
                                    PsDraft *draft, PsDivision *division) {
  PsCommonHubs hubs;
  PsSubject rest = {0};
  PsStatus status = ps_common_hubs_find(whole->graph, whole->shape, &hubs);
  if (status == PS_OK && hubs.count > 0)
    status = ps_subject_init(&rest, whole->context, &hubs.graph, whole->shape, whole->seed);
  if (status == PS_OK && hubs.count > 0) status = divide(&rest, options, draft, division);
  if (status == PS_OK && hubs.count > 0 && !draft->general && draft->basis != PS_BY_NOISE) {
    status = place_hubs(whole, &hubs, draft, division);
  } else {
    ps_draft_clear(draft);
    ps_division_clear(division);
  }
  ps_subject_clear(&rest);
  ps_common_hubs_clear(&hubs);
  return status == PS_NO_EDGES ? PS_OK : status;
}

PsStatus ps_division_find(const PsContext *context, const PsGraph *graph, PsShape shape,
                          const PsDivisionOptions *options, PsDivision *division) {
  PsSubject subject;
  PsDraft draft = {0};
  *division = (PsDivision){0};
  PsStatus status = ps_subject_init(&subject, context, graph, shape, options->seed);
  if (status == PS_OK && options->resolution == 0)
    status = divide_without_hubs(&subject, options, &draft, division);
  if (status == PS_OK && division->hubs == 0) status = divide(&subject, options, &draft, division);
  if (status == PS_OK) status = describe(&subject, &draft, division);
  division->unit = subject.unit;
  if (status == PS_OK) division->mean_weight = ps_mean_weight(subject.a);
  ps_draft_clear(&draft);
  ps_subject_clear(&subject);
  return status;
}

PsStatus ps_division_of_blocks(PsCommunities *found, const PsOperator *a, PsBasis basis,
                               PsDivision *division) {
  *division = (PsDivision){ps_alloc(1, sizeof(PsLevel)),
                           .basis = basis,
                           .modularity = ps_blocks_modularity(&found->blocks),
                           found->unit,
                           ps_mean_weight(a),
                           found->apart,
                           !ps_blocks_are_assortative(&found->blocks),
                           found->capped};
  if (!division->levels) return PS_NO_MEMORY;
  division->levels[division->level_count++] =
      (PsLevel){{found->labels, found->blocks.groups}, NAN, NAN};
  division->confidence = found->confidence;
  division->leaders = found->leaders;
  found->labels = found->leaders = NULL;
  found->confidence = NULL;
  PS_TRY(ps_sums_of_blocks(&found->blocks, a->shape.kind == PS_SYMMETRIC, &division->sums));
  return set_inward(division);
}
