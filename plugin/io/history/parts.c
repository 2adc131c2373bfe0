#include "parts.h"

#include "event-list.h"
#include "graph-private.h"
#include "lookalikes.h"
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
  int32_t events; /* their number if the rows are `event vertex`; otherwise negative */
  const ReadOptions *options;
  int32_t *number;     /* scratch space of renumber_ends, which leaves it all 0 */
  guint8 *seen;        /* for each event, the number of parts that have it, up to 2 */
  gint64 split_events; /* the number of events that have rows in several parts */
  Census census;
} Builder;

/* Renumbers the distinct ends of a list from 0, keeping their order. Returns their old numbers, and
 * sets `count`, which must start at 0. NULL without memory. */
static int32_t *renumber_ends(const Builder *builder, PsEdges *list, int32_t *count) {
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
  (void)ps_resize(&ends, *count, sizeof(int32_t)); /* if it fails to shrink, no harm is done */
  return ends;
}

/* Builds a part from rows of `event vertex`, by joining the members of each event. `rows` has the
 * `count` old numbers from renumber_ends, events first. It is left with the members' rows in the
 * graph. */
static gboolean build_of_members(Builder *builder, PsEdges *list, int32_t *rows, int32_t count,
                                 PsGraph *built, GError **error) {
  g_auto(PsEvents) own = {0};
  const PsContext *context = &builder->options->context;
  int32_t events = (int32_t)ps_lower_bound(rows, count, builder->events);
  for (int32_t k = 0; k < events; k++)
    if (builder->seen[rows[k]] < 2) builder->split_events += builder->seen[rows[k]]++;
  for (int32_t k = events; k < count; k++) rows[k - events] = rows[k] - builder->events;
  return members_gather(context, list, 1, events, count - events, &own, error) &&
         events_form_pairs(context, &own, count - events, builder->options->weighted, built, error);
}

/* Builds a part, and frees its list. A part with few edges holds only the vertices that it uses,
 * and lists them in `rows`. */
static gboolean build_part(Builder *builder, PsEdges *list, PredsubPart *part, GError **error) {
  PsShape shape = shape_of(builder->graph);
  PsGraph built = {0};
  int32_t *rows = NULL;
  if (builder->events >= 0 || list->count < shape.vertices) {
    shape.vertices = 0;
    if (!(part->rows = rows = renumber_ends(builder, list, &shape.vertices)))
      return fail_memory(error);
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

static gboolean titles_are_dates(const char *const *titles, guint count, TimeForm form,
                                 double *moments) {
  for (guint k = 0; k < count; k++)
    if (isnan(moments[k] = date_parse(field_of(titles[k]), form))) return FALSE;
  return TRUE;
}

/* Sets a number to sort each layer by, unless their names show no order. */
static gboolean find_order(const char *const *titles, guint count, TimeForm form, double *keys) {
  if (titles_are_dates(titles, count, form, keys)) return TRUE;
  gboolean day_first = titles_are_dates(titles, count, TIMES_DAY_FIRST, keys),
           month_first = titles_are_dates(titles, count, TIMES_MONTH_FIRST, keys);
  return day_first != month_first
             ? titles_are_dates(titles, count, day_first ? TIMES_DAY_FIRST : TIMES_MONTH_FIRST,
                                keys)
             : titles_are_numbered(titles, count, keys);
}

static void order_layers(GArray *parts, const ReadOptions *options) {
  PredsubPart *all = (PredsubPart *)(gpointer)parts->data;
  g_autofree const char **titles = g_new(const char *, parts->len);
  g_autofree double *keys = g_new(double, parts->len);
  for (guint k = 0; k < parts->len; k++) titles[k] = all[k].title;
  if (!find_order(titles, parts->len, options->times, keys)) return;
  for (guint k = 1; k < parts->len; k++) /* by insertion, as they are mostly in order */
    for (guint at = k; at > 0 && keys[at] < keys[at - 1]; at--) {
      PredsubPart part = all[at];
      double key = keys[at];
      all[at] = all[at - 1];
      keys[at] = keys[at - 1];
      all[at - 1] = part;
      keys[at - 1] = key;
    }
}

static gboolean review_layers(GArray *parts, const ReadOptions *options, GError **error) {
  g_auto(TextList) list = {0};
  for (guint k = 0; k < parts->len; k++)
    if (!text_list_add(&list, g_array_index(parts, PredsubPart, k).title, -1, error)) return FALSE;
  g_autoptr(PredsubArray) titles = text_list_finish(&list, "name", error);
  auto_free int32_t *order = titles ? names_sort(titles) : NULL;
  if (order) note_lookalikes(titles, order, parts->len, "layers", options);
  return titles && (order || fail_memory(error));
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
  auto_free guint8 *seen = ps_alloc_zero(MAX(events, 0), 1);
  Builder builder = {graph, events, options, number, seen};
  double first = INFINITY;
  if (!number || !seen) return fail_memory(error);
  if (!graph_set_no_rows(graph, options->directed, error) ||
      (notes->by_period && !list_periods(parts, notes, &first, error)))
    return FALSE;
  /* The largest part is built first, as the first decides for all whether edges are listed in both
   * directions. */
  guint largest = 0;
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
  /* Periods without rows become empty graphs. */
  for (guint k = 0; k < parts->len; k++)
    if (!g_array_index(parts, PredsubPart, k).offsets &&
        !build_part(&builder, &(PsEdges){0}, &g_array_index(parts, PredsubPart, k), error))
      return FALSE;
  if (!notes->by_period) order_layers(parts, options);
  if (!notes->by_period && !review_layers(parts, options, error)) return FALSE;
  if (builder.split_events > 0)
    read_notice(options, "%s rows in several %s, and only the members within each are joined",
                counted(builder.split_events, "event has", "events have").text,
                notes->by_period ? "periods" : "layers");
  graph_note_dropped(graph, &builder.census);
  return TRUE;
}
