#include "shim-tables.h"

#include "arrow-abi.h"
#include "predsub-igraph.h"
#include "predsub.h"

#include <math.h>

#define REQUIRE(condition)                                                                         \
  if (!(condition)) return #condition

static void add(PredsubTable *table, const char *name, PredsubArrayType type, int columns,
                const void *data, gsize size) {
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(PredsubArray) column = predsub_array_new(name, type, 3, columns, bytes, NULL);
  predsub_table_add_column(table, column, NULL);
}

const char *shim_arrow_round_trip(void) {
  static const char text[] = "a\0\0caf\xc3\xa9";
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  add(table, "text", PREDSUB_ARRAY_TEXT, 0, text, sizeof text);
  add(table, "count", PREDSUB_ARRAY_INT32, 0, (int32_t[]){1, -2, 3}, 3 * sizeof(int32_t));
  add(table, "flag", PREDSUB_ARRAY_BOOLEAN, 0, (guint8[]){1, 0, 1}, 3);
  add(table, "x", PREDSUB_ARRAY_FLOAT64, 2, (double[]){1, 2, NAN, 4, 5, 6}, 6 * sizeof(double));
  ArrowArrayStream stream;
  predsub_table_to_arrow(table, &stream);
  g_autoptr(PredsubTable) copy = predsub_table_new_from_arrow(&stream, NULL);
  REQUIRE(copy && !stream.release && predsub_table_get_columns(copy)->len == 5);
  REQUIRE(!predsub_table_new_from_arrow(&stream, NULL));
  PredsubArray **own = (PredsubArray **)predsub_table_get_columns(table)->pdata,
               **back = (PredsubArray **)predsub_table_get_columns(copy)->pdata;
  for (int k = 0; k < 3; k++)
    REQUIRE(g_bytes_equal(predsub_array_get_bytes(own[k]), predsub_array_get_bytes(back[k])));
  REQUIRE(g_str_equal(predsub_array_get_name(back[4]), "x2"));
  REQUIRE(isnan(predsub_array_get_number(back[3], 1, 0)));
  REQUIRE(predsub_array_get_number(back[4], 2, 0) == 6);
  return "";
}

static const char *compare_igraphs(const igraph_t *own, const igraph_t *back) {
  REQUIRE(igraph_is_directed(back) && igraph_vcount(back) == 4 && igraph_ecount(back) == 5);
  REQUIRE(g_str_equal(GAS(back, "title"), "tiny"));
  for (int v = 0; v < 4; v++)
    REQUIRE(g_str_equal(VAS(back, "name", v), VAS(own, "name", v)) &&
            VAB(back, "odd", v) == VAB(own, "odd", v));
  for (int e = 0; e < 5; e++)
    REQUIRE(IGRAPH_FROM(back, e) == IGRAPH_FROM(own, e) &&
            IGRAPH_TO(back, e) == IGRAPH_TO(own, e) && EAN(back, "cost", e) == EAN(own, "cost", e));
  return "";
}

const char *shim_igraph_round_trip(void) {
  igraph_t own, back;
  igraph_set_attribute_table(&igraph_cattribute_table);
  igraph_small(&own, 4, true, 2, 0, 0, 1, 0, 1, 1, 1, 1, 2, -1);
  SETGAS(&own, "title", "tiny");
  for (int v = 0; v < 4; v++) {
    SETVAS(&own, "name", v, ((const char *[]){"z", "b", "k", "alone"})[v]);
    SETVAB(&own, "odd", v, v % 2);
  }
  for (int e = 0; e < 5; e++) SETEAN(&own, "cost", e, e + 0.5);
  g_autoptr(PredsubGraph) graph = predsub_graph_new_from_igraph(&own, "cost", FALSE, NULL);
  const char *fault = "predsub_graph_to_igraph failed";
  if (graph && predsub_graph_to_igraph(graph, &back, NULL)) {
    fault = compare_igraphs(&own, &back);
    igraph_destroy(&back);
  }
  igraph_destroy(&own);
  igraph_set_attribute_table(NULL);
  if (!*fault) REQUIRE(!predsub_graph_to_igraph(graph, &back, NULL)); /* it has no table now */
  return fault;
}

/* Six graphs of one block model, titled 0 to 5. */
static GListStore *draw_graphs(void) {
  GListStore *list = g_list_store_new(PREDSUB_TYPE_GRAPH);
  g_autoptr(PredsubOperation) generate = predsub_operation_new("generate", NULL);
  for (gint64 k = 0; k < 6; k++) {
    g_object_set(generate, "vertices", 40, "blocks", 2, "within", 0.5, "seed", k, NULL);
    g_autoptr(PredsubResult) drawn = predsub_operation_run(generate, NULL, NULL);
    g_autoptr(PredsubGraph) graph =
        predsub_graph_with_title(predsub_result_get_graph(drawn), (char[]){(char)('0' + k), '\0'});
    g_list_store_append(list, graph);
  }
  return list;
}

static gint64 summary_count(PredsubResult *result, const char *key) {
  g_autoptr(GVariant) summary = predsub_result_get_summary(result);
  gint64 count = -1;
  g_variant_lookup(summary, key, "x", &count);
  return count;
}

/* The first signal comes after the run has started, and before it has read any option. */
static void interfere(PredsubOperation *track, const char *phase, double fraction, double left,
                      GListStore *graphs) {
  g_object_set(track, "replicates", 19, NULL);
  if (g_list_model_get_n_items(G_LIST_MODEL(graphs)) == 6) g_list_store_remove(graphs, 5);
}

const char *shim_snapshot(void) {
  g_autoptr(GListStore) graphs = draw_graphs();
  g_autoptr(PredsubOperation) track = predsub_operation_new("track", NULL);
  g_object_set(track, "graphs", graphs, "replicates", 99, "max-dim", 32, "scaled", FALSE, NULL);
  REQUIRE(predsub_operation_is_given(track, "max-dim"));
  REQUIRE(!predsub_operation_is_given(track, "scaled") &&
          !predsub_operation_is_given(track, "dim"));
  g_signal_connect(track, "progress", G_CALLBACK(interfere), graphs);
  g_autoptr(PredsubResult) first = predsub_operation_run(track, NULL, NULL);
  g_autoptr(PredsubResult) second = predsub_operation_run(track, NULL, NULL);
  REQUIRE(summary_count(first, "replicates") == 99 && summary_count(first, "periods") == 6);
  REQUIRE(summary_count(second, "replicates") == 19 && summary_count(second, "periods") == 5);
  return "";
}

const char *shim_released_tables(void) {
  const char *rows[] = {"graph\tarm", "0\ta", "1\ta", "2\ta", "3\tb", "4\tb", "5\tb", NULL};
  g_autoptr(GListStore) graphs = draw_graphs();
  g_autoptr(PredsubOperation) compare = predsub_operation_new("compare", NULL);
  g_object_set(compare, "graphs", graphs, "groups", rows, "out-graphs", TRUE, "replicates", 19,
               NULL);
  g_autoptr(PredsubResult) result = predsub_operation_run(compare, NULL, NULL);
  REQUIRE(result && predsub_result_get_second(result));
  PredsubArray *groups = predsub_result_find_array(predsub_result_get_second(result), "group");
  REQUIRE(g_str_equal(predsub_array_get_text(groups, 5), "b"));
  g_autoptr(PredsubTable) table = predsub_result_get_table(result, "graphs", NULL);
  REQUIRE(predsub_table_get_columns(table)->pdata[1] == groups);
  /* A table that is given as such reads back as rows. */
  g_auto(GStrv) lines = NULL;
  REQUIRE(predsub_operation_set_table(compare, "groups", table, NULL));
  g_object_get(compare, "groups", &lines, NULL);
  REQUIRE(g_strv_length(lines) == 7 && g_str_has_prefix(lines[0], "graph\tgroup\t"));
  REQUIRE(!predsub_operation_set_table(compare, "by", table, NULL));
  return "";
}

const char *shim_as_keywords(const char *message) {
  static char text[256];
  g_autofree char *spelt = predsub_spell_as_keywords(message);
  g_strlcpy(text, spelt, sizeof text);
  return text;
}
