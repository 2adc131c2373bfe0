#include "several.h"

#include "graph-private.h"
#include "labels.h"
#include "stack.h"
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

/* A layer's name. Beside other inputs, its file or its member comes first, as in patients:3. */
static char *title_of(const char *name, const char *path, const ReadOptions *options) {
  if (options->split) return g_strdup(name);
  g_autofree char *file = g_filename_display_basename(path);
  file[strcspn(file, ".")] = '\0';
  return g_strdup_printf("%s:%s", options->member ? options->member : file, name);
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
    const char *name = *(char *)names->pdata[k] ? names->pdata[k] : number;
    PredsubGraph *graph =
        options->reading->stack ? stack_read(k, &own, error) : read(path, &own, error);
    if (!graph && options->reading->stack) {
      g_prefix_error(error, "layer %s: ", quoted(name, -1).text);
      blame_file(error, path);
    }
    if (!graph) return NULL;
    g_autofree char *title = title_of(name, path, options);
    predsub_graph_set_title(graph, title);
    g_array_append_vals(all->parts, &(PredsubPart){graph->title, .graph = graph}, 1);
    summarise_reading(graph, path, &own);
    if (!read_labels(graph, &own, error)) return NULL;
    pass_notices(graph, notices, options);
  }
  reading_set(&options->reading->layer, NULL);
  return g_steal_pointer(&all);
}
