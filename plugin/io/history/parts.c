#include "parts.h"

#include "event-list.h"
#include "graph-private.h"
#include "name-order.h"
#include "units/graph-units.h"

static void part_clear(gpointer data) {
  PredsubPart *part = data;
  g_free((void *)part->title);
  free((void *)part->rows);
  free((void *)part->offsets);
  free((void *)part->targets);
  free((void *)part->weights);
}

static int compare_rows(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

typedef struct {
  PredsubGraph *graph;
  int32_t events;
  const ReadOptions *options;
  int32_t *number; /* for each end, 0 between uses */
  Census census;
} Builder;

/* Numbers the ends that a list has from 0, in their order, and returns what they were. */
static int32_t *close_up(const Builder *builder, PsEdges *list, int32_t *count) {
  int32_t *ends = ps_alloc(2 * list->count, sizeof(int32_t));
  if (!ends) return NULL;
  for (int64_t k = 0; k < 2 * list->count; k++) {
    if (builder->number[list->ends[k]] == 0) ends[(*count)++] = list->ends[k];
    builder->number[list->ends[k]] = 1;
  }
  qsort(ends, (gsize)*count, sizeof(int32_t), compare_rows);
  for (int32_t k = 0; k < *count; k++) builder->number[ends[k]] = k;
  for (int64_t k = 0; k < 2 * list->count; k++) list->ends[k] = builder->number[list->ends[k]];
  for (int32_t k = 0; k < *count; k++) builder->number[ends[k]] = 0;
  (void)ps_resize(&ends, *count, sizeof(int32_t)); /* or it stays larger */
  return ends;
}

static gboolean build_of_members(const Builder *builder, PsEdges *list, int32_t *rows,
                                 int32_t count, PsGraph *built, GError **error) {
  g_auto(PsEvents) own = {0};
  const PsContext *context = &builder->options->context;
  int32_t events = (int32_t)ps_lower_bound(rows, count, builder->events);
  for (int32_t k = events; k < count; k++) rows[k - events] = rows[k] - builder->events;
  return members_gather(context, list, 1, events, count - events, &own, error) &&
         events_form_pairs(context, &own, count - events, builder->options->weighted, built, error);
}

/* A part with few edges lists its vertices, so that it takes no room for the others. */
static gboolean build_part(Builder *builder, PsEdges *list, PredsubPart *part, GError **error) {
  PsShape shape = shape_of(builder->graph);
  PsGraph built = {0};
  int32_t *rows = NULL;
  if (builder->events >= 0 || list->count < shape.vertices) {
    shape.vertices = 0;
    if (!(part->rows = rows = close_up(builder, list, &shape.vertices))) return fail_memory(error);
  }
  list->weighted = builder->options->weighted && builder->events < 0;
  gboolean done =
      builder->events >= 0
          ? build_of_members(builder, list, rows, shape.vertices, &built, error)
          : rows_build(&builder->options->context, shape, list, 1, &built, &builder->census, error);
  *part =
      (PredsubPart){part->title, built.vertices, rows, built.offsets, built.targets, built.weights};
  ps_edges_clear(list);
  return done && read_go_on(builder->options, error);
}

static int compare_titles(gconstpointer a, gconstpointer b) {
  return numbered_compare(((const PredsubPart *)a)->title, ((const PredsubPart *)b)->title);
}

static void order_layers(GArray *parts) {
  const PredsubPart *all = (const PredsubPart *)(gpointer)parts->data;
  for (guint k = 1; k < parts->len; k++)
    if (!differ_in_numbers_alone(all[0].title, all[k].title)) return;
  g_array_sort(parts, compare_titles);
}

/* Gives each period its title. Sets `first` to the earliest. */
static gboolean list_periods(GArray *parts, const RowNotes *notes, double *first, GError **error) {
  double last = -INFINITY;
  for (guint k = 0; k < notes->parts->len; k++) {
    *first = fmin(*first, g_array_index(notes->parts, PartName, k).period);
    last = fmax(last, g_array_index(notes->parts, PartName, k).period);
  }
  if (last - *first >= PS_MOST_GRAPHS)
    return fail(error, PREDSUB_ERROR_DATA,
                "the periods run from %s to %s, and are more than the limit of %s; give a longer "
                "--every, or a --window",
                every_title(&notes->every, *first).text, every_title(&notes->every, last).text,
                grouped(PS_MOST_GRAPHS).text);
  for (int k = 0; k <= last - *first; k++)
    g_array_append_vals(parts,
                        &(PredsubPart){g_strdup(every_title(&notes->every, *first + k).text)}, 1);
  return TRUE;
}

gboolean parts_build(PredsubGraph *graph, GArray *chunks, const RowNotes *notes, int32_t events,
                     const ReadOptions *options, GError **error) {
  GArray *parts = graph->parts = g_array_new(FALSE, TRUE, sizeof(PredsubPart));
  g_array_set_clear_func(parts, part_clear);
  graph->weighted_apart = options->weighted;
  auto_free int32_t *number =
      ps_alloc_zero((int64_t)graph->view.vertices + MAX(events, 0), sizeof(int32_t));
  Builder builder = {graph, events, options, number};
  double first = INFINITY;
  if (!number) return fail_memory(error);
  if (!graph_set_no_rows(graph, options->directed, error) ||
      (notes->by_period && !list_periods(parts, notes, &first, error)))
    return FALSE;
  guint largest = 0; /* which decides for all whether edges are listed both ways */
  PsEdges *lists = (PsEdges *)(gpointer)chunks->data;
  for (guint k = 0; k < chunks->len; k++) {
    if (lists[k].count > lists[largest].count) largest = k;
    if (!notes->by_period)
      g_array_append_vals(
          parts, &(PredsubPart){g_strdup(g_array_index(notes->parts, PartName, k).title)}, 1);
  }
  for (guint step = 0; step < chunks->len; step++) {
    guint k = (largest + step) % chunks->len,
          at = notes->by_period ? (guint)(g_array_index(notes->parts, PartName, k).period - first)
                                : k;
    if (!build_part(&builder, &lists[k], &g_array_index(parts, PredsubPart, at), error))
      return FALSE;
  }
  for (guint k = 0; k < parts->len; k++)
    if (!g_array_index(parts, PredsubPart, k).offsets &&
        !build_part(&builder, &(PsEdges){0}, &g_array_index(parts, PredsubPart, k), error))
      return FALSE;
  if (!notes->by_period) order_layers(parts);
  graph_note_dropped(graph, &builder.census);
  return TRUE;
}
