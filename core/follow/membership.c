#include "follow/membership.h"

#include "follow/evidence.h"
#include "follow/numbering.h"
#include "follow/paths.h"
#include "nearest/best.h"

#include <stdlib.h>

void ps_membership_clear(PsMembership *membership) {
  free(membership->labels.of);
  free(membership->events);
  *membership = (PsMembership){0};
}

/* Gives each vertex the groups of its epochs. An epoch has no group for a vertex that is away. If
 * most of a group is away, those members keep it. */
static PsStatus copy_epochs(PsPeriods periods, const PsEpochs *epochs, const PsSpan *spans,
                            PsLabels *labels) {
  int32_t *away = ps_alloc(labels->groups, sizeof(int32_t)); /* less the members that are not */
  if (!away) return PS_NO_MEMORY;
  for (int period = 0; period < periods.count; period++) {
    const int32_t *own = epochs->proposals[epochs->chosen[period]].labels.of;
    memset(away, 0, (size_t)labels->groups * sizeof(int32_t));
    for (int pass = 0; pass < 2; pass++)
      for (int32_t v = 0; v < periods.shape.vertices; v++) {
        if (period < spans[v].first || period >= spans[v].end) continue;
        int32_t before = period > 0 ? ps_label(*labels, v, period - 1) : PS_NO_GROUP;
        if (pass == 0 && before != PS_NO_GROUP) away[before] += own[v] == PS_NO_GROUP ? 1 : -1;
        if (pass == 1)
          labels->of[(int64_t)v * periods.count + period] =
              own[v] == PS_NO_GROUP && before != PS_NO_GROUP && away[before] > 0 ? before : own[v];
      }
  }
  free(away);
  return PS_OK;
}

static PsStatus find_paths(const PsContext *context, PsProposer proposer, const PsSpan *spans,
                           PsLabels *labels) {
  PsPeriods periods = proposer.lines->periods;
  PsEpochs epochs;
  PsStatus status = ps_find_epochs(context, proposer, &epochs);
  if (status == PS_OK) status = ps_number_epochs(periods, &epochs, &labels->groups);
  if (status == PS_OK) status = copy_epochs(periods, &epochs, spans, labels);
  if (status == PS_OK)
    status = ps_settle_paths(
        context, &(PsPathModel){proposer.lines, spans, epochs.chosen, proposer.unit}, labels);
  ps_epochs_clear(&epochs);
  return status;
}

/* Gives the final numbers, which leave out the groups that have lost all their members. Counts the
 * groups of each period on the way. */
static PsStatus renumber(const PsCensus *census, int64_t cells, PsMembership *membership) {
  PsLabels *labels = &membership->labels;
  int32_t *numbers = ps_alloc(labels->groups, sizeof(int32_t)), count = 0;
  PsLink *fresh = ps_alloc(labels->groups, sizeof(PsLink));
  PsStatus status = numbers && fresh ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) memset(numbers, -1, (size_t)labels->groups * sizeof(int32_t));
  membership->fewest = labels->groups;
  for (int period = 0; status == PS_OK && period < labels->periods; period++) {
    int32_t alive = 0, born = 0;
    for (int32_t group = 0; group < labels->groups; group++) {
      int32_t size = ps_group_count(census, period, group)->size;
      alive += size > 0;
      if (size > 0 && numbers[group] < 0) fresh[born++] = (PsLink){group, size};
    }
    qsort(fresh, (size_t)born, sizeof(PsLink), ps_links_by_score);
    for (int32_t k = 0; k < born; k++) numbers[fresh[k].target] = count++;
    membership->fewest = (int32_t)ps_min(membership->fewest, alive);
    membership->most = (int32_t)ps_max(membership->most, alive);
  }
  for (int64_t cell = 0; status == PS_OK && cell < cells; cell++)
    if (labels->of[cell] != PS_NO_GROUP) labels->of[cell] = numbers[labels->of[cell]];
  labels->groups = count;
  free(numbers);
  free(fresh);
  return status;
}

static PsStatus describe(const PsTimelines *lines, const PsSpan *spans, PsMembership *membership) {
  int32_t vertices = lines->periods.shape.vertices;
  PsCensus census;
  PsStatus status = ps_take_census(lines, membership->labels, 0, lines->periods.count, &census);
  if (status == PS_OK)
    status = renumber(&census, (int64_t)vertices * lines->periods.count, membership);
  ps_census_clear(&census);
  if (status == PS_OK)
    status = ps_take_census(lines, membership->labels, 0, lines->periods.count, &census);
  if (status == PS_OK)
    status = ps_list_group_events(vertices, membership->labels, &census, spans, &membership->events,
                                  &membership->event_count);
  ps_census_clear(&census);
  return status;
}

PsStatus ps_follow_groups(const PsContext *context, const PsTimelines *lines, const PsSpan *spans,
                          uint64_t seed, PsMembership *membership) {
  int periods = lines->periods.count;
  int64_t cells = (int64_t)lines->periods.shape.vertices * periods;
  *membership = (PsMembership){{ps_alloc(cells, sizeof(int32_t)), .periods = periods}};
  PsLabels *labels = &membership->labels;
  if (!labels->of) return PS_NO_MEMORY;
  for (int64_t cell = 0; cell < cells; cell++) labels->of[cell] = PS_NO_GROUP;
  double unit = 0;
  PS_TRY(ps_measure_edge_unit(context, lines, &unit));
  if (unit == 0) return PS_OK;
  PS_TRY(find_paths(context, (PsProposer){lines, unit, seed}, spans, labels));
  return describe(lines, spans, membership);
}
