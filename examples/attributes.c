/* A host that reads GraphML with igraph, finds communities, and writes GraphML with igraph. Every
 * attribute of the input is kept, and the vertices gain "group" and "confidence".
 *
 *     cc attributes.c -o attributes $(pkg-config --cflags --libs predsub-1.0 igraph)
 *     ./attributes [WEIGHT [LABEL]] <in.graphml >out.graphml
 *
 * WEIGHT is the attribute of the edges that weighs them. LABEL is an attribute of the vertices, by
 * which each group is described.
 */
#include <predsub-igraph.h>
#include <predsub.h>
#include <stdio.h>

static PredsubGraph *read_own(const igraph_t *own, const char *weight, GError **error) {
  g_autoptr(PredsubReader) reader = predsub_reader_new();
  if (!predsub_reader_set_igraph(reader, own, error)) return NULL;
  /* The reader's options are the command's reading flags. */
  g_autofree char *columns = weight ? g_strconcat("weight=", weight, NULL) : NULL;
  g_object_set(reader, "directed", igraph_is_directed(own), "weighted", weight != NULL, "columns",
               columns, NULL);
  return predsub_reader_read(reader, NULL, NULL, error);
}

static gboolean add_groups(igraph_t *own, const char *weight, const char *label, GError **error) {
  g_autoptr(PredsubGraph) graph = read_own(own, weight, error);
  g_autoptr(PredsubOperation) cluster = graph ? predsub_operation_new("cluster", error) : NULL;
  if (!cluster) return FALSE;
  g_object_set(cluster, "graph", graph, "by", label, NULL);
  g_autoptr(PredsubResult) result = predsub_operation_run(cluster, NULL, error);
  if (!result) return FALSE;
  (void)fputs(predsub_result_get_text(result), stderr);
  return predsub_result_to_igraph(result, own, error);
}

int main(int argc, char **argv) {
  igraph_set_attribute_table(&igraph_cattribute_table);
  igraph_t own;
  igraph_read_graph_graphml(&own, stdin, 0);
  g_autoptr(GError) error = NULL;
  if (add_groups(&own, argc > 1 ? argv[1] : NULL, argc > 2 ? argv[2] : NULL, &error))
    igraph_write_graph_graphml(&own, stdout, TRUE);
  else
    (void)fprintf(stderr, "%s\n", error->message);
  igraph_destroy(&own);
  return error ? 1 : 0;
}
