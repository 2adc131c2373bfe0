#include "divide/pieces.h"

#include <string.h>

typedef struct {
  const PsWork *work;
  const PsNetwork *network;
  const int32_t *labels;
  int32_t *pieces; /* a piece is named by one of its nodes */
  float resolution;
} Cutting;

/* The desk's labels are the pieces of the group in hand, and -1 for every other node. So a thread
 * reads nothing that another writes. */
static void clear_desks(PsWork *work, int32_t nodes) {
  for (int k = 0; k < work->desk_count; k++)
    memset(work->desks[k].labels, -1, (size_t)nodes * sizeof(int32_t));
}

static void hand_in(PsDesk *desk, const Cutting *job, int32_t group) {
  for (int32_t k = job->work->firsts[group]; k < job->work->firsts[group + 1]; k++) {
    int32_t node = job->work->members[k];
    job->pieces[node] = desk->labels[node];
    desk->labels[node] = -1;
  }
}

static void refine_group(PsDesk *desk, const void *data, int32_t group) {
  const Cutting *job = data;
  const PsNetwork network = *job->network;
  const int32_t *first = job->work->members + job->work->firsts[group],
                *end = job->work->members + job->work->firsts[group + 1];
  /* The second slot of a node says whether another has joined it. */
  PsSlot *joined = desk->slots + network.nodes;
  for (const int32_t *node = first; node < end; node++) {
    desk->labels[*node] = *node;
    desk->slots[*node].total = network.masses[*node];
    joined[*node].total.a = 0;
  }
  for (const int32_t *at = first; end - first > 1 && at < end; at++) {
    int32_t node = *at;
    if (joined[node].total.a != 0) continue;
    int32_t count = ps_look_around(desk, &network, desk->labels, node);
    for (int32_t k = 0; k < count; k++) desk->near[k] = desk->near[k] < 0 ? node : desk->near[k];
    ps_add_weights(desk, &network, node);
    desk->slots[node].weight = 0;
    int32_t piece = ps_best_near(desk, count,
                                 ps_pull(&network, job->resolution, network.masses[node]), 0, node);
    if (piece == node) continue;
    desk->labels[node] = piece;
    desk->slots[piece].total = ps_mass_add(desk->slots[piece].total, network.masses[node]);
    joined[piece].total.a = 1;
  }
  hand_in(desk, job, group);
}

int32_t ps_refine(PsWork *work, const PsNetwork *network, float resolution, const int32_t *labels,
                  int32_t groups, int32_t *pieces) {
  ps_list_members(work, network->nodes, labels, groups, work->order);
  clear_desks(work, network->nodes);
  ps_work_each(work, network, groups, refine_group,
               &(Cutting){work, network, labels, pieces, resolution});
  return ps_renumber(work, network->nodes, pieces);
}

/* Searches breadth first, and stops as soon as it has met all the members. */
static void split_group(PsDesk *desk, const void *data, int32_t group) {
  enum { UNSEEN = -2 };
  const Cutting *job = data;
  const PsNetwork *network = job->network;
  const int32_t *members = job->work->members + job->work->firsts[group];
  int32_t size = job->work->firsts[group + 1] - job->work->firsts[group], *queue = desk->near,
          seen = 0;
  for (int32_t k = 0; k < size; k++) desk->labels[members[k]] = UNSEEN;
  for (int32_t k = 0; seen < size; k++) {
    int32_t root = members[k];
    if (desk->labels[root] != UNSEEN) continue;
    desk->labels[queue[seen++] = root] = root;
    for (int32_t at = seen - 1; at < seen && seen < size; at++)
      for (int64_t entry = network->starts[queue[at]], end = network->ends[queue[at]]; entry < end;
           entry++)
        if (desk->labels[network->targets[entry]] == UNSEEN &&
            ps_network_weight(network, entry) > 0)
          desk->labels[queue[seen++] = network->targets[entry]] = root;
  }
  hand_in(desk, job, group);
}

int32_t ps_split_groups(PsWork *work, const PsNetwork *network, int32_t *labels, int32_t groups) {
  ps_list_members(work, network->nodes, labels, groups, NULL);
  clear_desks(work, network->nodes);
  ps_work_each(work, network, groups, split_group, &(Cutting){work, network, NULL, labels});
  return ps_renumber(work, network->nodes, labels);
}

enum { MOST_STRIPES = 32 };

/* The groups are cut into stripes. Each has room for all its members' entries, and packs its lists
 * at the start of that room. */
typedef struct {
  const PsWork *work;
  const PsNetwork *network;
  const int32_t *labels;
  int32_t first_groups[MOST_STRIPES + 1];
  int64_t first_entries[MOST_STRIPES + 1];
  int64_t *starts, *ends;
  int32_t *targets;
  float *weights;
  PsMass *masses;
} Merging;

/* Writes a group's list from `start` on, and returns its end. */
static int64_t merge_group(PsDesk *desk, const Merging *job, int32_t group, int64_t start) {
  const PsNetwork *network = job->network;
  int32_t *targets = job->targets + start;
  float *weights = job->weights + start;
  int64_t count = 0, kept = 0;
  PsMass mass = {0};
  for (int32_t k = job->work->firsts[group]; k < job->work->firsts[group + 1]; k++) {
    int32_t node = job->work->members[k];
    PsDesk into = {desk->slots, .near = targets + count};
    count += ps_look_around(&into, network, job->labels, node);
    ps_add_weights(&into, network, node);
    mass = ps_mass_add(mass, network->masses[node]);
  }
  job->masses[group] = mass;
  desk->slots[group].weight = 0;
  for (int64_t k = 0; k < count; k++) { /* only the first entry for a target gets a weight */
    weights[k] = desk->slots[targets[k]].weight;
    desk->slots[targets[k]].weight = 0;
  }
  for (int64_t k = 0; k < count; k++) {
    float weight = weights[k];
    targets[kept] = targets[k];
    weights[kept] = weight;
    kept += weight != 0;
  }
  return start + kept;
}

static void merge_stripe(PsDesk *desk, const void *data, int32_t stripe) {
  const Merging *job = data;
  int64_t at = job->first_entries[stripe];
  for (int32_t group = job->first_groups[stripe]; group < job->first_groups[stripe + 1]; group++) {
    job->starts[group] = at;
    job->ends[group] = at = merge_group(desk, job, group, at);
  }
}

static int32_t cut_stripes(Merging *job, int32_t groups) {
  const PsWork *work = job->work;
  int32_t stripes = 0,
          wanted = work->desk_count == 1 ? 1 : (int32_t)ps_min(MOST_STRIPES, 4L * work->desk_count);
  int64_t entries = 0;
  for (int32_t group = 0; group < groups; group++) {
    for (int32_t k = work->firsts[group]; k < work->firsts[group + 1]; k++)
      entries += ps_network_length(job->network, work->members[k]);
    if (group + 1 == groups ||
        (stripes + 1 < wanted && entries * wanted >= job->network->entries * (stripes + 1))) {
      job->first_groups[++stripes] = group + 1;
      job->first_entries[stripes] = entries;
    }
  }
  return stripes;
}

PsStatus ps_aggregate(PsWork *work, const PsNetwork *network, const int32_t *labels, int32_t groups,
                      PsNetwork *coarse) {
  Merging job = {work,
                 network,
                 labels,
                 .starts = ps_alloc(2L * groups, sizeof(int64_t)),
                 .targets = ps_alloc(network->entries, sizeof(int32_t)),
                 .weights = ps_alloc(network->entries, sizeof(float)),
                 .masses = ps_alloc(groups, sizeof(PsMass))};
  *coarse = (PsNetwork){.owned = {job.starts, job.targets, job.weights, job.masses}};
  if (!job.starts || !job.targets || !job.weights || !job.masses) return PS_NO_MEMORY;
  job.ends = job.starts + groups;
  ps_list_members(work, network->nodes, labels, groups, NULL);
  ps_work_each(work, network, cut_stripes(&job, groups), merge_stripe, &job);
  *coarse = (PsNetwork){groups,
                        0,
                        job.starts,
                        job.ends,
                        job.targets,
                        job.weights,
                        job.masses,
                        network->aa,
                        network->ab,
                        network->bb,
                        {job.starts, job.targets, job.weights, job.masses}};
  for (int32_t group = 0; group < groups; group++)
    coarse->entries += ps_network_length(coarse, group);
  return PS_OK;
}
