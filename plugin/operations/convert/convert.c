/* convert: the graph as it was read. The result is the graph itself, and writing it does the work.
 * The reader keeps the rows' times for any operation whose output is a graph. */
#include "report.h"

DEFINE_OPERATION(PredsubConvert, predsub_convert)

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubGraph) graph = NULL;
  g_object_get(self, "graph", &graph, NULL);
  gint64 vertices = predsub_graph_get_vertex_count(graph),
         edges = predsub_graph_get_edge_count(graph);
  gboolean directed = predsub_graph_is_directed(graph), weighted = predsub_graph_is_weighted(graph);
  if (vertices == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "the graph has no vertices; give a file with at least one edge");
  predsub_result_set_graph(result, graph);
  report_count(result, "vertices", vertices);
  report_count(result, "edges", edges);
  report_sides(result, graph);
  report_flag(result, "directed", directed);
  report_flag(result, "weighted", weighted);
  report_line(result, "The graph is %s and %s, with %s and %s.",
              predsub_graph_get_sides(graph) ? "two-mode"
              : directed                     ? "directed"
                                             : "undirected",
              weighted ? "weighted" : "unweighted", counted(vertices, "vertex", "vertices").text,
              (directed ? counted(edges, "arc", "arcs") : counted(edges, "edge", "edges")).text);
  return TRUE;
}

static void predsub_convert_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {{"vertices", "Each vertex's attributes"}, {NULL}};
  klass->name = "convert";
  klass->summary = "Write a graph as it was read, in another format or as a store (.psg)";
  klass->example = "edges.csv --weighted --out graph.psg";
  klass->output = PREDSUB_OUTPUT_GRAPH;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER; /* even for a stream, as the writer needs every edge */
  add_input(klass, "graph", "GRAPH", "The graph", PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_STREAMED);
}
