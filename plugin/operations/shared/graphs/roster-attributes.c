/* The attributes of several graphs, on their shared vertices. */
#include "roster.h"

#include <math.h>
#include <string.h>

/* A value is text, or else a number; a missing one is NaN. */
typedef struct {
  const char *text;
  double number;
} Value;

static gboolean is_missing(Value value) { return value.text ? !*value.text : isnan(value.number); }

static void find_values(const Roster *roster, PredsubGraph **graphs, const char *name,
                        Value *values) {
  for (int32_t k = 0; k < roster->count; k++) values[k] = (Value){NULL, NAN};
  for (guint k = 0; k < roster->places->len; k++) {
    PredsubArray *attribute = find_attribute(graphs[k], name);
    const PredsubAdjacency *rows = predsub_graph_get_adjacency(graphs[k]);
    for (int32_t row = 0; attribute && row < rows->vertices; row++) {
      Value *value = &values[roster_places(roster, k)[row]];
      if (is_missing(*value))
        *value = (Value){predsub_array_get_text(attribute, rows->vertex_of[row]),
                         predsub_array_get_number(attribute, rows->vertex_of[row], 0)};
    }
  }
}

/* The graphs may disagree on the type. If any value is text, all become text. */
static PredsubArray *array_of(const char *name, const Value *values, int32_t count,
                              GError **error) {
  gboolean numeric = TRUE;
  for (int32_t k = 0; k < count; k++) numeric = numeric && !values[k].text;
  if (numeric) {
    double *numbers = ps_alloc(count, sizeof(double));
    for (int32_t k = 0; numbers && k < count; k++) numbers[k] = values[k].number;
    return array_take(name, PREDSUB_ARRAY_FLOAT64, count, 0, numbers, error);
  }
  g_auto(TextList) texts = {0};
  for (const Value *value = values; value < values + count; value++)
    if (!text_list_add(&texts,
                       value->text          ? value->text
                       : is_missing(*value) ? ""
                                            : rounded(value->number, 15).text,
                       -1, error))
      return NULL;
  return text_list_finish(&texts, name, error);
}

gboolean roster_merge_attributes(const Roster *roster, PredsubGraph **graphs, PredsubGraph *merged,
                                 GError **error) {
  GPtrArray *attributes = predsub_graph_get_attributes(graphs[0]);
  auto_free Value *values = ps_alloc(roster->count, sizeof(Value));
  if (!values) return fail_memory(error);
  for (guint k = 0; k < attributes->len; k++) {
    const char *name = predsub_array_get_name(attributes->pdata[k]);
    if (predsub_array_get_columns(attributes->pdata[k]) > 0 || strcmp(name, "name") == 0) continue;
    find_values(roster, graphs, name, values);
    g_autoptr(PredsubArray) attribute = array_of(name, values, roster->count, error);
    gboolean label =
        g_ptr_array_find(predsub_graph_get_labels(graphs[0]), attributes->pdata[k], NULL);
    if (!attribute || !predsub_graph_add_attribute(merged, attribute, label, error)) return FALSE;
  }
  return TRUE;
}
