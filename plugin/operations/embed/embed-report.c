#include "embed-report.h"

#include "report.h"

enum { VALUES_IN_TEXT = 8, HUBS_IN_TEXT = 3 };

static char *list_values(const double *values, int count) {
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (int k = 0; k < count; k++) g_ptr_array_add(items, g_strdup(rounded(values[k], 5).text));
  return listed(items, VALUES_IN_TEXT);
}

static void describe(PredsubResult *result, const PsEmbedOptions *options,
                     const Embedded *embedded) {
  const PsFit *fit = &embedded->fit;
  const Fitted *fitted = &embedded->fitted;
  static const char *const samplings[] = {[PS_SAMPLING_DEGREE] = "sampled by degree",
                                          [PS_SAMPLING_UNIFORM] = "sampled uniformly",
                                          [PS_SAMPLING_TOP] = "of highest degree"};
  const PsEmbedding *x = &fit->embedding;
  PsShape shape = shape_of(predsub_result_get_graph(result));
  g_autofree char *signs =
      shape.kind == PS_RECTANGULAR ? g_strdup_printf("%s on the left side, %s on the right",
                                                     counted(shape.left, "vertex", "vertices").text,
                                                     grouped(shape.vertices - shape.left).text)
      : x->directed                ? g_strdup("for out and in positions")
      : fitted->kind == KIND_FEATURES
          ? g_strdup("as features")
          : g_strdup_printf("%d positive, %d negative", x->positive, x->dim - x->positive);
  report_line(
      result, "Embedded %s and %s in %s (%s).", counted(x->vertices, "vertex", "vertices").text,
      counted(predsub_graph_get_edge_count(predsub_result_get_graph(result)), "edge", "edges").text,
      counted(x->dim, "dimension", "dimensions").text, signs);
  if (embedded->of_attributes > 0)
    report_line(result, "The last %s from the attributes.",
                counted(embedded->of_attributes, "dimension is", "dimensions are").text);
  if (fitted->kind != KIND_ADJACENCY)
    report_line(result, "Matrix: the Laplacian, regularised by %s.",
                rounded(fitted->laplacian.tau, 4).text);
  if (fit->method == PS_METHOD_ASE)
    report_line(result, "Method: %s of the whole graph.",
                fitted->kind == KIND_ADJACENCY ? "ASE" : "eigenvectors");
  else if (fit->on_hubs)
    report_line(result,
                "Method: PredSub on %s with all their edges, and 1 pass over the other edges.",
                counted(fit->subsample.size, "hub", "hubs").text);
  else if (fit->subsample.size == 0)
    report_line(result, "Method: %s over the whole graph, from %s.",
                counted(fit->passes, "pass", "passes").text,
                embedded->refitted && fitted->kind == KIND_FEATURES &&
                        ps_features_are_rough(options)
                    ? "the earlier model"
                    : "a random start");
  else
    report_line(result, "Method: %s %s %s, and %s.",
                fit->method == PS_METHOD_ESTSS ? "estSS with an overlap of" : "PredSub on",
                counted(fit->subsample.size, "vertex", "vertices").text,
                options->subsample ? "as given" : samplings[options->sampling],
                counted(fit->passes, "refinement pass", "refinement passes").text);
  g_autofree char *values = list_values(x->values, x->dim);
  if (fitted->kind != KIND_FEATURES)
    report_line(result, "%s%s%s: %s.", shape.kind != PS_SYMMETRIC ? "Singular value" : "Eigenvalue",
                x->dim > 1 ? "s" : "",
                fit->method == PS_METHOD_PREDSUB && fit->passes == 0 ? " of the subgraph" : "",
                values);
  if (fit->scree.held_out_auc > 0)
    report_line(
        result,
        "The dimension was chosen from the data: it ranks held-out edges best, with an AUC of %s.",
        rounded(fit->scree.held_out_auc, 3).text);
  else if (fit->scree.count > x->dim && fit->scree.signal == x->dim)
    report_line(result,
                "The dimension was chosen from the data: the next eigenvalue, %s, is within the %s "
                "that noise reaches.",
                rounded(fit->scree.values[x->dim], 4).text,
                rounded(fit->scree.levels[x->dim], 4).text);
}

/* hubs[c] is the row of a hub that dimension c is concentrated on, or negative if there is none. */
static void warn_of_hubs(PredsubResult *result, const PsEmbedding *x, const int32_t *hubs) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (int c = 0; c < x->dim; c++)
    if (hubs[c] >= 0)
      g_ptr_array_add(
          items, g_strdup_printf("x%d on %s", c + 1, quoted(name_of_row(graph, hubs[c]), -1).text));
  g_autofree char *list = listed(items, HUBS_IN_TEXT);
  if (items->len > 0)
    report_warning(result, "%s on a few hubs and %s little about other vertices: %s",
                   counted(items->len, "dimension sits", "dimensions sit").text,
                   items->len == 1 ? "says" : "say", list);
}

static void warn(PredsubResult *result, const PsEmbedOptions *options, const Embedded *embedded) {
  const PsFit *fit = &embedded->fit;
  int64_t unreached = embedded->columns.unreached;
  gboolean features = embedded->fitted.kind == KIND_FEATURES;
  const PsEmbedding *x = &fit->embedding;
  int rank = 0, dim = x->dim - embedded->of_attributes;
  for (int c = 0; c < dim; c++) rank += x->values[c] != 0;
  report_fallback(result, options, fit);
  if (rank < dim)
    report_warning(result,
                   "the %s has rank %d, less than the dimension %d; the other columns are zero",
                   fit->method == PS_METHOD_ASE || features ? "graph" : "subgraph", rank, dim);
  else if (!features && options->positive != PS_BY_MAGNITUDE && x->positive != options->positive)
    report_warning(result, "%s asked for %d, but of the eigenvalues taken %d are positive",
                   embedded->refitted ? "the model of --from" : "--positive", options->positive,
                   x->positive);
  /* Automatic passes reach every vertex of a component, as ASE does. */
  const char *last_cause =
      fit->method == PS_METHOD_ASE || (fit->passes > 0 && options->passes == PS_AUTO_PASSES) ? ""
      : fit->passes > 0 ? ", or far from the subsample"
                        : ", or with no neighbour in the subsample (--refine reaches those)";
  if (unreached > 0)
    report_warning(result,
                   "%s unreached and placed at the origin: isolated,%s in a component that no "
                   "dimension describes%s",
                   counted(unreached, "vertex is", "vertices are").text, *last_cause ? "" : " or",
                   last_cause);
  if (fit->rough > 0 && !features)
    report_warning(result,
                   "%s among noise or near-equal eigenvalues, and solved only roughly; give "
                   "%s--tol for exact eigenvectors",
                   counted(fit->rough, "dimension is", "dimensions are").text,
                   fit->passes > 0 ? "--method ase and " : "");
}

static void summarise(PredsubOperation *self, PredsubResult *result, const Embedded *embedded) {
  const PsFit *fit = &embedded->fit;
  const PsEmbedding *x = &fit->embedding;
  report_count(result, "vertices", x->vertices);
  report_count(result, "edges", predsub_graph_get_edge_count(predsub_result_get_graph(result)));
  report_sides(result, predsub_result_get_graph(result));
  report_word(result, "kind", KIND_WORDS[embedded->fitted.kind]);
  if (embedded->fitted.kind != KIND_ADJACENCY)
    report_number(result, "regularize", embedded->fitted.laplacian.tau);
  report_word(result, "method", choice_word(self, "method", fit->method));
  report_signature(result, x);
  if (embedded->of_attributes > 0) report_count(result, "attribute_dim", embedded->of_attributes);
  report_count(result, "size", fit->size);
  if (fit->on_hubs) report_flag(result, "on_hubs", TRUE);
  report_count(result, "refine", fit->passes);
  report_numbers(result, "eigenvalues", x->values, x->dim);
  report_count(result, "unreached", embedded->columns.unreached);
  report_count(result, "seed", (gint64)seed_of(self));
}

void embed_report(PredsubOperation *self, PredsubResult *result, const Estimator *estimator,
                  const Embedded *embedded) {
  const PsFit *fit = &embedded->fit;
  summarise(self, result, embedded);
  describe(result, &estimator->options, embedded);
  if (predsub_graph_is_streamed(predsub_result_get_graph(result)))
    edge_source_report(embedded->source, result);
  warn(result, &estimator->options, embedded);
  estimator_report_dim(estimator, &fit->scree, result);
  /* Turned columns are no longer the eigenvectors that the hubs were found in. */
  if (embedded->columns.hubs && !embedded->refitted)
    warn_of_hubs(result, &fit->embedding, embedded->columns.hubs);
}
