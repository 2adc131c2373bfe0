#include "operation-inputs.h"

#include "graph-private.h"
#include "option-private.h"
#include "result-private.h"
#include "support.h"

typedef struct {
  GObject *graph; /* an item of a list may be of another type, which check_graph refuses */
  GParamSpec *spec;
  char *title; /* NULL if it is the only graph */
} Input;

static void input_clear(gpointer data) {
  g_object_unref(((Input *)data)->graph);
  g_free(((Input *)data)->title);
}

static gboolean is_listed(const Input *input) {
  return input->spec->value_type == G_TYPE_LIST_MODEL;
}

/* All the operation's input graphs, including the items of a list. */
static GArray *list_graphs(PredsubOperation *self) {
  g_autoptr(GPtrArray) specs = options_of(self);
  GArray *inputs = g_array_new(FALSE, FALSE, sizeof(Input));
  g_array_set_clear_func(inputs, input_clear);
  for (guint k = 0; k < specs->len; k++) {
    GParamSpec *spec = specs->pdata[k];
    g_autoptr(GObject) value = NULL;
    if (spec->value_type == PREDSUB_TYPE_GRAPH || spec->value_type == G_TYPE_LIST_MODEL)
      g_object_get(self, spec->name, &value, NULL);
    if (PREDSUB_IS_GRAPH(value))
      g_array_append_vals(
          inputs, &(Input){g_object_ref(value), spec, g_strdup(g_param_spec_get_nick(spec))}, 1);
    for (guint j = 0; G_IS_LIST_MODEL(value) && j < g_list_model_get_n_items(G_LIST_MODEL(value));
         j++) {
      GObject *item = g_list_model_get_object(G_LIST_MODEL(value), j);
      const char *title = PREDSUB_IS_GRAPH(item) ? PREDSUB_GRAPH(item)->title : NULL;
      g_array_append_vals(
          inputs,
          &(Input){item, spec,
                   title ? g_path_get_basename(title) : g_strdup_printf("graph %u", j + 1)},
          1);
    }
  }
  if (inputs->len == 1) g_clear_pointer(&g_array_index(inputs, Input, 0).title, g_free);
  return inputs;
}

static gboolean check_graph(PredsubOperation *self, const Input *input, GError **error) {
  const char *name = PREDSUB_OPERATION_GET_CLASS(self)->name;
  if (!PREDSUB_IS_GRAPH(input->graph))
    return fail(error, PREDSUB_ERROR_USAGE, "%s takes a list of graphs, and this one holds a %s",
                name, G_OBJECT_TYPE_NAME(input->graph));
  PredsubGraph *graph = PREDSUB_GRAPH(input->graph);
  if (graph->stream && !option_has_flag(input->spec, PREDSUB_OPTION_STREAMED))
    return fail(error, PREDSUB_ERROR_USAGE, "%s needs its graphs in memory; leave out --stream",
                name);
  /* The reader's option, if any, that left the graph without edges that this operation can use. */
  const char *option =
      graph->parts && !is_listed(input) ? "split"
      : graph->events_view.only && !g_object_class_find_property(G_OBJECT_GET_CLASS(self), "unit")
          ? "unit"
          : NULL;
  return !option ||
         fail(error, PREDSUB_ERROR_USAGE,
              "%s needs the graph's edges; read it without the reader's option '%s'", name, option);
}

/* Copies the graphs' notices to the result. For a list of graphs, each kind of notice is given
 * once, with the number of graphs that have it. The first round counts each kind. The second gives
 * the first notice of a kind, and sets its count to 0 so that the others are skipped. */
static void pass_notices(GArray *inputs, PredsubResult *result) {
  g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
  for (int counting = 1; counting >= 0; counting--)
    for (guint k = 0; k < inputs->len; k++) {
      const Input *input = &g_array_index(inputs, Input, k);
      for (const char *const *notice = predsub_graph_get_notices(PREDSUB_GRAPH(input->graph));
           *notice; notice++) {
        gpointer kind = (gpointer)notice_kind(*notice);
        int count = is_listed(input) ? GPOINTER_TO_INT(g_hash_table_lookup(counts, kind)) : 1;
        g_hash_table_insert(counts, kind, GINT_TO_POINTER(counting ? count + 1 : 0));
        if (counting || count == 0) continue;
        g_autofree char *text =
            !input->title ? g_strdup(*notice)
            : count == 1
                ? g_strdup_printf("%s: %s", input->title, *notice)
                : g_strdup_printf("%s, and likewise %s: %s", input->title,
                                  counted(count - 1, "other graph", "other graphs").text, *notice);
        predsub_result_add_warning(result, text);
      }
    }
}

static gboolean is_set(PredsubOperation *self, GParamSpec *spec) {
  g_auto(GValue) value = G_VALUE_INIT;
  g_object_get_property(G_OBJECT(self), spec->name, &value);
  return g_value_peek_pointer(&value) != NULL;
}

gboolean inputs_take(PredsubOperation *self, PredsubResult *result, GError **error) {
  const char *name = PREDSUB_OPERATION_GET_CLASS(self)->name;
  g_autoptr(GPtrArray) specs = options_of(self);
  for (guint k = 0; k < specs->len; k++) {
    GParamSpec *spec = specs->pdata[k], *substitute = option_substitute(specs, k);
    if (!option_is_input(spec) || option_has_flag(spec, PREDSUB_OPTION_OPTIONAL)) continue;
    int given = is_set(self, spec) + (substitute && is_set(self, substitute));
    if (substitute && given != 1)
      return fail(error, PREDSUB_ERROR_USAGE, "%s needs its input '%s' or '%s', and not both", name,
                  spec->name, substitute->name);
    if (given == 0)
      return fail(error, PREDSUB_ERROR_USAGE, "%s needs its input '%s'", name, spec->name);
  }
  g_autoptr(GArray) inputs = list_graphs(self);
  for (guint k = 0; k < inputs->len; k++) {
    const Input *input = &g_array_index(inputs, Input, k);
    if (!check_graph(self, input, error)) return FALSE;
    result->read_seconds += PREDSUB_GRAPH(input->graph)->read_seconds;
  }
  pass_notices(inputs, result);
  return TRUE;
}

gboolean inputs_check_stores(PredsubOperation *self, gboolean after, GError **error) {
  PsContext context = context_of(self);
  g_autoptr(GArray) inputs = list_graphs(self);
  g_autoptr(GPtrArray) specs = options_of(self);
  for (guint k = 0; k < specs->len; k++) {
    GParamSpec *spec = specs->pdata[k];
    g_autoptr(PredsubModel) model = NULL;
    if (spec->value_type == PREDSUB_TYPE_MODEL) g_object_get(self, spec->name, &model, NULL);
    if (model)
      g_array_append_vals(
          inputs, &(Input){g_object_ref(G_OBJECT(predsub_model_get_graph(model))), spec}, 1);
  }
  for (guint k = 0; k < inputs->len; k++) {
    const Input *input = &g_array_index(inputs, Input, k);
    PredsubGraph *graph = PREDSUB_GRAPH(input->graph);
    if (after || g_param_spec_get_qdata(input->spec, g_quark_from_string(CHECKS_LISTS_KEY))
            ? !graph_check_unchanged(graph, error)
            : !graph_check_lists(graph, &context, error))
      return FALSE;
  }
  return TRUE;
}

/* In a list, a graph gets a line of text only if it was read differently from the one before. */
void inputs_report(PredsubOperation *self, PredsubResult *result) {
  g_autoptr(GArray) inputs = list_graphs(self);
  g_autoptr(GPtrArray) readings = g_ptr_array_new();
  g_autoptr(GString) text = g_string_new(predsub_result_get_text(result));
  const char *manner = NULL;
  int alike = 0;
  for (guint k = 0; k < inputs->len; k++) {
    const Input *input = &g_array_index(inputs, Input, k);
    GVariant *reading = PREDSUB_GRAPH(input->graph)->reading;
    const char *sentence = NULL;
    if (!reading || !g_variant_lookup(reading, "text", "&s", &sentence)) continue;
    g_ptr_array_add(readings, reading);
    const char *own = PREDSUB_GRAPH(input->graph)->manner;
    if (is_listed(input) && manner && g_strcmp0(own, manner) == 0) {
      alike++;
      continue;
    }
    manner = own;
    if (input->title && !is_listed(input)) g_string_append_printf(text, "%s: ", input->title);
    g_string_append_printf(text, "%s\n", sentence);
  }
  if (readings->len == 0) return;
  if (alike > 0)
    g_string_append_printf(text, "Read %s likewise.\n",
                           counted(alike, "other graph", "other graphs").text);
  predsub_result_set_text(result, text->str);
  predsub_result_set_value(result, "read",
                           g_variant_new_array(NULL, (GVariant **)readings->pdata, readings->len));
}
