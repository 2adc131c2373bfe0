/* Every vertex gets a random key, and the subsample is the vertices with the least keys. */
#include "graph/subsample.h"

#include "base/random.h"

#include <stdlib.h>
#include <string.h>

int32_t ps_subsample_default_size(int32_t vertices) {
  return (int32_t)ceil(pow(log(vertices < 2 ? 2 : vertices), 3.75));
}

typedef struct {
  PsShape shape;
  PsRowSums sums;
  PsSubsamplePlan plan;
  uint64_t stream;
} Draw;

typedef struct {
  double key;
  int32_t vertex;
  int32_t degree; /* 0 where the draw does not need it */
} Candidate;

/* Computes a vertex's key. A key of `limit` or more need not be exact: any number of at least
 * `limit` may be returned for it. For sampling by degree the key is exponential, with the degree as
 * its rate. Taking the least such keys draws in proportion to the rates (Efraimidis and Spirakis
 * 2006). */
static inline Candidate candidate_of(const Draw *draw, int32_t vertex, double limit) {
  const double beyond_exponentials = 100; /* so that isolated vertices come last */
  PsSampling sampling = draw->plan.sampling;
  double unit = ps_unit(ps_mix(draw->stream + ((uint64_t)vertex + 1) * PS_GOLDEN));
  int32_t degree = sampling == PS_SAMPLING_UNIFORM && draw->plan.most_ends == 0
                       ? 0
                       : (int32_t)ps_vertex_degree(draw->shape, draw->sums, vertex);
  double key = sampling == PS_SAMPLING_UNIFORM ? unit
               : sampling == PS_SAMPLING_TOP   ? unit - degree
               : degree == 0                   ? beyond_exponentials + unit
               : 1 - unit >= limit * degree    ? limit /* skips the logarithm: -ln u >= 1 - u */
                                               : -log(unit) / degree;
  return (Candidate){key, vertex, degree};
}

/* Whether a is drawn before b. Equal keys are ordered by vertex number. */
static inline bool precedes(Candidate a, Candidate b) {
  return (a.key < b.key) | ((a.key == b.key) & (a.vertex < b.vertex));
}

/* What is left of the subsample's limits. */
typedef struct {
  int64_t vertices;
  int64_t ends;
} Room;

/* Takes `needed` from the room if it fits. */
static bool take_room(Room *room, Room needed) {
  if (needed.vertices > room->vertices || needed.ends > room->ends) return false;
  *room = (Room){room->vertices - needed.vertices, room->ends - needed.ends};
  return true;
}

/* Speeds up the selection with a histogram of the keys. From the lowest bin up, it subtracts from
 * `room` each bin that fits whole. The cut-off lies in the next bin, so only that bin's candidates
 * stay in the list. Returns their number. */
static int64_t narrow_to_bin(Candidate *list, int64_t count, Room *room) {
  enum { BINS = 256 };
  double least = INFINITY, most = -INFINITY;
  for (int64_t i = 0; i < count; i++) {
    least = list[i].key < least ? list[i].key : least;
    most = list[i].key > most ? list[i].key : most;
  }
  if (!(least < most)) return count;
  double scale = (BINS - 1) / (most - least);
  Room bins[BINS] = {0};
  for (int64_t i = 0; i < count; i++) {
    Room *bin = &bins[(int)((list[i].key - least) * scale)];
    *bin = (Room){bin->vertices + 1, bin->ends + list[i].degree};
  }
  int bin = 0;
  while (bin < BINS && take_room(room, bins[bin])) bin++;
  int64_t kept = 0;
  for (int64_t i = 0; i < count; i++)
    if ((int)((list[i].key - least) * scale) == bin) list[kept++] = list[i];
  return kept;
}

/* Takes candidates in the order of their keys, and returns the first that does not fit in `room`.
 * If all fit, the result has an infinite key. It uses quickselect, and overwrites the list. */
static Candidate first_left_out(Candidate *list, int64_t count, Room room) {
  Candidate first = {INFINITY};
  count = narrow_to_bin(list, count, &room);
  while (count > 0) {
    Candidate pivot = list[count / 2];
    Room needed = {1, pivot.degree};
    for (int64_t i = 0; i < count; i++) {
      bool before = precedes(list[i], pivot);
      needed.vertices += before;
      needed.ends += (int64_t)before * list[i].degree;
    }
    bool fits = take_room(&room, needed);
    if (!fits) first = pivot;
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i++) {
      Candidate each = list[kept] = list[i];
      kept += fits ? precedes(pivot, each) : precedes(each, pivot);
    }
    count = kept;
  }
  return first;
}

typedef struct {
  Candidate *items;
  int64_t count;
} List;

/* Looks at every `step`-th vertex, and lists those whose keys are below `limit`. The list is
 * allocated with room for a second copy of them. */
static PsStatus list_below(const Draw *draw, int step, double limit, List *list) {
  enum { AT_ONCE = 4096 };
  list->count = 0;
  int64_t vertex = 0, room = 0;
  do {
    if (!list->items || 2 * (list->count + AT_ONCE) > room)
      PS_TRY(ps_resize(&list->items, room = 3 * (list->count + AT_ONCE), sizeof(Candidate)));
    Candidate *next = list->items + list->count;
    for (int64_t end = ps_min(draw->shape.vertices, vertex + (int64_t)step * AT_ONCE); vertex < end;
         vertex += step) {
      Candidate each = *next = candidate_of(draw, (int32_t)vertex, limit);
      next += each.key < limit;
    }
    list->count = next - list->items;
  } while (vertex < draw->shape.vertices);
  return PS_OK;
}

/* Lists the vertices with the least keys: a few more than the subsample needs. The cut-off key is
 * estimated from every sixteenth vertex, with a margin that makes it very likely high enough. Most
 * vertices are then rejected without computing a logarithm. */
static PsStatus list_candidates(const Draw *draw, List *list) {
  enum { EVERY = 16, DEVIATIONS = 5 };
  PS_TRY(list_below(draw, EVERY, INFINITY, list));
  double expected = (double)draw->plan.size / EVERY + 1;
  Room room = {(int64_t)(expected + DEVIATIONS * sqrt(expected)), INT64_MAX};
  PS_TRY(list_below(draw, 1, first_left_out(list->items, list->count, room).key, list));
  return list->count < draw->plan.size ? list_below(draw, 1, INFINITY, list) : PS_OK;
}

PsStatus ps_subsample_draw(PsShape shape, PsRowSums sums, PsSubsamplePlan plan,
                           PsSubsample *subsample) {
  ps_subsample_clear(subsample);
  subsample->members = ps_alloc(plan.size + 1L, sizeof(int32_t));
  Draw draw = {shape, sums, plan, ps_derive(plan.seed, PS_STREAM_SUBSAMPLE)};
  List list = {0};
  PsStatus status = subsample->members ? list_candidates(&draw, &list) : PS_NO_MEMORY;
  if (status == PS_OK && list.count > 0) {
    Candidate *copy =
        memcpy(list.items + list.count, list.items, (size_t)list.count * sizeof(Candidate));
    Room room = {plan.size, plan.most_ends > 0 ? plan.most_ends : INT64_MAX};
    Candidate first = first_left_out(copy, list.count, room);
    for (int64_t k = 0; k < list.count; k++) {
      subsample->members[subsample->size] = list.items[k].vertex;
      subsample->size += precedes(list.items[k], first);
    }
  }
  free(list.items);
  return status;
}

PsStatus ps_subsample_uniform(int32_t vertices, int32_t size, uint64_t seed,
                              PsSubsample *subsample) {
  return ps_subsample_draw(ps_shape_square(vertices, false), (PsRowSums){0},
                           (PsSubsamplePlan){PS_SAMPLING_UNIFORM, size, 0, seed}, subsample);
}

PsStatus ps_subsample_copy(const PsSubsample *from, PsSubsample *to) {
  ps_subsample_clear(to);
  *to = (PsSubsample){ps_alloc(from->size, sizeof(int32_t)), from->size};
  if (!to->members) return PS_NO_MEMORY;
  memcpy(to->members, from->members, (size_t)from->size * sizeof(int32_t));
  return PS_OK;
}

void ps_subsample_clear(PsSubsample *subsample) {
  free(subsample->members);
  *subsample = (PsSubsample){0};
}
