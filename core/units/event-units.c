#include "units/event-units.h"

#include "base/sort.h"

#include <stdlib.h>

/* One vertex's membership of one event. */
typedef struct {
  uint32_t unit : 31;
  uint32_t subtracted : 1;
  int32_t other; /* the row at the other end; for a meeting, ~(its number), which is negative */
  double weight;
} Incidence;

/* An event that joins all pairs of three members or more. */
typedef struct {
  const int32_t *members;
  int64_t size;
} Meeting;

typedef struct {
  PsUnits base;
  int64_t *offsets;      /* rows + 1 */
  Incidence *incidences; /* of each row, by unit */
  Meeting *meetings;
  int64_t meeting_count;
} EventUnits;

enum { AHEAD = 24 }; /* how many incidences ahead to prefetch */

static PsStatus prepare(const PsContext *context, PsProducts *products) {
  const EventUnits *self = (const EventUnits *)products->units;
  int width = products->width;
  if (!(products->shared = ps_alloc(self->meeting_count * width, sizeof(double))))
    return PS_NO_MEMORY;
#pragma omp parallel for num_threads(                                                              \
    ps_team(context, ps_threads_for(context, self->meeting_count))) schedule(static)
  for (int64_t k = 0; k < self->meeting_count; k++) {
    double *sum = (double *)products->shared + k * width;
    for (int c = 0; c < width; c++) sum[c] = 0;
    for (int64_t at = 0; at < self->meetings[k].size; at++)
      ps_add_scaled(sum, 1, products->x + (int64_t)self->meetings[k].members[at] * width, width);
  }
  return PS_OK;
}

/* The row of X at the other end, or the sum of the meeting's rows. It avoids a branch, because
 * edges and meetings are mixed unpredictably. */
static inline const double *row_of(const PsProducts *products, const Incidence *incidence) {
  const double *tables[2] = {products->x, products->shared};
  int32_t meeting = incidence->other < 0;
  return tables[meeting] + (int64_t)(incidence->other ^ -meeting) * products->width;
}

static void gather(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out) {
  enum { LINE = 8 }; /* doubles */
  const EventUnits *self = (const EventUnits *)products->units;
  const double *restrict own = products->x + row * products->width,
                         signs[2] = {1, request.pooled ? 1 : -1};
  const int width = products->width;
  int64_t count = out->count, unit = -1;
  for (const Incidence *at = self->incidences + self->offsets[row],
                       *end = self->incidences + self->offsets[row + 1];
       at < end; at++) {
    for (int c = 0; c < width; c += LINE) __builtin_prefetch(row_of(products, at + AHEAD) + c);
    const double *restrict other = row_of(products, at);
    double weight = signs[at->subtracted] * at->weight, inside = at->other < 0;
    if (at->unit == unit) {
      ps_add_scaled(out->room + (count - 1) * width, weight, other, width);
      ps_add_scaled(out->room + (count - 1) * width, -weight * inside, own, width);
      continue;
    }
    double *restrict sum = out->room + count * width;
    for (int first = 0; first < width; first += 4)
      for (int c = 0; c < 4; c++)
        sum[first + c] = weight * (other[first + c] - inside * own[first + c]);
    out->terms[count++] = (PsTerm){(uint64_t)(unit = at->unit), 1, sum};
  }
  out->count = count;
}

/* `sums` has a row for each meeting. It is inlined once for each precision. */
static inline __attribute__((always_inline)) void add_row_product(const EventUnits *self,
                                                                  PsPrecision precision, PsPanels x,
                                                                  PsPanels sums, int64_t row,
                                                                  void *out) {
  const char *tables[2] = {x.data, sums.data};
  _Alignas(PS_PANEL_ROW_BYTES) union {
    float singles[PS_SINGLE_PANEL];
    double doubles[PS_DOUBLE_PANEL];
  } sum = {0};
  double inside = 0; /* the meetings' sums include this row itself, with this total weight */
  for (const Incidence *at = self->incidences + self->offsets[row];
       at < self->incidences + self->offsets[row + 1]; at++) {
    int32_t meeting = at->other < 0, later = at[AHEAD].other < 0;
    __builtin_prefetch(tables[later] + (int64_t)(at[AHEAD].other ^ -later) * PS_PANEL_ROW_BYTES);
    ps_panel_row_add(precision, &sum, at->weight,
                     tables[meeting] + (int64_t)(at->other ^ -meeting) * PS_PANEL_ROW_BYTES);
    inside += meeting * at->weight;
  }
  ps_panel_row_add(precision, &sum, -inside, ps_panels_row(x, 0, row));
  ps_panel_row_add(precision, out, 1, &sum);
}

static PsStatus add_product(const PsContext *context, const PsUnits *units, PsPanels x,
                            PsPanels y) {
  const EventUnits *self = (const EventUnits *)units;
  PsPanels sums;
  PS_TRY(ps_panels_init(&sums, x.precision, self->meeting_count, 1));
#pragma omp parallel num_threads(ps_team(context, ps_threads_for(context, self->offsets[x.rows])))
  {
#pragma omp for schedule(static)
    for (int64_t k = 0; k < self->meeting_count; k++) {
      void *sum = memset(ps_panels_row(sums, 0, k), 0, PS_PANEL_ROW_BYTES);
      for (int64_t at = 0; at < self->meetings[k].size; at++)
        ps_panel_row_add(x.precision, sum, 1, ps_panels_row(x, 0, self->meetings[k].members[at]));
    }
#pragma omp for schedule(dynamic, 256)
    for (int64_t row = 0; row < x.rows; row++)
      if (x.precision == PS_SINGLE)
        add_row_product(self, PS_SINGLE, x, sums, row, ps_panels_row(y, 0, row));
      else
        add_row_product(self, PS_DOUBLE, x, sums, row, ps_panels_row(y, 0, row));
  }
  free(sums.data);
  return PS_OK;
}

static PsStatus list_edges(const PsUnits *units, int64_t most, PsEdges *edges) {
  /* If expanding the meetings into pairs would multiply the entries by more than this, list
   * nothing: products are then faster with the meetings as they are. */
  enum { MOST_GROWTH = 4 };
  const EventUnits *self = (const EventUnits *)units;
  int64_t rows = ps_units_rows(units), incidences = self->offsets[rows], entries = incidences;
  for (const Meeting *each = self->meetings; each < self->meetings + self->meeting_count; each++)
    entries += each->size * (each->size - 2);
  if (entries > ps_min(2 * most, MOST_GROWTH * incidences)) return PS_OK;
  PS_TRY(ps_edges_reserve(edges, entries / 2));
  for (int32_t row = 0; row < rows; row++)
    for (const Incidence *at = self->incidences + self->offsets[row];
         at < self->incidences + self->offsets[row + 1]; at++) {
      Meeting others = at->other < 0 ? self->meetings[~at->other] : (Meeting){&at->other, 1};
      for (int64_t k = 0; k < others.size; k++)
        if (others.members[k] > row)
          PS_TRY(ps_edges_add(edges, row, others.members[k], at->weight));
    }
  return PS_OK;
}

static void free_units(PsUnits *units) {
  EventUnits *self = (EventUnits *)units;
  free(self->offsets);
  free(self->incidences);
  free(self->meetings);
  free(self);
}

static bool is_meeting(const PsEvents *events, int64_t own) {
  return !events->as_edges && ps_event_size(events, own) > 2;
}

/* Counts the meetings, and leaves the start of row i in offsets[i + 1]. Returns the incidences. */
static int64_t count_incidences(EventUnits *self, const PsHistory *history,
                                const PsAssignment *assignment) {
  for (int64_t event = 0; event < ps_history_count(history); event++) {
    const PsEvents *events = &history->sides[ps_history_side(history, event)];
    int64_t own = ps_history_own(history, event);
    if (assignment->unit[event] < 0) continue;
    self->meeting_count += is_meeting(events, own);
    for (int64_t at = events->starts[own]; at < events->starts[own + 1]; at++)
      self->offsets[events->members[at] + 1]++;
  }
  int64_t total = 0;
  for (int64_t row = 0; row < ps_units_rows(&self->base); row++) {
    int64_t length = self->offsets[row + 1];
    self->base.longest = ps_max(self->base.longest, ps_min(length, self->base.count));
    self->offsets[row + 1] = total;
    total += length;
  }
  return total;
}

/* Lists the incidences of rows `first` to `end`, from the events in the order of their units.  */
static void add_events(EventUnits *self, const PsHistory *history, const PsAssignment *assignment,
                       const int32_t *order, int64_t first, int64_t end, bool lists_meetings) {
  int32_t meetings = 0;
  for (const int32_t *event = order;
       event < order + ps_history_count(history) - assignment->thinned; event++) {
    int side = ps_history_side(history, *event);
    const PsEvents *events = &history->sides[side];
    int64_t own = ps_history_own(history, *event), start = events->starts[own];
    const int32_t *members = events->members + start;
    bool meeting = is_meeting(events, own);
    for (int64_t k = 0; k < ps_event_size(events, own); k++)
      if (members[k] >= first && members[k] < end)
        self->incidences[self->offsets[members[k] + 1]++] =
            (Incidence){(uint32_t)assignment->unit[*event] & INT32_MAX,
                        side == 1 && self->base.differences, meeting ? ~meetings : members[k ^ 1],
                        assignment->weight[*event] * ps_event_weight_at(events, start + k)};
    if (meeting && lists_meetings)
      self->meetings[meetings] = (Meeting){members, ps_event_size(events, own)};
    meetings += meeting;
  }
}

static PsStatus fill(const PsContext *context, EventUnits *self, const PsHistory *history,
                     const PsAssignment *assignment) {
  int64_t events = ps_history_count(history);
  if (!(self->offsets = ps_alloc_zero(ps_units_rows(&self->base) + 1, sizeof(int64_t))))
    return PS_NO_MEMORY;
  int64_t total = count_incidences(self, history, assignment);
  self->incidences = ps_alloc(total + AHEAD, sizeof(Incidence));
  self->meetings = ps_alloc(self->meeting_count, sizeof(Meeting));
  if (!self->incidences || !self->meetings) return PS_NO_MEMORY;
  int32_t *order = ps_order_by_key(assignment->unit, events, self->base.count);
  if (!order) return PS_NO_MEMORY;
  for (int k = 0; k < AHEAD; k++) self->incidences[total + k] = (Incidence){0};
  /* Each thread fills its own rows but reads all the events, so more than a few threads gain
   * nothing. */
  enum { MOST_PARTS = 4 };
  int parts = (int)ps_min(MOST_PARTS, ps_threads_for(context, total));
  int64_t rows = ps_units_rows(&self->base), borders[MOST_PARTS + 1] = {0};
  for (int part = 1; part <= parts; part++)
    borders[part] =
        part == parts ? rows : ps_split_evenly(self->offsets + 1, rows - 1, 0, part, parts);
#pragma omp parallel for num_threads(ps_team(context, parts)) schedule(static, 1)
  for (int part = 0; part < parts; part++)
    add_events(self, history, assignment, order, borders[part], borders[part + 1], part == 0);
  free(order);
  return PS_OK;
}

PsUnits *ps_event_units(const PsContext *context, const PsHistory *history,
                        const PsAssignment *assignment) {
  static const PsUnitsMethods methods = {prepare, gather, free_units, add_product, list_edges};
  EventUnits *self = malloc(sizeof *self);
  if (!self) return NULL;
  *self = (EventUnits){{&methods, history->shape, assignment->design.units, 0,
                        ps_design_tosses_coins(&assignment->design)}};
  if (fill(context, self, history, assignment) == PS_OK) return &self->base;
  free_units(&self->base);
  return NULL;
}
