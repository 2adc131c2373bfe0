#include "operation-inputs.h"

#include "graph-private.h"
#include "option-private.h"
#include "result-private.h"
#include "support.h"

static guint count_graphs(GPtrArray *specs) {
  guint graphs = 0;
  for (guint k = 0; k < specs->len; k++)
    graphs += G_PARAM_SPEC_VALUE_TYPE(specs->pdata[k]) == PREDSUB_TYPE_GRAPH;
  return graphs;
}

gboolean inputs_take(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(GPtrArray) specs = options_of(self);
  guint graphs = count_graphs(specs);
  for (guint k = 0; k < specs->len; k++) {
    GParamSpec *spec = specs->pdata[k];
    g_auto(GValue) value = G_VALUE_INIT;
    if (!option_is_input(spec)) continue;
    g_object_get_property(G_OBJECT(self), spec->name, &value);
    gpointer input = g_value_peek_pointer(&value);
    if (!input && !option_has_flag(spec, PREDSUB_OPTION_OPTIONAL))
      return fail(error, PREDSUB_ERROR_USAGE, "%s needs its input '%s'",
                  PREDSUB_OPERATION_GET_CLASS(self)->name, spec->name);
    if (!input || spec->value_type != PREDSUB_TYPE_GRAPH) continue;
    if (PREDSUB_GRAPH(input)->stream && !option_has_flag(spec, PREDSUB_OPTION_STREAMED))
      return fail(error, PREDSUB_ERROR_USAGE, "%s needs its graphs in memory; leave out --stream",
                  PREDSUB_OPERATION_GET_CLASS(self)->name);
    result->read_seconds += PREDSUB_GRAPH(input)->read_seconds;
    for (const char *const *notice = predsub_graph_get_notices(PREDSUB_GRAPH(input)); *notice;
         notice++) {
      g_autofree char *text = graphs > 1
                                  ? g_strdup_printf("%s: %s", g_param_spec_get_nick(spec), *notice)
                                  : g_strdup(*notice);
      predsub_result_add_warning(result, text);
    }
  }
  return TRUE;
}

void inputs_report(PredsubOperation *self, PredsubResult *result) {
  g_autoptr(GPtrArray) specs = options_of(self), readings = g_ptr_array_new();
  g_autoptr(GString) text = g_string_new(predsub_result_get_text(result));
  for (guint k = 0; k < specs->len; k++) {
    GParamSpec *spec = specs->pdata[k];
    g_autoptr(PredsubGraph) graph = NULL;
    const char *sentence = NULL;
    if (spec->value_type == PREDSUB_TYPE_GRAPH) g_object_get(self, spec->name, &graph, NULL);
    if (!graph || !graph->reading || !g_variant_lookup(graph->reading, "text", "&s", &sentence))
      continue;
    g_ptr_array_add(readings, graph->reading);
    if (count_graphs(specs) > 1) g_string_append_printf(text, "%s: ", g_param_spec_get_nick(spec));
    g_string_append_printf(text, "%s\n", sentence);
  }
  if (readings->len == 0) return;
  predsub_result_set_text(result, text->str);
  predsub_result_set_value(result, "read",
                           g_variant_new_array(NULL, (GVariant **)readings->pdata, readings->len));
}
