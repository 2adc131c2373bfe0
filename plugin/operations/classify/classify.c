/* classify: the labels of all vertices, from the known labels of a few. */
#include "classify-report.h"
#include "graph/weights.h"
#include "label/answers.h"
#include "report.h"
#include "vertex-attributes.h"

DEFINE_OPERATION(PredsubClassify, predsub_classify)

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsClassification, ps_classification_clear)

static gboolean classify(PredsubOperation *self, PredsubGraph *graph,
                         const VertexAttributes *attributes, const PsLabels *labels,
                         PsClassification *found, GError **error) {
  PsContext context = context_of(self);
  PsGraph rows = adjacency_of(graph);
  PsSubjects subjects = {&rows, shape_of(graph), attributes->keys ? &attributes->encoded : NULL,
                         attributes->record_of};
  auto_free double *ranks = NULL;
  if (wants_ranks(self) && !(rows.weights = ranks = ps_rank_weights(&rows, &rows, 1)))
    return fail_memory(error);
  return check_memory(ps_classify_bytes(&rows, labels->classes, subjects.attributes != NULL),
                      "so many vertices and labels", error) &&
         check_status(ps_classify(&context, &subjects, labels, seed_of(self), found), error);
}

static gboolean report(PredsubOperation *self, const KnownLabels *known,
                       const PsClassification *found, PredsubResult *result, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  Answers answers = {known, found,
                     .to_predict = ps_prediction_threshold(&found->trials, found->held)};
  AnswerCounts counts = {0};
  gboolean all = FALSE;
  g_object_get(self, "alpha", &answers.alpha, "out-probabilities", &all, NULL);
  report_count(result, "vertices", predsub_graph_get_vertex_count(graph));
  report_count(result, "edges", predsub_graph_get_edge_count(graph));
  report_sides(result, graph);
  report_count(result, "seed", (gint64)seed_of(self));
  return check_status(
             ps_set_threshold(&found->trials, found->held, answers.alpha, &answers.to_include),
             error) &&
         answers_report_table(&answers, all, result, &counts, error) &&
         answers_report_summary(&answers, counts, result, error);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubGraph) given = NULL;
  g_object_get(self, "graph", &given, NULL);
  g_auto(VertexAttributes) attributes = {0};
  if (!check_has_edges(given, error) || !check_transform(self, given, error) ||
      !vertex_attributes_read(&attributes, self, given, NULL, result, error))
    return FALSE;
  /* The labels are joined to a copy, which has the vertices that the attributes added. */
  g_autoptr(PredsubGraph) graph =
      predsub_graph_with_title(attributes.graph, predsub_graph_get_title(given));
  g_auto(KnownLabels) known = {0};
  g_auto(SerialBlas) guard = {0};
  g_auto(PsClassification) found = {0};
  predsub_result_set_graph(result, graph);
  gboolean done = predsub_operation_read_labels(self, graph, result, error) &&
                  known_labels_init(&known, self, graph, result, error) &&
                  (!attributes.records.table ||
                   vertex_attributes_encode(&attributes, self, NULL, known.title, result, error)) &&
                  serial_blas_begin(&guard, self, error) &&
                  classify(self, graph, &attributes, &known.labels, &found, error) &&
                  report(self, &known, &found, result, error);
  if (done) vertex_attributes_report(&attributes, result);
  return done;
}

static void predsub_classify_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      {"vertices",
       "Each vertex's predicted label, its probability, and a set that should hold the truth"},
      {"evidence", "The weight of each kind of evidence, and its held-out accuracy alone"},
      {"classes", "How often each label is known, and its held-out precision and recall"},
      {"suspects", "The known labels that look wrong, the surest first"},
      {"probabilities", "Each vertex's probability of each label", "out-probabilities"},
      {NULL}};
  klass->name = "classify";
  klass->summary = "Predict the labels of all vertices from the known labels of a few";
  klass->example =
      "edges.csv --labels known.csv --by topic --attributes words.npz --out labels.csv";
  klass->output = PREDSUB_OUTPUT_VERTICES;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER;
  add_input(klass, "graph", "GRAPH", "The graph", PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_PLAIN);
  add_table_file(klass, "labels",
                 "A table with the names of some vertices and their labels. Several labels take "
                 "several rows, or are joined by |");
  add_text(klass, "by", "COLUMN",
           "The column of --labels, or the graph's attribute, to predict; by default the first "
           "column whose values recur",
           NULL);
  attributes_add_option(klass, "What else is known of the vertices");
  add_number(klass, "alpha", "A", "The share of the vertices whose set may miss the truth", 1e-6,
             0.999, 0.1);
  add_transform(klass, TRANSFORM_HELP);
  add_output(klass, "out-probabilities", "Also give each vertex's probability of each label");
}
