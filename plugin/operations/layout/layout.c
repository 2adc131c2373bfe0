/* layout: a map of a graph in two dimensions. */
#include "analyse/layout.h"
#include "graph/weights.h"
#include "report.h"

DEFINE_OPERATION(PredsubLayout, predsub_layout)

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsLayout, ps_layout_clear)

/* A negative edge must not pull its ends together. If there are any, `positive` receives the graph
 * without them, and `rows` becomes a view of it. Clear `positive` even after a failure. */
static gboolean drop_negative(PsGraph *rows, PsGraph *positive, PredsubResult *result,
                              GError **error) {
  if (!ps_graph_has_negative(rows)) return TRUE;
  if (!check_status(ps_graph_keep_positive(rows, positive), error)) return FALSE;
  if (ps_graph_entries(positive) == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "all the weights are negative, so no edge can pull its ends together; leave out "
                "--weighted");
  report_warning(result, "left %s out of the map",
                 counted((ps_graph_entries(rows) - ps_graph_entries(positive)) / 2, "negative edge",
                         "negative edges")
                     .text);
  *rows = *positive;
  return TRUE;
}

static gboolean report(PredsubResult *result, const PsLayout *layout, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  gint64 vertices = predsub_graph_get_vertex_count(graph);
  report_count(result, "vertices", vertices);
  report_count(result, "edges", predsub_graph_get_edge_count(graph));
  report_sides(result, graph);
  report_count(result, "size", layout->size);
  report_count(result, "features", layout->dim);
  report_number(result, "attraction", layout->attraction);
  report_count(result, "apart", ps_apart_count(layout->apart));
  report_line(result, "Laid out %s and %s in the plane.",
              counted(vertices, "vertex", "vertices").text,
              counted(predsub_graph_get_edge_count(graph), "edge", "edges").text);
  if (layout->size < vertices - ps_apart_count(layout->apart))
    report_line(result, "A subsample of %s was laid out first, and the rest were placed by it.",
                grouped(layout->size).text);
  report_line(result, "Vertices that are close have like neighbours. Long distances mean little.");
  report_apart(result, layout->apart, "not connected to the rest, and placed in rows below it");
  double *positions = ps_alloc(2 * vertices, sizeof(double));
  for (gint64 row = 0; positions && row < vertices; row++) {
    positions[2 * row] = layout->points[row].x;
    positions[2 * row + 1] = layout->points[row].y;
  }
  if (!report_reals(result, "x", 2, positions, TRUE, error)) return FALSE;
  guint8 *apart = ps_alloc(vertices, 1);
  for (gint64 v = 0; apart && v < vertices; v++)
    apart[v] = layout->marks[predsub_graph_get_adjacency(graph)->row_of[v]] < 0;
  return report_array(result, "apart", PREDSUB_ARRAY_BOOLEAN, vertices, apart, error);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  enum { BYTES_PER_VERTEX = 1500 }; /* the features, while they are computed */
  g_autoptr(PredsubGraph) graph = NULL;
  gboolean ranked = wants_ranks(self);
  int size = 0;
  double attraction = 0;
  g_object_get(self, "graph", &graph, "size", &size, "attraction", &attraction, NULL);
  PsGraph rows = adjacency_of(graph);
  if (!check_has_edges(graph, error) || !check_transform(self, graph, error) ||
      !check_memory((double)BYTES_PER_VERTEX * rows.vertices, "a map of so many vertices", error))
    return FALSE;
  auto_free double *ranks = ranked ? ps_rank_weights(&rows, &rows, 1) : NULL;
  if (ranked && !(rows.weights = ranks)) return fail_memory(error);
  PsContext context = context_of(self);
  g_auto(SerialBlas) guard = {0};
  g_auto(PsGraph) positive = {0};
  g_auto(PsLayout) layout = {0};
  if (!drop_negative(&rows, &positive, result, error) || !serial_blas_begin(&guard, self, error) ||
      !check_status(ps_layout(&context, &rows, shape_of(graph),
                              (PsLayoutOptions){is_changed(self, "size") ? size : PS_AUTO_SIZE,
                                                attraction, seed_of(self)},
                              &layout),
                    error))
    return FALSE;
  predsub_result_set_graph(result, graph);
  report_count(result, "seed", (gint64)seed_of(self));
  return report(result, &layout, error);
}

static void predsub_layout_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {{"vertices", "Each vertex's place on the map"}, {NULL}};
  klass->name = "layout";
  klass->summary = "Make a two-dimensional map of a graph that keeps neighbours together";
  klass->example = "edges.csv --out map.csv";
  klass->output = PREDSUB_OUTPUT_VERTICES;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER;
  add_input(klass, "graph", "GRAPH", "The graph", PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_PLAIN);
  add_auto_integer(klass, "size", "M",
                   "Vertices to lay out before the rest are placed; auto is all of a small graph",
                   2, G_MAXINT);
  predsub_operation_class_add_option(
      klass,
      g_param_spec_double("attraction", "A",
                          "How hard neighbours pull together: 1 is t-SNE, and 4 is like UMAP; auto "
                          "takes more where groups hardly touch",
                          0, 1000, 0, G_PARAM_READWRITE),
      PREDSUB_OPTION_AUTO);
  add_transform(klass, TRANSFORM_HELP);
}
