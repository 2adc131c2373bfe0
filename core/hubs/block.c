/* Builds the block in one pass over the lists. Each thread takes a range of windows. It starts
 * writing at the offset that its output would have if all earlier entries were kept, so no thread
 * waits for another. The gaps that this leaves are never written, and so cost no memory. */
#include "hubs/block.h"

#include <stdlib.h>
#include <string.h>

enum {
  CHUNK = 2048,     /* entries that are looked up in one go */
  LONG_ROW = 127,   /* from this length on, each row is a group of its own */
  COPY_BYTES = 32,  /* rows are copied in pieces of this size, which may overrun their ends */
  COPY_ENTRIES = 16 /* the most entries in such a piece */
};

typedef struct {
  PsHubBlock *block;
  const PsEntryLists *lists;
  void *table; /* for each row, its index among the hubs; for a row of T, the number of hubs */
} Job;

/* What one thread works with. */
typedef struct {
  PsPlaces kept;                       /* the window's entries in the columns of the hubs */
  uint32_t starts[PS_WINDOW_ROWS + 1]; /* where each row of the window starts in `kept` */
  int32_t lengths[PS_WINDOW_ROWS];     /* of its rows in B */
  int32_t hub;                         /* the index of the next hub */
  int64_t core_end;                    /* where that hub's row goes */
  int64_t entries_end;                 /* where the next row of B goes */
  int64_t groups_end;
} Builder;

static PsStatus init_places(PsPlaces *places, int64_t count, bool wide, bool weighted) {
  *places = (PsPlaces){ps_alloc(count, (size_t)ps_place_size(wide)),
                       weighted ? ps_alloc(count, sizeof(float)) : NULL, wide};
  return places->places && (places->weights || !weighted) ? PS_OK : PS_NO_MEMORY;
}

static void clear_places(PsPlaces *places) {
  free(places->places);
  free(places->weights);
}

static inline void copy_pieces(void *to, const void *from, int64_t bytes) {
  for (int64_t at = 0; at < bytes; at += COPY_BYTES)
    memcpy((char *)to + at, (const char *)from + at, COPY_BYTES);
}

static inline void copy_entries(PsPlaces to, PsPlaces from, int64_t count) {
  copy_pieces(to.places, from.places, count * ps_place_size(to.wide));
  if (to.weights) copy_pieces(to.weights, from.weights, count * (int64_t)sizeof(float));
}

/* Sets the builder's `kept` and `starts`. The loops run over chunks of entries, regardless of rows,
 * because a loop for each row would end in a mispredicted branch. */
static void keep_entries(const Job *job, int64_t first_row, int rows, Builder *builder) {
  const PsGraph *graph = &job->lists->graph;
  const int64_t *offsets = graph->offsets + first_row;
  uint32_t before[CHUNK + 1];
  int row = 0;
  before[0] = 0;
  for (int64_t entry = offsets[0]; row <= rows;) {
    int64_t count = ps_min(CHUNK, offsets[rows] - entry);
    ps_kernels()->hubs.keep_places(graph->targets + entry, count, job->table,
                                   (uint32_t)job->block->form.size, builder->kept, before);
    for (int64_t k = 0; graph->weights && k < count; k++)
      builder->kept.weights[before[k]] = (float)graph->weights[entry + k];
    for (; row <= rows && offsets[row] <= entry + count; row++)
      builder->starts[row] = before[offsets[row] - entry];
    before[0] = before[count];
    entry += count;
  }
}

static void apply_gains(const Job *job, int64_t first_row, int rows, Builder *builder) {
  const double *gains = job->lists->gains;
  const int32_t *hubs = job->block->form.rows;
  PsPlaces kept = builder->kept;
  for (int row = 0; row < rows; row++)
    for (int64_t at = builder->starts[row]; at < builder->starts[row + 1]; at++)
      kept.weights[at] =
          (float)((job->lists->graph.weights ? kept.weights[at] : 1) * gains[first_row + row] *
                  gains[hubs[ps_place_at(kept.places, kept.wide, at)]]);
}

/* Moves the hubs' rows to the core, and leaves them empty in B. */
static void take_hub_rows(PsHubBlock *block, int64_t first_row, int rows, Builder *builder) {
  const PsCompactForm *form = &block->form;
  for (; builder->hub < form->size && form->rows[builder->hub] < first_row + rows; builder->hub++) {
    int64_t row = form->rows[builder->hub] - first_row, length = builder->lengths[row];
    PsPlaces to = ps_places_from(block->core.entries, builder->core_end);
    copy_entries(to, ps_places_from(builder->kept, builder->starts[row]), length);
    for (int k = 0; k < PS_HUB_STEP; k++) {
      ps_place_set(to.places, to.wide, length + k, (uint32_t)form->size);
      if (to.weights) to.weights[length + k] = 0;
    }
    length = ps_ceil_div(length, PS_HUB_STEP) * PS_HUB_STEP;
    block->core.starts[builder->hub] = builder->core_end;
    block->core.offsets[builder->hub + 1] = length;
    builder->core_end += length;
    builder->lengths[row] = 0;
  }
}

/* Sorts the window's rows by length, and lists the groups. */
static void group_rows(const int32_t *lengths, int rows, PsWindow *window) {
  int32_t counts[LONG_ROW + 1] = {0}, next[LONG_ROW + 1], at = 0;
  for (int row = 0; row < rows; row++) counts[ps_min(lengths[row], LONG_ROW)]++;
  for (int32_t length = 0; length < LONG_ROW; at += counts[length++]) {
    next[length] = at;
    window->groups[window->group_count] = (PsRowGroup){length, counts[length]};
    window->group_count += counts[length] > 0 || length < 2;
  }
  next[LONG_ROW] = at;
  for (int row = 0; row < rows; row++)
    window->rows[next[ps_min(lengths[row], LONG_ROW)]++] = (uint16_t)row;
  for (; at < rows; at++)
    window->groups[window->group_count++] = (PsRowGroup){lengths[window->rows[at]], 1};
}

static void build_window(const Job *job, int64_t index, Builder *builder) {
  PsHubBlock *block = job->block;
  int64_t first_row = index * PS_WINDOW_ROWS, entries = 0;
  int rows = ps_window_rows(block, index);
  keep_entries(job, first_row, rows, builder);
  if (job->lists->gains) apply_gains(job, first_row, rows, builder);
  for (int row = 0; row < rows; row++)
    builder->lengths[row] = (int32_t)(builder->starts[row + 1] - builder->starts[row]);
  take_hub_rows(block, first_row, rows, builder);

  PsWindow window = {first_row, ps_places_from(block->entries, builder->entries_end),
                     block->groups + builder->groups_end, 0, block->order + first_row};
  group_rows(builder->lengths, rows, &window);
  const PsPlaces kept = builder->kept;
  for (int k = window.groups[0].count; k < rows; k++) {
    int row = window.rows[k];
    copy_entries(ps_places_from(window.entries, entries),
                 ps_places_from(kept, builder->starts[row]), builder->lengths[row]);
    entries += builder->lengths[row];
  }
  block->windows[index] = window;
  block->window_work[index + 1] = entries;
  builder->entries_end += entries;
  builder->groups_end += window.group_count;
}

/* Sets the builder's output offsets for the window `index`. They are upper bounds on what the
 * earlier windows can write, so they are known before those windows are built. */
static void place_output(const Job *job, int64_t index, Builder *builder) {
  const PsCompactForm *form = &job->block->form;
  const PsGraph *graph = &job->lists->graph;
  int64_t row = ps_min(index * PS_WINDOW_ROWS, job->block->rows), in_hubs = 0;
  builder->hub = (int32_t)ps_lower_bound(form->rows, form->size, row);
  for (int32_t k = 0; k < builder->hub; k++) in_hubs += ps_graph_length(graph, form->rows[k]);
  int64_t in_rest = graph->offsets[row] - in_hubs;
  builder->core_end = in_hubs + (int64_t)PS_HUB_STEP * builder->hub + COPY_ENTRIES * index;
  builder->entries_end = in_rest + COPY_ENTRIES * index;
  builder->groups_end = in_rest / LONG_ROW + (LONG_ROW + 1) * index;
}

static int64_t first_window(const Job *job, int part, int parts) {
  enum { ROW_COST = 8 }; /* in entries */
  int64_t row = ps_split_evenly(job->lists->graph.offsets, job->block->rows, ROW_COST, part, parts);
  return part == parts ? job->block->window_count : (row + PS_WINDOW_ROWS / 2) / PS_WINDOW_ROWS;
}

static PsStatus build_windows(const Job *job, int64_t begin, int64_t end) {
  const PsHubBlock *block = job->block;
  int64_t most = 0;
  for (int64_t index = begin; index < end; index++) {
    const int64_t *offsets = job->lists->graph.offsets + index * PS_WINDOW_ROWS;
    most = ps_max(most, offsets[ps_window_rows(block, index)] - offsets[0]);
  }
  if (most > UINT32_MAX) return PS_TOO_LARGE;
  Builder builder;
  PsStatus status =
      init_places(&builder.kept, most + COPY_ENTRIES, block->entries.wide, block->entries.weights);
  place_output(job, begin, &builder);
  for (int64_t index = begin; status == PS_OK && index < end; index++)
    build_window(job, index, &builder);
  clear_places(&builder.kept);
  return status;
}

static PsStatus allocate(const Job *job) {
  PsHubBlock *block = job->block;
  int32_t size = block->form.size;
  bool wide = size > UINT16_MAX, weighted = job->lists->graph.weights || job->lists->gains;
  Builder ends;
  place_output(job, block->window_count, &ends);
  PS_TRY(init_places(&block->core.entries, ends.core_end + PS_PLACES_AHEAD, wide, weighted));
  PS_TRY(init_places(&block->entries, ends.entries_end + PS_PLACES_AHEAD, wide, weighted));
  block->core.starts = ps_alloc(size, sizeof(int64_t));
  block->core.offsets = ps_alloc(size + 1L, sizeof(int64_t));
  block->windows = ps_alloc(block->window_count, sizeof(PsWindow));
  block->window_work = ps_alloc(block->window_count + 1, sizeof(int64_t));
  block->groups = ps_alloc(ends.groups_end, sizeof(PsRowGroup));
  block->order = ps_alloc(block->rows, sizeof(uint16_t));
  return block->core.starts && block->core.offsets && block->windows && block->window_work &&
                 block->groups && block->order
             ? PS_OK
             : PS_NO_MEMORY;
}

static void *make_table(const PsHubBlock *block) {
  bool wide = block->entries.wide;
  uint32_t size = (uint32_t)block->form.size;
  void *table = ps_alloc(block->rows, (size_t)ps_place_size(wide));
  for (int64_t row = 0, rows = block->rows; table && row < rows; row++)
    ps_place_set(table, wide, row, size);
  for (uint32_t k = 0; table && k < size; k++) ps_place_set(table, wide, block->form.rows[k], k);
  return table;
}

static void accumulate(int64_t *lengths, int64_t count) {
  lengths[0] = 0;
  for (int64_t k = 0; k < count; k++) lengths[k + 1] += lengths[k];
}

PsStatus ps_hub_block_init(PsHubBlock *block, const PsContext *context, const PsOperator *a,
                           const PsEntryLists *lists, const PsHubs *hubs) {
  int64_t rows = ps_operator_order(a);
  *block = (PsHubBlock){{hubs->rows.size, hubs->rows.members},
                        rows,
                        .window_count = ps_ceil_div(rows, PS_WINDOW_ROWS)};
  Job job = {block, lists};
  PS_TRY(allocate(&job));
  if (!(job.table = make_table(block))) return PS_NO_MEMORY;
  int threads = ps_threads_for(context, ps_graph_entries(&lists->graph)), failed = 0;
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)                   \
    reduction(+ : failed)
  for (int part = 0; part < threads; part++)
    failed += build_windows(&job, first_window(&job, part, threads),
                            first_window(&job, part + 1, threads)) != PS_OK;
  free(job.table);
  if (failed) return PS_NO_MEMORY;
  accumulate(block->core.offsets, block->form.size);
  accumulate(block->window_work, block->window_count);
  return ps_hub_block_prepare_products(block, a);
}

void ps_hub_block_clear(PsHubBlock *block) {
  clear_places(&block->core.entries);
  clear_places(&block->entries);
  free(block->core.starts);
  free(block->core.offsets);
  free(block->windows);
  free(block->window_work);
  free(block->groups);
  free(block->order);
  free(block->diagonal);
  free(block->squares);
  free(block->long_places);
  free(block->sums.data);
  free(block->long_sums.data);
  *block = (PsHubBlock){0};
}
