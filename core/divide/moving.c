#include "divide/moving.h"

#include "base/random.h"

#include <omp.h>
#include <stdlib.h>

enum {
  CHUNK_WORK = 1 << 14, /* entries, where a node counts as NODE_WORK of them */
  NODE_WORK = 4,
  LEAST_CHUNKS = 8, /* a smaller network is one chunk */
  BATCHES = 16,     /* so about one neighbour in this many is seen a little late */
  MOST_LANES = 32,  /* chunks in a batch */
};

typedef struct {
  int32_t node, to;
} Move;

/* What a move changed on a desk. */
typedef struct {
  int32_t from;
  PsMass totals[2];
} Undo;

typedef struct {
  PsWork *work;
  const PsNetwork *network;
  PsMoving how;
  int32_t chunks, lanes;
  int32_t *bounds;      /* the first node of each chunk */
  int32_t *batch_order; /* shuffled */
  /* A chunk's moves and their undoing lie from its first node on. One thread may replay a batch
   * while another starts on the next, so successive batches use different lists. */
  Move *moves[2];
  Undo *undos;
  int32_t counts[2][MOST_LANES];
  /* A node is due once a neighbour has moved. If that neighbour is in another chunk of the same
   * batch, it marks the node in `late`, which counts from the next sweep on. */
  uint8_t *due, *late[2];
} Job;

_Static_assert(2 * sizeof(Move) + sizeof(Undo) + 3 <= PS_ROOM_A_NODE, "the lists must fit");

typedef struct {
  int32_t first, end;
} Range;

static bool holds(Range range, int32_t node) {
  return (uint32_t)(node - range.first) < (uint32_t)(range.end - range.first);
}

static Range nodes_of(const Job *job, int32_t chunk, int32_t count) {
  return (Range){job->bounds[chunk], job->bounds[ps_min(chunk + count, job->chunks)]};
}

static void apply(PsDesk *desk, const PsNetwork *network, Move move) {
  PsSlot *from = &desk->slots[desk->labels[move.node]], *to = &desk->slots[move.to];
  from->total = ps_mass_subtract(from->total, network->masses[move.node]);
  to->total = ps_mass_add(to->total, network->masses[move.node]);
  desk->labels[move.node] = move.to;
}

/* The best label for a node. To be alone, it takes a label that is kept for it. */
static inline int32_t choose(PsDesk *desk, const PsNetwork *network, float resolution,
                             int32_t node) {
  const float least_rise = 1e-6F; /* of the weight; less may be a rounding error */
  int32_t label = desk->labels[node], count = ps_look_around(desk, network, desk->labels, node),
          others = 0;
  PsMass pull = ps_pull(network, resolution, network->masses[node]),
         rest = ps_mass_subtract(desk->slots[label].total, network->masses[node]);
  if (!network->weights) {
    for (int32_t k = 0; k < count; k++) others |= desk->near[k] ^ label;
    if (!others && ps_expected(pull, rest) <= (float)count) return label;
  }
  ps_add_weights(desk, network, node);
  float weight = desk->slots[label].weight, stay = ps_gain(pull, weight, rest);
  desk->slots[label].weight = 0;
  return stay < 0 ? ps_best_near(desk, count, pull, 0,
                                 weight == 0 && count == 0 ? label : network->nodes + node)
                  : ps_best_near(desk, count, pull, stay + least_rise * weight, label);
}

/* Marks the neighbours that are outside a node's new group. desk->near has their labels. */
static void wake_neighbours(const Job *job, const PsDesk *desk, Move move, Range chunk, Range batch,
                            int sweep) {
  const int32_t *targets = job->network->targets + job->network->starts[move.node];
  bool signs = ps_network_is_signed(job->network);
  for (int32_t k = 0, count = ps_network_length(job->network, move.node); k < count; k++) {
    if (desk->near[k] == move.to && !signs) continue;
    int32_t other = targets[k];
    uint8_t *marks = holds(batch, other) && !holds(chunk, other) ? job->late[sweep % 2] : job->due;
    if (!__atomic_load_n(&marks[other], __ATOMIC_RELAXED))
      __atomic_store_n(&marks[other], 1, __ATOMIC_RELAXED);
  }
}

/* Makes a chunk's moves on the desk, lists them, and returns their count. */
static int32_t run_chunk(const Job *job, PsDesk *desk, Range chunk, Range batch, int sweep,
                         Move *moves) {
  const PsNetwork network = *job->network;
  int32_t count = 0, *order = job->work->order;
  if (sweep == 0) {
    for (int32_t node = chunk.first; node < chunk.end; node++) order[node] = node;
    ps_shuffle(&(PsRandom){ps_derive(job->how.seed, (uint64_t)chunk.first)}, order + chunk.first,
               chunk.end - chunk.first);
  }
  uint8_t *late = job->late[1 - sweep % 2];
  for (int32_t node = chunk.first; node < chunk.end; node++) {
    job->due[node] |= late[node];
    late[node] = 0;
  }
  for (int32_t k = chunk.first; k < chunk.end; k++) {
    int32_t node = order[k], from = desk->labels[node];
    if (!job->due[node]) continue;
    job->due[node] = 0;
    Move move = {node, choose(desk, &network, job->how.resolution, node)};
    if (move.to == from) continue;
    job->undos[chunk.first + count] =
        (Undo){from, {desk->slots[from].total, desk->slots[move.to].total}};
    moves[count++] = move;
    apply(desk, &network, move);
    wake_neighbours(job, desk, move, chunk, batch, sweep);
  }
  return count;
}

static void undo(PsDesk *desk, const Move *moves, const Undo *undos, int32_t count) {
  for (int32_t k = count - 1; k >= 0; k--) {
    desk->labels[moves[k].node] = undos[k].from;
    desk->slots[undos[k].from].total = undos[k].totals[0];
    desk->slots[moves[k].to].total = undos[k].totals[1];
  }
}

/* Every thread of the team calls this, and gets the number of moves. `turn` is 0 and 1 by turns. */
static int64_t run_batch(Job *job, PsDesk *desk, int32_t first_chunk, int sweep, int turn) {
  int lanes = (int)ps_min(job->lanes, job->chunks - first_chunk),
      desks = (int)ps_min(job->work->desk_count, omp_get_num_threads());
  for (int lane = omp_get_thread_num(); desk && lane < lanes; lane += desks) {
    Range chunk = nodes_of(job, first_chunk + lane, 1);
    Move *moves = job->moves[turn] + chunk.first;
    int32_t count = run_chunk(job, desk, chunk, nodes_of(job, first_chunk, lanes), sweep, moves);
    job->counts[turn][lane] = count;
    if (job->chunks > 1) undo(desk, moves, job->undos + chunk.first, count);
  }
#pragma omp barrier
  int64_t moved = 0;
  for (int lane = 0; lane < lanes; lane++) {
    const Move *moves = job->moves[turn] + job->bounds[first_chunk + lane];
    for (int32_t k = 0; desk && job->chunks > 1 && k < job->counts[turn][lane]; k++)
      apply(desk, job->network, moves[k]);
    moved += job->counts[turn][lane];
  }
  return moved;
}

static void run_sweeps(Job *job, const int32_t *labels) {
  const PsNetwork *network = job->network;
  PsDesk *desk = ps_work_desk(job->work);
  if (desk) {
    memcpy(desk->labels, labels, (size_t)network->nodes * sizeof(int32_t));
    memset(desk->slots, 0, 2 * (size_t)network->nodes * sizeof(PsSlot));
    for (int32_t node = 0; node < network->nodes; node++)
      desk->slots[labels[node]].total =
          ps_mass_add(desk->slots[labels[node]].total, network->masses[node]);
  }
  for (int sweep = 0, turn = 0; sweep < job->how.sweeps; sweep++) {
    int64_t moved = 0;
    for (int32_t k = 0; k * job->lanes < job->chunks; k++, turn = 1 - turn)
      moved += run_batch(job, desk, job->batch_order[k] * job->lanes, sweep, turn);
    if ((double)moved <= job->how.settled * network->nodes) break;
  }
}

static void cut_chunks(Job *job, int64_t all_work) {
  const PsNetwork *network = job->network;
  int64_t work = 0, most = all_work < (int64_t)LEAST_CHUNKS * CHUNK_WORK ? INT64_MAX : CHUNK_WORK;
  job->bounds[0] = 0;
  for (int32_t node = 0; node < network->nodes; node++)
    if ((work += ps_network_length(network, node) + NODE_WORK) >= most ||
        node + 1 == network->nodes) {
      job->bounds[++job->chunks] = node + 1;
      work = 0;
    }
  job->lanes = (int32_t)ps_max(2, ps_min(MOST_LANES, job->chunks / BATCHES / 2 * 2));
  int32_t batches = (int32_t)ps_ceil_div(job->chunks, job->lanes);
  for (int32_t k = 0; k < batches; k++) job->batch_order[k] = k;
  ps_shuffle(&(PsRandom){job->how.seed}, job->batch_order, batches);
}

PsStatus ps_move_nodes(PsWork *work, const PsNetwork *network, PsMoving how, int32_t *labels,
                       int32_t *groups) {
  int64_t nodes = network->nodes, all_work = network->entries + NODE_WORK * nodes,
          most_chunks = all_work / CHUNK_WORK + 2;
  Job job = {work, network, how, .bounds = ps_alloc(2 * most_chunks, sizeof(int32_t))};
  if (!job.bounds) return PS_NO_MEMORY;
  job.batch_order = job.bounds + most_chunks;
  job.moves[0] = work->room;
  job.moves[1] = job.moves[0] + nodes;
  job.undos = (Undo *)(job.moves[1] + nodes);
  job.due = memset(job.undos + nodes, 1, (size_t)nodes);
  job.late[0] = memset(job.due + nodes, 0, 2 * (size_t)nodes);
  job.late[1] = job.late[0] + nodes;
  cut_chunks(&job, all_work);
#pragma omp parallel num_threads(job.chunks > 1 ? ps_work_team(work, network) : 1)
  run_sweeps(&job, labels);
  free(job.bounds);
  memcpy(labels, work->desks[0].labels, (size_t)nodes * sizeof(int32_t));
  *groups = ps_renumber(work, network->nodes, labels);
  return ps_progress(work->context, NULL, -1);
}
