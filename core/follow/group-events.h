/* What became of the groups from one period to the next. */
#pragma once

#include "follow/census.h"
#include "follow/presence.h"

typedef enum {
  PS_GROUP_SPLIT,  /* a new group has most of its members from one earlier group */
  PS_GROUP_MERGED, /* a group vanished, and most of its members went to one group */
  PS_GROUP_BORN,   /* a group appeared in any other way */
  PS_GROUP_DIED,   /* a group vanished in any other way */
  PS_GROUP_MOVED,  /* any other vertices that went from one group to another */
  PS_GROUP_EVENT_KINDS,
} PsGroupEventKind;

enum { PS_EVENT_LEADERS = 5 };

typedef struct {
  int period; /* the first after the event */
  PsGroupEventKind kind;
  int32_t earlier, group; /* PS_NO_GROUP for the one that a birth or a death lacks */
  int32_t vertices;
  int32_t leaders[PS_EVENT_LEADERS]; /* those of them that have most edges */
} PsGroupEvent;

/* Lists the events by period, and then by kind. The census is that of the labels. Free the events,
 * whatever the status. */
PsStatus ps_list_group_events(int32_t vertices, PsLabels labels, const PsCensus *census,
                              const PsSpan *spans, PsGroupEvent **events, int64_t *count);
