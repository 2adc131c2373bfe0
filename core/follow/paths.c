#include "follow/paths.h"

#include "base/tasks.h"
#include "follow/evidence.h"
#include "follow/viterbi.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { ROUNDS = 4 };

typedef struct {
  float value, excess; /* the affinity, and its factor less 1 */
} Affinity;

typedef struct {
  const PsPathModel *model;
  PsLabels old;
  PsCensus census;      /* of the old labels */
  Affinity *affinities; /* periods x groups */
  double unit, lone_cost;
  int32_t *fresh;
  atomic_bool *changed;
} Job;

/* One thread's memory, for the vertex in hand. */
typedef struct {
  int32_t vertex;
  int states;
  int32_t groups[PS_MOST_STATES]; /* of each state. The first is PS_NO_GROUP. */
  uint8_t *state_of;              /* each group, or 0 */
  double *ties;                   /* to each group; 0 between vertices */
  int32_t *met;                   /* the groups that have ties */
  PsStates *periods;
} Walker;

static void add_state(Walker *walker, int32_t group) {
  if (group == PS_NO_GROUP || walker->state_of[group] > 0 || walker->states == PS_MOST_STATES)
    return;
  walker->state_of[group] = (uint8_t)walker->states;
  walker->groups[walker->states++] = group;
}

/* Sums the vertex's ties by group, and returns the number of groups. */
static int32_t sum_ties(const Job *job, Walker *walker) {
  const PsTimelines *lines = job->model->lines;
  PsShape shape = lines->periods.shape;
  int32_t count = 0;
  for (int64_t row = walker->vertex; row < lines->rows; row += shape.vertices) {
    PsRowTimeline line = ps_timeline(lines, row);
    for (int step = 0; step < line.steps; step++)
      for (int64_t entry = line.first_entry[step]; entry < line.first_entry[step + 1]; entry++) {
        int32_t group =
            ps_label(job->old, ps_row_vertex(shape, lines->targets[entry]), line.period_of[step]);
        if (group == PS_NO_GROUP || !(ps_tie_bond(lines, entry) > 0)) continue;
        if (walker->ties[group] == 0) walker->met[count++] = group;
        walker->ties[group] += ps_tie_bond(lines, entry);
      }
  }
  return count;
}

/* All groups, if they are few. Otherwise the vertex's own, and those to which it has most ties. */
static void choose_states(const Job *job, Walker *walker) {
  for (int state = 1; state < walker->states; state++) walker->state_of[walker->groups[state]] = 0;
  walker->groups[0] = PS_NO_GROUP;
  walker->states = 1;
  for (int period = 0; period < job->old.periods; period++)
    add_state(walker, ps_label(job->old, walker->vertex, period));
  if (job->old.groups < PS_MOST_STATES) {
    for (int32_t group = 0; group < job->old.groups; group++) add_state(walker, group);
    return;
  }
  for (int32_t count = sum_ties(job, walker); count > 0; count--) {
    int32_t best = count - 1;
    for (int32_t k = 0; walker->states < PS_MOST_STATES && k < count; k++)
      if (walker->ties[walker->met[k]] > walker->ties[walker->met[best]]) best = k;
    add_state(walker, walker->met[best]);
    walker->ties[walker->met[best]] = 0;
    walker->met[best] = walker->met[count - 1];
  }
}

/* Adds the log-likelihood of a row's ties in one step, for each state, less that of no group. */
static void add_gains(const Job *job, Walker *walker, PsRowTimeline line, int step) {
  const PsTimelines *lines = job->model->lines;
  PsShape shape = lines->periods.shape;
  int period = line.period_of[step], side = ps_other_side(shape, ps_row_side(shape, line.row));
  double ties[PS_MOST_STATES], strength = 0, volume = job->census.volumes[period];
  memset(ties, 0, (size_t)walker->states * sizeof(double));
  for (int64_t entry = line.first_entry[step]; entry < line.first_entry[step + 1]; entry++) {
    int32_t group = ps_label(job->old, ps_row_vertex(shape, lines->targets[entry]), period);
    double weight = ps_tie_bond(lines, entry);
    ties[group == PS_NO_GROUP ? 0 : walker->state_of[group]] += weight;
    strength += weight;
  }
  double own = shape.kind == PS_SYMMETRIC ? strength : 0; /* it cannot be tied to itself */
  for (int state = 1; strength > 0 && state < walker->states; state++) {
    int32_t group = walker->groups[state];
    Affinity affinity = job->affinities[(int64_t)period * job->old.groups + group];
    double others = ps_group_count(&job->census, period, group)->volume[side] -
                    (ps_label(job->old, walker->vertex, period) == group ? own : 0),
           share = fmin(1, fmax(0, others / (volume - own)));
    walker->periods[period][state].ties += (float)(ties[state] / job->unit);
    walker->periods[period][state].gain +=
        (ties[state] * affinity.value - strength * log1p(affinity.excess * share)) / job->unit;
  }
}

/* A vertex cannot be alone in a group, and has none only if it can have no other. A period's
 * evidence is capped, so that one alone cannot pay for leaving a group and coming back. Where all
 * else is equal, the old label stays. */
static void temper_gains(const Job *job, Walker *walker, int period) {
  const double most_costs = 1.5, habit = 1e-6;
  PsState *states = walker->periods[period];
  double best = -INFINITY;
  int32_t old = ps_label(job->old, walker->vertex, period);
  for (int state = 1; state < walker->states; state++) {
    int32_t group = walker->groups[state];
    if (ps_group_count(&job->census, period, group)->size == (group == old))
      states[state].gain = -INFINITY;
    if (states[state].gain > best) best = states[state].gain;
  }
  states[0].gain = best > -INFINITY ? -INFINITY : 0;
  for (int state = 1; state < walker->states; state++)
    if (states[state].gain > -INFINITY)
      states[state].gain = fmax(states[state].gain - best, -most_costs * job->lone_cost) +
                           habit * (walker->groups[state] == old);
}

static double entry_cost(const Job *job, const Walker *walker, int period, int32_t group) {
  int32_t before = ps_label(job->old, walker->vertex, period - 1),
          others = ps_group_count(&job->census, period, group)->entered -
                   (ps_label(job->old, walker->vertex, period) == group && before != group &&
                    before != PS_NO_GROUP);
  return others < 2 ? job->lone_cost
                    : log((double)job->model->lines->periods.shape.vertices / (others - 1));
}

static void walk(const Job *job, Walker *walker, PsSpan span, int32_t *path) {
  const PsTimelines *lines = job->model->lines;
  choose_states(job, walker);
  for (int period = span.first; period < span.end; period++)
    memset(walker->periods[period], 0, (size_t)walker->states * sizeof(PsState));
  for (int64_t row = walker->vertex; row < lines->rows; row += lines->periods.shape.vertices) {
    PsRowTimeline line = ps_timeline(lines, row);
    for (int step = 0; step < line.steps; step++) add_gains(job, walker, line, step);
  }
  for (int period = span.first; period < span.end; period++) {
    temper_gains(job, walker, period);
    for (int state = 1; period > span.first && state < walker->states; state++)
      walker->periods[period][state].cost =
          (float)entry_cost(job, walker, period, walker->groups[state]);
  }
  ps_best_path(walker->periods + span.first, span.end - span.first, walker->states,
               path + span.first);
  for (int period = span.first; period < span.end; period++) {
    path[period] = walker->groups[path[period]];
    if (path[period] != ps_label(job->old, walker->vertex, period)) *job->changed = true;
  }
}

static PsStatus walk_part(const PsContext *serial, const void *data, int part, double *out) {
  const Job *job = data;
  const PsTimelines *lines = job->model->lines;
  int32_t vertices = lines->periods.shape.vertices;
  Walker walker = {.state_of = ps_alloc_zero(job->old.groups, sizeof(uint8_t)),
                   ps_alloc_zero(job->old.groups, sizeof(double)),
                   ps_alloc(job->old.groups, sizeof(int32_t)),
                   ps_alloc(job->old.periods, sizeof(PsStates))};
  bool ready = walker.state_of && walker.ties && walker.met && walker.periods;
  for (walker.vertex = (int32_t)ps_part_start(lines, vertices, part);
       ready && walker.vertex < ps_part_start(lines, vertices, part + 1); walker.vertex++)
    walk(job, &walker, job->model->spans[walker.vertex],
         job->fresh + (int64_t)walker.vertex * job->old.periods);
  free(walker.state_of);
  free(walker.ties);
  free(walker.met);
  free(walker.periods);
  return ready ? PS_OK : PS_NO_MEMORY;
}

static void fit_affinities(const Job *job) {
  const int *epochs = job->model->epochs;
  for (int first = 0, end = 1; end <= job->old.periods; end++) {
    if (end < job->old.periods && epochs[end] == epochs[first]) continue;
    for (int32_t group = 0; group < job->old.groups; group++) {
      double value = ps_affinity(ps_inwardness(&job->census, group, first, end), job->unit);
      for (int64_t period = first; period < end; period++)
        job->affinities[period * job->old.groups + group] =
            (Affinity){(float)value, (float)fmax(expm1(value), -0.9999)};
    }
    first = end;
  }
}

PsStatus ps_settle_paths(const PsContext *context, const PsPathModel *model, PsLabels *labels) {
  int64_t cells = (int64_t)model->lines->periods.shape.vertices * labels->periods;
  atomic_bool changed = true;
  Job job = {model,
             *labels,
             .unit = fmax(model->unit, ps_measure_vertex_unit(model->lines, *labels)),
             1 + log((double)cells * labels->groups),
             labels->of,
             &changed};
  job.old.of = ps_alloc(cells, sizeof(int32_t));
  job.affinities = ps_alloc((int64_t)labels->periods * labels->groups, sizeof(Affinity));
  PsStatus status = job.old.of && job.affinities ? PS_OK : PS_NO_MEMORY;
  for (int round = 0; status == PS_OK && changed && round < ROUNDS; round++) {
    changed = false;
    memcpy(job.old.of, labels->of, (size_t)cells * sizeof(int32_t));
    status = ps_take_census(model->lines, job.old, 0, labels->periods, &job.census);
    if (status == PS_OK) fit_affinities(&job);
    if (status == PS_OK)
      status =
          ps_tasks_run(context, NULL, walk_part, &job, ps_timelines_parts(model->lines), 0, NULL);
    ps_census_clear(&job.census);
  }
  free(job.old.of);
  free(job.affinities);
  return status;
}
