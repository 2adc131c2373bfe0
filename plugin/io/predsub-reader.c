#include "predsub-reader.h"

#include "declare.h"
#include "detect.h"
#include "edge-list.h"
#include "formats.h"
#include "graph-private.h"
#include "predsub-enums.h"
#include "stream.h"
#include "support.h"
#include "worker.h"

struct _PredsubReader {
  PredsubOperation parent;
};

G_DEFINE_FINAL_TYPE(PredsubReader, predsub_reader, PREDSUB_TYPE_OPERATION)

static gboolean check_edge_options(const ReadOptions *options, GError **error) {
  const char *flag = options->layer     ? "layer"
                     : options->window  ? "window"
                     : options->columns ? "columns"
                                        : NULL;
  return !flag ||
         fail(error, PREDSUB_ERROR_USAGE, "--%s is for edge lists, and this file is not one", flag);
}

static PredsubGraph *read_file(const char *path, const ReadOptions *options, GError **error) {
  g_auto(Input) input = {0};
  g_auto(Sample) sample = {0};
  PredsubFormat format = PREDSUB_FORMAT_AUTO;
  if (!read_open(&input, path, options, error) ||
      !detect_format(&input, path, options, &format, &sample, error) ||
      (format != PREDSUB_FORMAT_EDGES && !check_edge_options(options, error)))
    return NULL;
  switch (format) {
  case PREDSUB_FORMAT_EDGES:
    return read_edge_list(&input, &sample, options, error);
  case PREDSUB_FORMAT_MATRIX:
    return read_matrix(&input, &sample, options, error);
  case PREDSUB_FORMAT_MTX:
    return read_matrix_market(&input, options, error);
  case PREDSUB_FORMAT_GEXF:
    return read_gexf(&input, options, error);
  default:
    return read_through_igraph(&input, format, options, error);
  }
}

static gboolean join_labels(const char *path, PredsubGraph *graph, const ReadOptions *options,
                            GError **error) {
  g_auto(Input) input = {0};
  return (read_open(&input, path, options, error) && read_labels(&input, graph, options, error)) ||
         blame_file(error, path);
}

static gboolean compute(PredsubOperation *operation, PredsubResult *result, GError **error) {
  gint64 start = g_get_monotonic_time();
  g_auto(ReadOptions) options = read_options_of(operation);
  g_autofree char *path = NULL, *labels = NULL;
  g_auto(GStrv) others = NULL;
  gboolean stream = FALSE;
  g_object_get(operation, "path", &path, "labels", &labels, "stream", &stream, "more-paths",
               &others, NULL);
  if (!path) return fail(error, PREDSUB_ERROR_USAGE, "the reader has no path");

  if (others && *others && !stream)
    return fail(error, PREDSUB_ERROR_USAGE, "a graph in several files needs --stream");
  g_autoptr(PredsubGraph) graph =
      stream ? read_stream(path, others, &options, error) : read_file(path, &options, error);
  if (!graph) return stream ? FALSE : blame_file(error, path);
  if (labels && !join_labels(labels, graph, &options, error)) return FALSE;
  for (guint k = 0; k < options.notices->len; k++)
    g_ptr_array_insert(graph->notices, (int)k, g_strdup(options.notices->pdata[k]));
  graph->read_seconds = seconds_since(start);
  predsub_result_set_graph(result, graph);
  return TRUE;
}

static void predsub_reader_init(PredsubReader *self) {}

static void predsub_reader_class_init(PredsubReaderClass *reader_class) {
  PredsubOperationClass *klass = PREDSUB_OPERATION_CLASS(reader_class);
  klass->name = "read";
  klass->summary = "Read a graph from a file";
  klass->output = PREDSUB_OUTPUT_GRAPH;
  klass->compute = compute;
  add_text(klass, "path", "FILE", "The file, or - for standard input", NULL);
  predsub_operation_class_add_option(
      klass,
      g_param_spec_enum("format", "F", "The format; auto tells it from the content",
                        PREDSUB_TYPE_FORMAT, PREDSUB_FORMAT_AUTO, G_PARAM_READWRITE),
      PREDSUB_OPTION_PLAIN);
  add_flag(klass, "weighted", "Keep the edges' weights");
  add_flag(klass, "directed", "Keep the edges' directions");
  add_flag(klass, "stream",
           "Leave the edges on disk, and read them again for each step; the graph may then be "
           "several files");
  add_list(klass, "more-paths", "FILES", "Further files of a streamed graph");
  add_text(klass, "layer", "NAME", "Read one layer of a `layer u v` file", NULL);
  add_text(klass, "window", "FROM..TO",
           "Read the edges whose time is FROM or later and before TO, as numbers or dates", NULL);
  add_text(klass, "labels", "FILE",
           "A table of vertices to join on by name; results repeat its columns", NULL);
  add_text(klass, "columns", "LIST",
           "Columns of an edge list, by title or number from 1: SOURCE,TARGET[,WEIGHT], or as in "
           "layer=1,source=2,target=3,time=5",
           NULL);
  add_choice(klass, "header", "Whether the first row holds titles", "auto|yes|no");
  add_text(klass, "separator", "C",
           "What parts the fields: a character, tab or space; detected if not given", NULL);
  add_choice(klass, "decimal", "The decimal mark", "auto|point|comma");
  add_text(klass, "comments", "CHARS", "The characters that start a comment line, or none", "#%");
  add_integer(klass, "skip", "N", "Lines to pass over at the top", 0, G_MAXINT, 0);
  add_text(klass, "encoding", "NAME",
           "The text's encoding, such as windows-1251; detected if not given", NULL);
}

PredsubReader *predsub_reader_new(void) { return g_object_new(PREDSUB_TYPE_READER, NULL); }

PredsubGraph *predsub_reader_read(PredsubReader *self, const char *path, GCancellable *cancellable,
                                  GError **error) {
  g_object_set(self, "path", path, NULL);
  g_autoptr(PredsubResult) result =
      predsub_operation_run(PREDSUB_OPERATION(self), cancellable, error);
  return result ? g_object_ref(predsub_result_get_graph(result)) : NULL;
}

static gboolean read_lines(const char *path, const ReadOptions *options, GStrvBuilder *items,
                           GError **error) {
  const Dialect whole_lines = {'\n', "", 0};
  g_auto(Input) input = {0};
  g_auto(Record) record = {0};
  gint64 line = 0;
  if (!input_open(&input, path, options->encoding, &options->context, options->phase, error))
    return FALSE;
  while (record_read(&record, &whole_lines, &input, &line, error)) {
    if (record.count == 0) return TRUE;
    g_autofree char *item = g_strndup(record.fields[0].text, record.fields[0].length);
    if (!check_utf8(item, record.fields[0].length, line, error)) return FALSE;
    g_strv_builder_add(items, item);
  }
  return FALSE;
}

char **predsub_reader_read_lines(PredsubReader *self, const char *path, GError **error) {
  g_auto(ReadOptions) options = read_options_of(PREDSUB_OPERATION(self));
  g_autoptr(GStrvBuilder) items = g_strv_builder_new();
  options.context.threads = 1; /* a team must not start on the host's thread: see worker.h */
  if (read_lines(path, &options, items, error)) return g_strv_builder_end(items);
  blame_file(error, path);
  return NULL;
}

typedef struct {
  const char *path;
  ReadOptions options;
  PredsubArray *pairs;
} PairsJob;

static gboolean read_pairs_file(gpointer data, GError **error) {
  PairsJob *job = data;
  g_auto(Input) input = {0};
  g_auto(Sample) sample = {0};
  job->options.weighted = FALSE;
  if (read_open(&input, job->path, &job->options, error) &&
      sample_take(&sample, &input, &job->options, error))
    job->pairs = read_pairs(&input, &sample, &job->options, error);
  return job->pairs || blame_file(error, job->path);
}

PredsubArray *predsub_reader_read_pairs(PredsubReader *self, const char *path, GError **error) {
  g_auto(ReadOptions) options = read_options_of(PREDSUB_OPERATION(self));
  PairsJob job = {path, options, NULL};
  worker_call(read_pairs_file, &job, error);
  return job.pairs;
}
