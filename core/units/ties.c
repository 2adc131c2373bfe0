#include "units/ties.h"

#include "base/tasks.h"
#include "kernels/kernels.h"

#include <stdlib.h>

enum { WIDTH = PS_DOUBLE_PANEL }; /* groups whose ties are counted in one pass */

static const double ONE[WIDTH] = {1};

typedef struct {
  uint64_t unit;
  double ties;
} Entry;

/* The units that have ties in a cell. While it is being filled, `entries` is a hash table whose
 * keys are the unit numbers plus 1, with 0 for a free slot. close_up then packs it into a list. */
typedef struct {
  Entry *entries;
  int64_t count, capacity;
  double pooled; /* the ties of both graphs, where units are differences */
} Cell;

typedef struct {
  PsUnits base;
  Cell *cells;
} TieUnits;

static void gather(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out) {
  const TieUnits *self = (const TieUnits *)products->units;
  const Cell *cell = &self->cells[row];
  if (request.pooled && self->base.differences) {
    out->terms[out->count++] = (PsTerm){0, cell->pooled, ONE};
    return;
  }
  for (int64_t k = 0; k < cell->count; k++)
    out->terms[out->count++] = (PsTerm){cell->entries[k].unit, cell->entries[k].ties, ONE};
}

static void free_units(PsUnits *units) {
  TieUnits *self = (TieUnits *)units;
  for (int64_t row = 0; self->cells && row < ps_units_rows(units); row++)
    free(self->cells[row].entries);
  free(self->cells);
  free(self);
}

static Entry *find_place(const Cell *cell, uint64_t key) {
  uint64_t mask = (uint64_t)cell->capacity - 1, at = ps_mix(key) & mask;
  while (cell->entries[at].unit != 0 && cell->entries[at].unit != key) at = (at + 1) & mask;
  return &cell->entries[at];
}

static PsStatus add_ties(Cell *cell, uint64_t unit, double ties) {
  if (2 * cell->count >= cell->capacity) {
    Cell old = *cell;
    int64_t capacity = ps_max(16, 2 * old.capacity);
    Entry *entries = ps_alloc_zero(capacity, sizeof(Entry));
    if (!entries) return PS_NO_MEMORY;
    *cell = (Cell){entries, old.count, capacity, old.pooled};
    for (const Entry *entry = old.entries; entry < old.entries + old.capacity; entry++)
      if (entry->unit != 0) *find_place(cell, entry->unit) = *entry;
    free(old.entries);
  }
  Entry *entry = find_place(cell, unit + 1);
  cell->count += entry->unit == 0;
  *entry = (Entry){unit + 1, entry->ties + ties};
  return PS_OK;
}

static PsStatus close_up(Cell *cell) {
  cell->count = 0;
  for (const Entry *entry = cell->entries; entry < cell->entries + cell->capacity; entry++)
    if (entry->ties != 0) cell->entries[cell->count++] = (Entry){entry->unit - 1, entry->ties};
  return cell->entries ? ps_resize(&cell->entries, cell->count, sizeof(Entry)) : PS_OK;
}

typedef struct {
  const PsUnits *source;
  PsVertexGroups groups;
  Cell *cells;
} Job;

/* Adds a row of group `own` to its cells with the groups from `first` on. */
static PsStatus count_row(const Job *job, const PsTerms *terms, bool pooled, int own, int first) {
  bool both_ways = job->source->shape.kind == PS_SYMMETRIC;
  for (int other = (int)ps_max(first, both_ways ? own : 0);
       other < ps_min(first + WIDTH, job->groups.count); other++) {
    Cell *cell = &job->cells[own * job->groups.count + other];
    double share = both_ways && other == own ? 0.5 : 1; /* a group's own ties are seen twice */
    for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++) {
      double ties = share * term->weight * term->row[other - first];
      if (pooled)
        cell->pooled += ties;
      else if (ties != 0)
        PS_TRY(add_ties(cell, term->unit, ties));
    }
  }
  return PS_OK;
}

static PsStatus count_rows(const PsContext *context, const Job *job, const PsProducts *products,
                           int first) {
  PsShape shape = job->source->shape;
  PsTerms terms;
  PsStatus status = ps_terms_init(&terms, products, 0);
  for (int64_t row = 0; row < (shape.kind == PS_SYMMETRIC ? shape.vertices : shape.left); row++) {
    int own = job->groups.group[row];
    if (own < 0 || (shape.kind == PS_SYMMETRIC && own >= first + WIDTH)) continue;
    for (int pooled = 0; status == PS_OK && pooled <= job->source->differences; pooled++) {
      terms.count = 0;
      ps_gather(products, row, (PsRequest){.pooled = pooled}, &terms);
      status = count_row(job, &terms, pooled, own, first);
    }
    if (status == PS_OK) status = ps_progress(context, NULL, -1);
  }
  ps_terms_clear(&terms);
  return status;
}

/* Multiplies the source with the indicators of some groups, and fills those columns of cells. */
static PsStatus count_columns(const PsContext *context, const void *data, int panel, double *out) {
  const Job *job = data;
  int64_t rows = ps_units_rows(job->source), count = job->groups.count;
  int first = panel * WIDTH;
  double *indicators = ps_alloc_zero(rows * WIDTH, sizeof(double));
  if (!indicators) return PS_NO_MEMORY;
  for (int64_t row = 0; row < rows; row++) {
    int group = job->groups.group[row % job->source->shape.vertices];
    if (group >= first && group < first + WIDTH) indicators[row * WIDTH + group - first] = 1;
  }
  PsProducts products;
  PsStatus status = ps_products_init(context, job->source, indicators, WIDTH, &products);
  if (status == PS_OK) status = count_rows(context, job, &products, first);
  for (int64_t cell = 0; status == PS_OK && cell < count * count; cell++)
    if (cell % count / WIDTH == panel) status = close_up(&job->cells[cell]);
  ps_products_clear(&products);
  free(indicators);
  return status;
}

PsStatus ps_tie_units(const PsContext *context, const PsUnits *source, PsVertexGroups groups,
                      PsUnits **ties) {
  static const PsUnitsMethods methods = {NULL, gather, free_units};
  int cells = groups.count * groups.count;
  TieUnits *self = malloc(sizeof *self);
  if (!(*ties = (PsUnits *)self)) return PS_NO_MEMORY;
  *self =
      (TieUnits){{&methods, ps_shape_square(cells, false), source->count, 1, source->differences},
                 ps_alloc_zero(cells, sizeof(Cell))};
  if (!self->cells) return PS_NO_MEMORY;
  PS_TRY(ps_tasks_run(context, "counting ties", count_columns, &(Job){source, groups, self->cells},
                      (int)ps_ceil_div(groups.count, WIDTH), 0, NULL));
  for (int cell = 0; cell < cells; cell++)
    self->base.longest = ps_max(self->base.longest, self->cells[cell].count);
  return PS_OK;
}
