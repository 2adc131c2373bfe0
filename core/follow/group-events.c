#include "follow/group-events.h"

#include <stdlib.h>

/* One vertex's part in an event. Events are the runs of equal keys. */
typedef struct {
  int32_t key[3]; /* the period, the earlier group and the group */
  int32_t vertex;
  int64_t edges;
} Switch;

typedef struct {
  const PsCensus *census;
  Switch *switches;
  int64_t count;
  PsGroupEvent *events;
  int64_t event_count;
  /* For each group in each period: whether a split has just made it, or a merger ended it. */
  bool *explained;
} Job;

static int compare_keys(const int32_t *a, const int32_t *b, int length) {
  for (int k = 0; k < length; k++)
    if (a[k] != b[k]) return a[k] < b[k] ? -1 : 1;
  return 0;
}

static int by_key(const void *a, const void *b) {
  const Switch *first = a, *second = b;
  int order = compare_keys(first->key, second->key, 3);
  return order != 0                      ? order
         : first->edges != second->edges ? (first->edges < second->edges ? 1 : -1)
                                         : first->vertex - second->vertex;
}

static int by_time(const void *a, const void *b) {
  const PsGroupEvent *first = a, *second = b;
  return compare_keys(
      (int32_t[]){first->period, (int32_t)first->kind, first->group, first->earlier},
      (int32_t[]){second->period, (int32_t)second->kind, second->group, second->earlier}, 4);
}

static int32_t size_of(const Job *job, int period, int32_t group) {
  return ps_group_count(job->census, period, group)->size;
}

static void add_switch(Job *job, Switch each) {
  if (job->switches) job->switches[job->count] = each;
  job->count++;
}

/* A vertex that changes its group has a switch for that, one for a group that is new, and one for a
 * group that is gone. Without room for them, they are only counted. */
static void list_switches(Job *job, int32_t vertices, PsLabels labels, const PsSpan *spans) {
  job->count = 0;
  for (int32_t v = 0; v < vertices; v++)
    for (int period = 1; period < labels.periods; period++) {
      int32_t earlier = ps_label(labels, v, period - 1), group = ps_label(labels, v, period);
      if (earlier == group) continue;
      if (earlier != PS_NO_GROUP && group != PS_NO_GROUP)
        add_switch(job, (Switch){{period, earlier, group}, v, spans[v].edges});
      if (group != PS_NO_GROUP && size_of(job, period - 1, group) == 0)
        add_switch(job, (Switch){{period, PS_NO_GROUP, group}, v, spans[v].edges});
      if (earlier != PS_NO_GROUP && size_of(job, period, earlier) == 0)
        add_switch(job, (Switch){{period, earlier, PS_NO_GROUP}, v, spans[v].edges});
    }
}

static bool *explanation(const Job *job, int period, int32_t group) {
  return &job->explained[(int64_t)period * job->census->groups + group];
}

static PsGroupEventKind classify(const Job *job, const PsGroupEvent *event) {
  int period = event->period;
  if (event->earlier == PS_NO_GROUP) return PS_GROUP_BORN;
  if (event->group == PS_NO_GROUP) return PS_GROUP_DIED;
  if (size_of(job, period, event->earlier) == 0 &&
      event->vertices > size_of(job, period - 1, event->earlier) / 2) {
    *explanation(job, period, event->earlier) = true;
    return PS_GROUP_MERGED;
  }
  if (size_of(job, period - 1, event->group) == 0 &&
      event->vertices > size_of(job, period, event->group) / 2) {
    *explanation(job, period, event->group) = true;
    return PS_GROUP_SPLIT;
  }
  return PS_GROUP_MOVED;
}

static void gather_events(Job *job) {
  int64_t count = 0;
  for (int64_t k = 0; k < job->count; k++) {
    const Switch *each = &job->switches[k];
    if (k == 0 || compare_keys(each[-1].key, each->key, 3) != 0)
      job->events[count++] = (PsGroupEvent){each->key[0], .earlier = each->key[1], each->key[2]};
    PsGroupEvent *event = &job->events[count - 1];
    if (event->vertices < PS_EVENT_LEADERS) event->leaders[event->vertices] = each->vertex;
    event->vertices++;
  }
  for (int64_t k = 0; k < count; k++) job->events[k].kind = classify(job, &job->events[k]);
  for (const PsGroupEvent *each = job->events; each < job->events + count; each++)
    if (!(each->kind == PS_GROUP_BORN && *explanation(job, each->period, each->group)) &&
        !(each->kind == PS_GROUP_DIED && *explanation(job, each->period, each->earlier)))
      job->events[job->event_count++] = *each;
}

PsStatus ps_list_group_events(int32_t vertices, PsLabels labels, const PsCensus *census,
                              const PsSpan *spans, PsGroupEvent **events, int64_t *count) {
  Job job = {census,
             .explained = ps_alloc_zero((int64_t)labels.periods * labels.groups, sizeof(bool))};
  list_switches(&job, vertices, labels, spans);
  job.switches = ps_alloc(job.count, sizeof(Switch));
  *events = job.events = ps_alloc(job.count, sizeof(PsGroupEvent));
  PsStatus status = job.explained && job.switches && job.events ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    list_switches(&job, vertices, labels, spans);
    qsort(job.switches, (size_t)job.count, sizeof(Switch), by_key);
    gather_events(&job);
    qsort(job.events, (size_t)job.event_count, sizeof(PsGroupEvent), by_time);
  }
  *count = job.event_count;
  free(job.switches);
  free(job.explained);
  return status;
}
