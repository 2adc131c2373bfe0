/* generate: a random graph from the paper's model, a block model or a fitted model. */
#include "block-model.h"
#include "fitted.h"
#include "generate/edge-sampler.h"
#include "generate/models.h"
#include "report.h"

#include <string.h>

DEFINE_OPERATION(PredsubGenerate, predsub_generate)

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsDraw, ps_draw_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsEdgeSampler, ps_edge_sampler_free)

typedef enum { FAMILY_AUTO, FAMILY_PAPER, FAMILY_RDPG, FAMILY_BLOCKS } Family;

enum { BYTES_PER_EDGE = 18 }; /* an estimate, for the check that a drawn graph fits in memory */

/* The options that belong only to the paper's model. A degree-corrected block model has a use for
 * the seed too. */
static const char *const *paper_options(PredsubOperation *self) {
  static const char *const names[] = {"model-seed", "dim", "rho", "epsilon", NULL};
  return names + is_changed(self, "degree-spread");
}

/* Refuses options that belong to another model. One that was given at its default gets a warning.
 * `verb` and `model` complete "--dim does not belong to --model blocks". */
static gboolean check_misplaced(PredsubOperation *self, const char *const *names, const char *verb,
                                const char *model, PredsubResult *result, GError **error) {
  g_autofree char *why = g_strconcat("on ", model, NULL);
  report_unused(result, self, names, why);
  const char *misplaced = first_changed(self, names);
  return !misplaced ||
         fail(error, PREDSUB_ERROR_USAGE, "--%s does not %s to %s", misplaced, verb, model);
}

/* Any option of a block model asks for one, unless it only spells out a default beside options of
 * the paper's model. */
static gboolean read_family(PredsubOperation *self, Family *family, PredsubResult *result,
                            GError **error) {
  g_object_get(self, "model", family, NULL);
  gboolean blocks =
      first_changed(self, BLOCK_MODEL_OPTIONS) ||
      (first_given(self, BLOCK_MODEL_OPTIONS) && !first_given(self, paper_options(self)));
  if (*family == FAMILY_AUTO) *family = blocks ? FAMILY_BLOCKS : FAMILY_PAPER;
  g_autofree char *model = g_strconcat("--model ", choice_word(self, "model", *family), NULL);
  return check_misplaced(self, *family == FAMILY_BLOCKS ? paper_options(self) : BLOCK_MODEL_OPTIONS,
                         "belong", model, result, error);
}

static gboolean read_paper_model(PredsubOperation *self, Family family, PsEmbedding *model,
                                 GError **error) {
  const double off_diagonal = family == FAMILY_RDPG ? 0 : 0.5; /* of the paper's matrix B */
  int vertices = 0, dim = 0, seed = 0;
  double rho = 0, epsilon = 0;
  g_object_get(self, "vertices", &vertices, "dim", &dim, "rho", &rho, "epsilon", &epsilon,
               "model-seed", &seed, NULL);
  return check_memory(model_bytes(vertices, dim), "this model", error) &&
         check_status(
             ps_model_mixed(vertices, dim, rho, off_diagonal, epsilon, (uint64_t)seed, model),
             error);
}

/* Takes the model from a fitted one. `names` receives its vertices' names, in the order of the
 * model's rows. */
static gboolean read_fitted(PredsubOperation *self, PredsubModel *fitted, PsEmbedding *model,
                            PredsubArray **names, PredsubResult *result, GError **error) {
  PredsubGraph *graph = predsub_model_get_graph(fitted);
  const char *const *misplaced[] = {OPTIONS("model", "vertices"), paper_options(self),
                                    BLOCK_MODEL_OPTIONS};
  for (gsize k = 0; k < G_N_ELEMENTS(misplaced); k++)
    if (!check_misplaced(self, misplaced[k], "apply", "a fitted model", result, error))
      return FALSE;
  if (predsub_graph_is_weighted(graph))
    return fail(error, PREDSUB_ERROR_DATA,
                "the model estimates weights, not probabilities, so there are no Bernoulli edges "
                "to draw; fit it without --weighted");
  if (fitted_kind(fitted) == KIND_FEATURES)
    return fail(error, PREDSUB_ERROR_DATA,
                "features estimate no probabilities, so there are no edges to draw; fit the model "
                "with another --kind");
  PsContext context = context_of(self);
  return fitted_estimate(&context, fitted, model, error) &&
         (*names =
              array_select(predsub_graph_get_names(graph), "name",
                           predsub_graph_get_adjacency(graph)->vertex_of, model->vertices, error));
}

static PredsubArray *draw_edges(PredsubOperation *self, const PsEmbedding *model, GError **error) {
  PsContext context = context_of(self);
  g_autoptr(PsEdgeSampler) sampler = ps_edge_sampler_new(model);
  g_auto(PsDraw) draw = {0};
  if (!check_status(sampler ? ps_edge_sampler_draw(&context, sampler, NULL, seed_of(self), &draw)
                            : PS_NO_MEMORY,
                    error))
    return NULL;
  int64_t count = 0, at = 0;
  for (int k = 0; k < draw.count; k++) count += draw.lists[k].count;
  int32_t *ends = ps_alloc(count, 2 * sizeof(int32_t));
  for (int k = 0; ends && k < draw.count; k++) {
    if (draw.lists[k].count > 0)
      memcpy(ends + 2 * at, draw.lists[k].ends, (size_t)draw.lists[k].count * 2 * sizeof(int32_t));
    at += draw.lists[k].count;
    ps_edges_clear(&draw.lists[k]);
  }
  return array_take("edges", PREDSUB_ARRAY_INT32, count, 2, ends, error);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_auto(SerialBlas) guard = {0};
  if (!serial_blas_begin(&guard, self, error)) return FALSE;
  g_auto(PsEmbedding) model = {0};
  auto_free int32_t *labels = NULL;
  Family family = FAMILY_AUTO;
  g_autoptr(PredsubModel) fitted = NULL;
  g_autoptr(PredsubArray) names = NULL;
  g_object_get(self, "fitted", &fitted, NULL);
  if (fitted && !read_fitted(self, fitted, &model, &names, result, error)) return FALSE;
  if (!fitted && (!read_family(self, &family, result, error) ||
                  !(family == FAMILY_BLOCKS ? block_model_read(self, &model, &labels, error)
                                            : read_paper_model(self, family, &model, error))))
    return FALSE;

  if (family == FAMILY_BLOCKS) block_model_report_unused(self, model.vertices, result);

  /* A two-mode model is drawn as arcs from its left side to its right. */
  PredsubGraph *like = fitted ? predsub_model_get_graph(fitted) : NULL;
  PsShape shape = like ? shape_of(like) : ps_shape_square(model.vertices, false);
  gboolean two_mode = shape.kind == PS_RECTANGULAR;
  if (two_mode && !check_status(ps_embedding_direct_sides(&model, shape.left), error)) return FALSE;
  PsClipping clipping = ps_model_clipping(&model);
  if (two_mode) clipping.pairs = (double)shape.left * (shape.vertices - shape.left);
  if (!check_memory(clipping.edges * BYTES_PER_EDGE,
                    counted((int64_t)clipping.edges, "edge", "edges").text, error))
    return FALSE;
  g_autoptr(PredsubArray) edges = draw_edges(self, &model, error);
  g_autoptr(PredsubGraph) graph =
      !edges ? NULL
      : like ? new_graph_like(like, predsub_graph_get_adjacency(like)->vertex_of, names, edges,
                              NULL, error)
             : predsub_graph_new(model.vertices, edges, NULL, NULL, model.directed, error);
  if (!graph) return FALSE;
  if (two_mode) ps_embedding_join_sides(&model, shape.left);

  predsub_result_set_graph(result, graph);
  report_count(result, "vertices", model.vertices);
  report_count(result, "edges", predsub_graph_get_edge_count(graph));
  report_word(result, "model", fitted ? "fitted" : choice_word(self, "model", family));
  report_signature(result, &model);
  report_count(result, "seed", (gint64)seed_of(self));
  report_clipping(result, clipping);
  report_line(result, "Drew %s on %s from %s of rank %d (%d positive).",
              counted(predsub_graph_get_edge_count(graph), "edge", "edges").text,
              counted(model.vertices, "vertex", "vertices").text,
              fitted                    ? "the fitted model"
              : family == FAMILY_BLOCKS ? "a block model"
                                        : "the paper's model",
              model.dim, model.positive);
  return report_positions(result, &model, error) &&
         (!labels ||
          report_column(result, "block", PREDSUB_ARRAY_INT32, 0, g_steal_pointer(&labels), error));
}

static void predsub_generate_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      {"vertices", "Each vertex's true position, and its block"}, {NULL}};
  klass->name = "generate";
  klass->summary = "Draw a random graph from a model";
  klass->example = "--vertices 20000 --blocks 4 --out edges.csv";
  klass->output = PREDSUB_OUTPUT_GRAPH;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER;
  add_input(klass, "fitted", "MODEL",
            "A model from embed --save, to draw from in place of the others", PREDSUB_TYPE_MODEL,
            PREDSUB_OPTION_OPTIONAL);
  static const char *const families[] = {[FAMILY_AUTO] = "auto",
                                         [FAMILY_PAPER] = "paper",
                                         [FAMILY_RDPG] = "rdpg",
                                         [FAMILY_BLOCKS] = "blocks"};
  add_enum(klass, "model",
           "The paper's mixed-membership model, its variant with a diagonal B, or a block model; "
           "auto follows the other options",
           families, G_N_ELEMENTS(families));
  add_integer(klass, "vertices", "N", "Vertices", 1, PREDSUB_MAX_VERTICES, 20000);
  add_integer(klass, "dim", "D", "The rank of the paper's model", 1, PREDSUB_MAX_DIM, 5);
  add_number(klass, "rho", "R", "Its sparsity factor", 0, 1, 0.01);
  add_number(klass, "epsilon", "E", "Added to every entry of its B: the paper's alternative", -1, 1,
             0);
  add_integer(klass, "model-seed", "N",
              "The seed of its B and memberships, or of a block model's degrees; --seed draws only "
              "the edges",
              0, G_MAXINT, 1);
  block_model_add_options(klass);
}
