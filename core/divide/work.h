/* The memory that the steps of a search share. It is made once, for the finest network. */
#pragma once

#include "divide/network.h"

enum { PS_MOST_DESKS = 16 };

/* What a thread knows of a group. `weight` is that of the node in hand to it, and is 0 between
 * nodes. */
typedef struct {
  float weight;
  PsMass total;
} PsSlot;

/* One thread's own memory. */
typedef struct {
  PsSlot *slots;   /* two for each node */
  int32_t *labels; /* one for each node */
  int32_t *near;   /* the labels of the neighbours of the node in hand */
} PsDesk;

typedef struct {
  const PsContext *context;
  int desk_count;
  PsDesk desks[PS_MOST_DESKS];
  int32_t *order; /* in which the last call of ps_move_nodes took the nodes */
  /* Set by ps_list_members: those of group g are members[firsts[g]] to members[firsts[g + 1] - 1].
   */
  int32_t *members, *firsts;
  void *room; /* PS_ROOM_A_NODE bytes for each node, which any step may use */
} PsWork;

enum { PS_ROOM_A_NODE = 48 };

/* Clear the work, whatever the status. */
PsStatus ps_work_init(PsWork *work, const PsContext *context, const PsNetwork *finest);
void ps_work_clear(PsWork *work);

/* The size of the team for a step on this network. Only the threads that have a desk do work. */
int ps_work_team(const PsWork *work, const PsNetwork *network);

/* The calling thread's desk, or NULL. */
PsDesk *ps_work_desk(PsWork *work);

/* Numbers the groups from 0, in the order of their first nodes, and returns their count. The labels
 * must be below twice the number of nodes. */
int32_t ps_renumber(PsWork *work, int32_t nodes, int32_t *labels);

/* Lists each group's nodes, in `order` if that is not NULL. */
void ps_list_members(PsWork *work, int32_t nodes, const int32_t *labels, int32_t groups,
                     const int32_t *order);

/* Calls `visit` for each of `count` items, on the threads that have a desk, in no fixed order. */
typedef void (*PsDeskTask)(PsDesk *desk, const void *job, int32_t item);
void ps_work_each(PsWork *work, const PsNetwork *network, int32_t count, PsDeskTask visit,
                  const void *job);

/* Fills desk->near with the labels of a node's neighbours, and returns their count. They are all
 * loaded before any slot is written, so that the cache misses overlap. */
static inline int32_t ps_look_around(PsDesk *desk, const PsNetwork *network, const int32_t *labels,
                                     int32_t node) {
  int32_t count = ps_network_length(network, node), *restrict near = desk->near;
  const int32_t *targets = network->targets + network->starts[node];
  for (int32_t k = 0; k < count; k++) near[k] = labels[targets[k]];
  return count;
}

/* Adds the weight of each of those edges to the slot of its label. */
static inline void ps_add_weights(PsDesk *desk, const PsNetwork *network, int32_t node) {
  int32_t count = ps_network_length(network, node);
  const int32_t *restrict near = desk->near;
  PsSlot *restrict slots = desk->slots;
  if (network->weights) {
    const float *weights = network->weights + network->starts[node];
    for (int32_t k = 0; k < count; k++) slots[near[k]].weight += weights[k];
  } else {
    for (int32_t k = 0; k < count; k++) slots[near[k]].weight++;
  }
}

/* The worth of joining a group. It is never positive unless the weight to that group is. */
static inline float ps_gain(PsMass pull, float weight, PsMass total) {
  float gain = weight - ps_expected(pull, total), most = 1e6F * weight;
  return gain < most ? gain : most;
}

/* The group among the `count` in desk->near whose worth is highest, if that is above `bar`;
 * otherwise `fallback`. It empties their slots. */
static inline int32_t ps_best_near(PsDesk *desk, int32_t count, PsMass pull, float bar,
                                   int32_t fallback) {
  const int32_t *restrict near = desk->near;
  PsSlot *restrict slots = desk->slots;
  for (int32_t k = 0; k < count; k++) {
    PsSlot *slot = &slots[near[k]];
    float gain = ps_gain(pull, slot->weight, slot->total);
    slot->weight = 0;
    fallback = gain > bar ? near[k] : fallback;
    bar = gain > bar ? gain : bar;
  }
  return fallback;
}
