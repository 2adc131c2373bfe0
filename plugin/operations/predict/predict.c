/* predict: positions for new vertices, from their edges to a model's vertices. */
#include "embed/predict.h"
#include "extend.h"
#include "feature-attributes.h"
#include "fitted.h"
#include "graph/weights.h"
#include "report.h"

DEFINE_OPERATION(PredsubPredict, predsub_predict)

typedef struct {
  PredsubModel *model;
  PredsubGraph *graph;
  PsGraph rows;          /* with the weights as the model saw them */
  PsSubsample known;     /* the rows that are anchors of the model */
  int32_t *model_rows;   /* for each row, its row in the model or -1 */
  int32_t *new_vertices; /* the vertices that the model lacks */
  int32_t new_count;
  VertexAttributes given;
  FeatureAttributes attributes;
} Job;

static void job_clear(Job *job) {
  vertex_attributes_clear(&job->given);
  feature_attributes_clear(&job->attributes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

/* A vertex that only its attributes brought into a model is placed again, once it has edges. */
static gboolean is_new(const Job *job, int32_t row, int32_t model_row) {
  PsGraph fitted = adjacency_of(predsub_model_get_graph(job->model));
  return model_row < 0 || (job->attributes.count > 0 && ps_graph_degree(&fitted, model_row) == 0 &&
                           ps_graph_degree(&job->rows, row) > 0);
}

/* Looks up each vertex in the model, and lists the new vertices and the anchors. */
static gboolean classify_vertices(Job *job, GError **error) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(job->graph);
  const int32_t *model_vertex =
      predsub_graph_get_adjacency(predsub_model_get_graph(job->model))->vertex_of;
  const guint8 *anchors = array_data(predsub_model_find_array(job->model, "anchor"));
  for (int32_t vertex = 0; vertex < view->vertices; vertex++) {
    int32_t row = view->row_of[vertex];
    job->model_rows[row] =
        find_row(predsub_model_get_graph(job->model),
                 predsub_array_get_text(predsub_graph_get_names(job->graph), vertex),
                 is_right_row(job->graph, row));
    if (!is_new(job, row, job->model_rows[row])) continue;
    job->model_rows[row] = -1;
    job->new_vertices[job->new_count++] = vertex;
  }
  for (int32_t row = 0; row < view->vertices; row++)
    if (job->model_rows[row] >= 0 && anchors[model_vertex[job->model_rows[row]]])
      job->known.members[job->known.size++] = row;
  if (job->new_count == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "the edges bring no vertex that the model lacks; give edges between new vertices "
                "and known ones");
  return job->new_count < view->vertices ||
         fail(error, PREDSUB_ERROR_DATA,
              "the edges share no vertex names with the model, whose vertices include %s",
              quoted(predsub_array_get_text(
                         predsub_graph_get_names(predsub_model_get_graph(job->model)), 0),
                     -1)
                  .text);
}

/* Counts the edges between a new vertex and an anchor, which are the only ones used. Warns of the
 * rest. */
static void report_edges_used(const Job *job, PredsubResult *result) {
  gint64 used = 0, among_new = 0, among_known = 0, edges = ps_graph_entries(&job->rows) / 2;
  for (int32_t row = 0; row < job->rows.vertices; row++)
    for (int64_t entry = job->rows.offsets[row]; entry < job->rows.offsets[row + 1]; entry++) {
      int32_t other = job->rows.targets[entry] % job->rows.vertices,
              old = job->model_rows[row] >= 0 ? row : other;
      if (job->rows.targets[entry] < row) continue;
      int64_t at = ps_lower_bound(job->known.members, job->known.size, old);
      if (job->model_rows[old] < 0)
        among_new++;
      else if (job->model_rows[row + other - old] >= 0)
        among_known++;
      else
        used += at < job->known.size && job->known.members[at] == old;
    }
  report_count(result, "edges", used);
  if (used < edges)
    report_warning(result,
                   "ignored %s: %s among new vertices, %s among known ones, and %s to vertices "
                   "outside the model's subsample",
                   counted(edges - used, "edge", "edges").text, grouped(among_new).text,
                   grouped(among_known).text, grouped(edges - used - among_new - among_known).text);
}

/* The predictive step of Algorithm 1, with the model's anchors as the subsample S. `placed`
 * receives the positions of the new vertices only. */
static gboolean place(PredsubOperation *self, const Job *job, const int32_t *new_rows,
                      PsEmbedding *placed, GError **error) {
  g_auto(PsEmbedding) fitted = {0}, known = {0}, all = {0};
  auto_free int32_t *anchor_rows = ps_alloc(job->known.size, sizeof(int32_t));
  if (!anchor_rows) return fail_memory(error);
  for (int32_t k = 0; k < job->known.size; k++)
    anchor_rows[k] = job->model_rows[job->known.members[k]];
  PsContext context = context_of(self);
  if (!fitted_contributions(&context, job->model, &fitted, error) ||
      !check_status(ps_embedding_select(&fitted, anchor_rows, job->known.size, &known), error))
    return FALSE;
  if (!check_status(ps_predict_from_graph(&context, &job->rows, &job->known, &known, &all), error))
    return FALSE;
  return fitted_finish(job->model, &job->rows, job->attributes.z, &all, error) &&
         check_status(ps_embedding_select(&all, new_rows, job->new_count, placed), error);
}

/* The new vertices, with their attributes and without edges. */
static PredsubGraph *new_graph(const Job *job, GError **error) {
  g_autoptr(PredsubArray) names = array_select(predsub_graph_get_names(job->graph), "name",
                                               job->new_vertices, job->new_count, error);
  g_autoptr(PredsubArray) none =
      names ? array_take("edges", PREDSUB_ARRAY_INT32, 0, 2, ps_alloc(0, 1), error) : NULL;
  g_autoptr(PredsubGraph) graph =
      none ? new_graph_like(job->graph, job->new_vertices, names, none, NULL, error) : NULL;
  return graph && copy_attributes(graph, job->graph, job->new_vertices, error)
             ? g_steal_pointer(&graph)
             : NULL;
}

static gboolean report(PredsubResult *result, const Job *job, PsEmbedding *placed, GError **error) {
  int64_t unreached = 0;
  for (int32_t k = 0; k < placed->vertices; k++) unreached += ps_embedding_is_unreached(placed, k);
  report_count(result, "vertices", placed->vertices);
  report_edges_used(job, result);
  report_word(result, "kind", KIND_WORDS[fitted_kind(job->model)]);
  report_signature(result, placed);
  report_numbers(result, "eigenvalues", placed->values, placed->dim);
  report_count(result, "unreached", unreached);
  report_line(result, "Placed %s in the model's %s.",
              counted(placed->vertices, "new vertex", "new vertices").text,
              counted(placed->dim, "dimension", "dimensions").text);
  if (unreached > 0)
    report_warning(result,
                   "%s unreached and placed at the origin, for want of an edge to a vertex that "
                   "the model predicts from",
                   counted(unreached, "vertex is", "vertices are").text);
  return report_positions(result, placed, error) &&
         report_column(result, "sampled", PREDSUB_ARRAY_BOOLEAN, 0,
                       ps_alloc_zero(placed->vertices, 1), error);
}

static void warn_of_undescribed(const Job *job, const int32_t *record_of, PredsubResult *result) {
  const int32_t *row_of = predsub_graph_get_adjacency(job->graph)->row_of;
  int64_t count = 0;
  for (int32_t k = 0; record_of && k < job->new_count; k++)
    count += record_of[row_of[job->new_vertices[k]]] < 0;
  if (count > 0)
    report_warning(result, "--attributes has no row for %s, so only edges placed %s",
                   counted(count, "new vertex", "new vertices").text, count == 1 ? "it" : "them");
}

static gboolean predict(PredsubOperation *self, Job *job, PredsubResult *result, GError **error) {
  gint64 vertices = predsub_graph_get_vertex_count(job->graph);
  /* One block holds four arrays: the anchors, model_rows, new_vertices and new_rows. */
  auto_free int32_t *memory = ps_alloc(4 * vertices, sizeof(int32_t));
  if (!memory) return fail_memory(error);
  job->rows = adjacency_of(job->graph);
  job->known = (PsSubsample){memory, 0};
  job->model_rows = memory + vertices;
  job->new_vertices = memory + 2 * vertices;
  if (!classify_vertices(job, error)) return FALSE;
  warn_of_undescribed(job, job->given.record_of, result);

  PsGraph fitted = adjacency_of(predsub_model_get_graph(job->model));
  auto_free double *ranks = NULL;
  if (fitted_has(job->model, "ranked") &&
      !(job->rows.weights = ranks = ps_rank_weights(&job->rows, &fitted, 1)))
    return fail_memory(error);

  g_autoptr(PredsubGraph) graph = new_graph(job, error);
  if (!graph) return FALSE;
  int32_t *new_rows = memory + 3 * vertices;
  for (int32_t row = 0; row < job->new_count; row++)
    new_rows[row] =
        predsub_graph_get_adjacency(job->graph)
            ->row_of[job->new_vertices[predsub_graph_get_adjacency(graph)->vertex_of[row]]];
  g_auto(PsEmbedding) placed = {0};
  predsub_result_set_graph(result, graph);
  return place(self, job, new_rows, &placed, error) && report(result, job, &placed, error) &&
         (!predsub_operation_is_given(self, "extend") ||
          extend_model(job->model, job->graph, job->new_vertices, result, error));
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubModel) model = NULL;
  g_autoptr(PredsubGraph) edges = NULL;
  g_object_get(self, "model", &model, "edges", &edges, NULL);
  g_auto(Job) job = {model};
  g_auto(SerialBlas) guard = {0};
  if (!fitted_check_graph(model, edges, error) || !check_attributes_suit(self, model, error) ||
      !vertex_attributes_read(&job.given, self, edges, predsub_model_get_graph(model), result,
                              error) ||
      (job.given.records.table && !serial_blas_begin(&guard, self, error)) ||
      !feature_attributes_init(&job.attributes, &job.given, self, model, 0, result, error))
    return FALSE;
  job.graph = job.given.graph;
  return predict(self, &job, result, error);
}

static void predsub_predict_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {{"vertices", "Each new vertex's position"}, {NULL}};
  klass->name = "predict";
  klass->summary = "Place new vertices from their edges to a model's vertices, with no refit";
  klass->example = "graph.model new-edges.csv --out new.csv";
  klass->output = PREDSUB_OUTPUT_VERTICES;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER;
  add_input(klass, "model", "MODEL", "A model from embed --save", PREDSUB_TYPE_MODEL,
            PREDSUB_OPTION_PLAIN);
  add_input(klass, "edges", "EDGES", "A graph whose edges join new vertices to known ones",
            PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_PLAIN);
  attributes_add_option(klass,
                        "Those of the new vertices, if the model was fitted with attributes");
  add_flag(klass, "extend",
           "Also give a model that has the new vertices and their edges, for links and similar");
}
