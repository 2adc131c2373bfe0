#include "several.h"

#include "graph-private.h"
#include "labels.h"
#include "summary.h"

static void part_clear(gpointer part) { g_object_unref(((PredsubPart *)part)->graph); }

/* Passes one layer's notices on to the reading of the whole file. Repeats are left out, and so
 * is all that comes after the first few. */
static void pass_notices(PredsubGraph *graph, GPtrArray *notices, const ReadOptions *options) {
  enum { MOST = 5 }; /* or a file of many layers would fill the terminal */
  g_ptr_array_extend(notices, graph->notices, (GCopyFunc)(GCallback)notice_copy, NULL);
  for (guint k = 0; k < notices->len && options->notices->len < MOST; k++)
    if (!g_ptr_array_find_with_equal_func(options->notices, notices->pdata[k], g_str_equal, NULL))
      g_ptr_array_add(options->notices, notice_copy(notices->pdata[k]));
}

PredsubGraph *read_several(const char *path, FileReader read, const ReadOptions *options,
                           GError **error) {
  g_autoptr(GPtrArray) names = g_steal_pointer(&options->reading->layers);
  g_autoptr(PredsubGraph) all = g_object_new(PREDSUB_TYPE_GRAPH, NULL);
  all->parts = g_array_new(FALSE, FALSE, sizeof(PredsubPart));
  g_array_set_clear_func(all->parts, part_clear);
  for (guint k = 0; k < names->len; k++) {
    g_autofree char *number = g_strdup_printf("%u", k + 1);
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    ReadOptions own = *options;
    own.layer = number;
    own.notices = notices;
    PredsubGraph *graph = read(path, &own, error);
    if (!graph) return NULL;
    predsub_graph_set_title(graph, *(char *)names->pdata[k] ? names->pdata[k] : number);
    g_array_append_vals(all->parts, &(PredsubPart){graph->title, .graph = graph}, 1);
    if (!read_labels(graph, &own, error)) return NULL;
    summarise_reading(graph, path, &own);
    pass_notices(graph, notices, options);
  }
  reading_set(&options->reading->layer, NULL);
  return g_steal_pointer(&all);
}
