#include "divide/work.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

int ps_work_team(const PsWork *work, const PsNetwork *network) {
  enum { LEAST_SHARED = 1 << 16 }; /* entries */
  return ps_team(work->context, network->entries < LEAST_SHARED ? 1 : 2);
}

PsStatus ps_work_init(PsWork *work, const PsContext *context, const PsNetwork *finest) {
  int64_t nodes = finest->nodes;
  *work = (PsWork){context, .order = ps_alloc(nodes, sizeof(int32_t)),
                   .members = ps_alloc(nodes, sizeof(int32_t)),
                   .firsts = ps_alloc(nodes + 2, sizeof(int32_t)),
                   .room = ps_alloc(nodes, PS_ROOM_A_NODE)};
  work->desk_count = (int)ps_min(ps_work_team(work, finest), PS_MOST_DESKS);
  bool whole = work->order && work->members && work->firsts && work->room;
  for (PsDesk *desk = work->desks; desk < work->desks + work->desk_count; desk++) {
    *desk = (PsDesk){ps_alloc_zero(2 * nodes, sizeof(PsSlot)), ps_alloc(nodes, sizeof(int32_t)),
                     ps_alloc(nodes, sizeof(int32_t))};
    whole = whole && desk->slots && desk->labels && desk->near;
  }
  return whole ? PS_OK : PS_NO_MEMORY;
}

void ps_work_clear(PsWork *work) {
  for (PsDesk *desk = work->desks; desk < work->desks + work->desk_count; desk++) {
    free(desk->slots);
    free(desk->labels);
    free(desk->near);
  }
  free(work->order);
  free(work->members);
  free(work->firsts);
  free(work->room);
  *work = (PsWork){0};
}

PsDesk *ps_work_desk(PsWork *work) {
  return omp_get_thread_num() < work->desk_count ? &work->desks[omp_get_thread_num()] : NULL;
}

int32_t ps_renumber(PsWork *work, int32_t nodes, int32_t *labels) {
  int32_t *numbers = memset(work->room, -1, 2 * (size_t)nodes * sizeof(int32_t)), count = 0;
  for (int32_t node = 0; node < nodes; node++)
    if (numbers[labels[node]] < 0) numbers[labels[node]] = count++;
  for (int32_t node = 0; node < nodes; node++) labels[node] = numbers[labels[node]];
  return count;
}

void ps_list_members(PsWork *work, int32_t nodes, const int32_t *labels, int32_t groups,
                     const int32_t *order) {
  int32_t *firsts = memset(work->firsts, 0, ((size_t)groups + 2) * sizeof(int32_t));
  for (int32_t node = 0; node < nodes; node++) firsts[labels[node] + 2]++;
  for (int32_t group = 0; group < groups; group++) firsts[group + 2] += firsts[group + 1];
  for (int32_t k = 0; k < nodes; k++) {
    int32_t node = order ? order[k] : k;
    work->members[firsts[labels[node] + 1]++] = node;
  }
}

void ps_work_each(PsWork *work, const PsNetwork *network, int32_t count, PsDeskTask visit,
                  const void *job) {
  enum { TURNS = 256 };
  const int64_t step = ps_ceil_div(count, TURNS);
  _Atomic int64_t next = 0;
#pragma omp parallel num_threads(ps_work_team(work, network))
  for (PsDesk *desk = ps_work_desk(work); desk;) {
    int64_t first = atomic_fetch_add_explicit(&next, step, memory_order_relaxed);
    if (first >= count) break;
    for (int64_t item = first; item < ps_min(first + step, count); item++)
      visit(desk, job, (int32_t)item);
  }
}
