#include "predsub-writer.h"

#include "graph-private.h"
#include "predsub-model-file.h"
#include "result-private.h"
#include "support.h"
#include "table-private.h"
#include "worker.h"
#include "writers.h"

/* For each extension, the writer of a vertex table, of other rows, and of a graph. The three are
 * indexed by PredsubOutput. */
G_STATIC_ASSERT(PREDSUB_OUTPUT_VERTICES == 0 && PREDSUB_OUTPUT_ROWS == 1 &&
                PREDSUB_OUTPUT_GRAPH == 2);
static const struct {
  const char *extension;
  Writer writers[3];
} FORMATS[] = {
    {".csv", {write_csv, write_csv, write_edges_csv}},
    {".tsv", {write_tsv, write_tsv, write_edges_tsv}},
    {".txt", {write_tsv, write_tsv, write_edges_plain}},
    {".edges", {NULL, NULL, write_edges_plain}},
    {".json", {write_json, write_json, write_node_link}},
    {".npy", {write_npy, write_npy, write_edges_npy}},
    {".emb", {write_word2vec, NULL, NULL}},
    {".vec", {write_word2vec, NULL, NULL}},
    {".w2v", {write_word2vec, NULL, NULL}},
    {".xlsx", {write_xlsx, write_xlsx, write_edges_xlsx}},
    {".gml", {write_gml, NULL, write_gml}},
    {".graphml", {write_graphml, NULL, write_graphml}},
    {".psg", {NULL, NULL, write_store}},
};

static Writer find_writer(PredsubOutput part, const char *path, GError **error) {
  g_autofree char *base = g_path_get_basename(path), *name = g_ascii_strdown(base, -1);
  g_autoptr(GString) known = g_string_new(NULL);
  if (g_str_has_suffix(name, ".gz")) name[strlen(name) - 3] = '\0';
  const char *extension = strchr(name, '.') ? strrchr(name, '.') : ".csv";
  for (gsize k = 0; part <= PREDSUB_OUTPUT_GRAPH && k < G_N_ELEMENTS(FORMATS); k++) {
    if (!FORMATS[k].writers[part]) continue;
    if (strcmp(extension, FORMATS[k].extension) == 0) return FORMATS[k].writers[part];
    g_string_append_printf(known, " %s", FORMATS[k].extension);
  }
  fail(error, PREDSUB_ERROR_USAGE, "this result cannot be written as %s; use one of%s",
       quoted(extension, -1).text, known->str);
  return NULL;
}

gboolean predsub_check_output_path(PredsubOutput part, const char *path, GError **error) {
  g_return_val_if_fail(path != NULL, FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  return (part == PREDSUB_OUTPUT_MODEL || find_writer(part, path, error)) &&
         output_check(path, error);
}

static gboolean takes_streams(Writer writer) {
  return writer == write_store || writer == write_edges_csv || writer == write_edges_tsv ||
         writer == write_edges_plain;
}

typedef struct {
  Writer writer;
  Output *output;
  PredsubResult *result;
  GCancellable *cancellable;
} GraphJob;

/* For a graph whose edges must first be checked, read again or formed. That takes parallel regions,
 * and so a thread of our own: see worker.h. */
static gboolean write_graph(gpointer data, GError **error) {
  const GraphJob *job = data;
  PredsubGraph *graph = job->result->graph;
  if (job->cancellable) g_cancellable_push_current(job->cancellable);
  gboolean done = graph_check_unchanged(graph, error) &&
                  job->writer(job->output, job->result, error) &&
                  graph_check_unchanged(graph, error);
  if (job->cancellable) g_cancellable_pop_current(job->cancellable);
  return done;
}

gboolean predsub_result_write(PredsubResult *self, PredsubOutput part, const char *path,
                              GCancellable *cancellable, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), FALSE);
  g_return_val_if_fail(path != NULL, FALSE);
  g_return_val_if_fail(cancellable == NULL || G_IS_CANCELLABLE(cancellable), FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  gint64 start = g_get_monotonic_time();
  if (part == PREDSUB_OUTPUT_MODEL)
    return self->model ? predsub_model_save(self->model, path, cancellable, error)
                       : fail(error, PREDSUB_ERROR_USAGE, "this result has no model to save");
  if (part != PREDSUB_OUTPUT_ROWS && !self->graph)
    return fail(error, PREDSUB_ERROR_USAGE, "this result has no graph to write");
  Writer writer = result_check(self, error) ? find_writer(part, path, error) : NULL;
  if (writer && part == PREDSUB_OUTPUT_GRAPH && self->graph->stream && !takes_streams(writer))
    return fail(error, PREDSUB_ERROR_USAGE,
                "a streamed graph can be written only as .psg, .csv, .tsv, .txt or .edges; leave "
                "out --stream");
  g_autoptr(Output) output = writer ? output_open(path, cancellable, error) : NULL;
  gboolean apart = part == PREDSUB_OUTPUT_GRAPH &&
                   (self->graph->stream || self->graph->mapping || self->graph->events_view.only);
  gboolean done =
      output &&
      (apart ? worker_call(write_graph, &(GraphJob){writer, output, self, cancellable}, error)
             : writer(output, self, error)) &&
      output_commit(output, error);
  self->write_seconds += seconds_since(start);
  return done;
}

gboolean predsub_table_write(PredsubTable *self, const char *path, GCancellable *cancellable,
                             GError **error) {
  g_return_val_if_fail(PREDSUB_IS_TABLE(self), FALSE);
  g_autoptr(PredsubResult) result = g_object_new(PREDSUB_TYPE_RESULT, NULL);
  result->threads = self->threads;
  for (guint k = 0; k < self->columns->len; k++)
    g_ptr_array_add(result->columns, predsub_array_ref(self->columns->pdata[k]));
  if (!predsub_result_write(result, PREDSUB_OUTPUT_ROWS, path, cancellable, error)) return FALSE;
  g_autoptr(PredsubResult) origin = g_weak_ref_get(&self->result);
  for (const char *const *warning = predsub_result_get_warnings(result); origin && *warning;
       warning++)
    warn_once(origin, *warning);
  return TRUE;
}
