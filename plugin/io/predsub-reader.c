#include "predsub-reader.h"

#include "declare.h"
#include "graph-private.h"
#include "in-memory.h"
#include "labels.h"
#include "option-private.h"
#include "predsub-enums.h"
#include "read-graph.h"
#include "several.h"
#include "stream.h"
#include "summary.h"
#include "table-private.h"
#include "worker.h"

struct _PredsubReader {
  PredsubOperation parent;
  Given given; /* data in memory, which is read if there is no path */
  gboolean prepared,
      for_writing;  /* by predsub_reader_prepare; for an operation that gives a graph */
  gboolean in_list; /* prepared for an operation that takes a list of graphs */
};

G_DEFINE_FINAL_TYPE(PredsubReader, predsub_reader, PREDSUB_TYPE_OPERATION)

static PredsubGraph *read_file(const char *path, const ReadOptions *options, GError **error) {
  g_auto(Source) source = {0};
  g_autoptr(PredsubGraph) graph =
      source_open(&source, path, options, error) ? read_graph(&source, options, error) : NULL;
  if (graph && (!source.input.source || byte_source_finish(source.input.source, error)))
    return g_steal_pointer(&graph);
  blame_file(error, path);
  return NULL;
}

/* Whether a streamed graph is one store. A pipe is not looked into, as that would use it up. */
static gboolean is_store(const char *path, char **others, const ReadOptions *options) {
  g_auto(ReadOptions) trial = read_options_of(options->operation);
  g_auto(Source) source = {0};
  return !(others && *others) && strcmp(path, "-") != 0 &&
         g_file_test(path, G_FILE_TEST_IS_REGULAR) && source_open(&source, path, &trial, NULL) &&
         source.format && source.format->open;
}

/* Gives a notice of each option for delimited text that was given for other input. */
static void note_unused(const char *path, const ReadOptions *options) {
  static const char *const names[] = {"header", "separator", "comments", "skip", "missing", NULL};
  const Format *format = options->reading->format;
  for (const char *const *name = names; *name && (!path || format->parse || format->open); name++)
    if (predsub_operation_is_given(options->operation, *name))
      read_notice(options, "--%s has no effect, as it is for files of delimited text", *name);
}

static void mark(PredsubOperationClass *klass, PredsubOptionFlags flag, const char *const *names) {
  for (; *names; names++)
    option_declare(g_object_class_find_property(G_OBJECT_CLASS(klass), *names), flag);
}

static gboolean compute(PredsubOperation *operation, PredsubResult *result, GError **error) {
  gint64 start = g_get_monotonic_time();
  g_auto(ReadOptions) options = read_options_of(operation);
  g_autofree char *path = NULL;
  g_auto(GStrv) others = NULL;
  gboolean stream = FALSE;
  g_object_get(operation, "path", &path, "stream", &stream, "more-paths", &others, NULL);
  const Given *given = &PREDSUB_READER(operation)->given;
  options.path = path;
  options.stream = stream;
  options.in_list = PREDSUB_READER(operation)->in_list;
  options.defers_check = PREDSUB_READER(operation)->prepared;
  options.keeps_rows = PREDSUB_READER(operation)->for_writing && !options.split;
  if (!path && (given->kind == GIVEN_NOTHING || stream))
    return fail(error, PREDSUB_ERROR_USAGE, "the reader has no path");
  if (others && *others && !stream)
    return fail(error, PREDSUB_ERROR_USAGE, "a graph in several files needs --stream");
  if (options.every && !options.split)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--every cuts one list into periods; give one file, or leave it out to take each "
                "file for a period");
  if (options.bipartite && options.directed)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the edges of a two-mode graph all go from one side to the other; give --bipartite "
                "or --directed, not both");

  g_autoptr(PredsubGraph) graph = !path ? read_given(given, &options, error)
                                  : stream && !is_store(path, others, &options)
                                      ? read_stream(path, others, &options, error)
                                      : read_file(path, &options, error);
  /* A file of several graphs fails to read as one, but lists their names if all are wanted. */
  gboolean several = !graph && options.reading->layers &&
                     (options.reading->stack || g_file_test(path, G_FILE_TEST_IS_REGULAR));
  if (several) {
    g_clear_error(error);
    graph = read_several(path, read_file, &options, error);
  }
  if (!graph) return FALSE;
  summarise_reading(graph, path, &options);
  if (!several && !read_labels(graph, &options, error)) return FALSE;
  note_unused(path, &options);
  for (guint k = 0; k < options.notices->len; k++)
    g_ptr_array_insert(graph->notices, (int)k, notice_copy(options.notices->pdata[k]));
  graph->read_seconds = seconds_since(start);
  predsub_result_set_graph(result, graph);
  return TRUE;
}

static void predsub_reader_init(PredsubReader *self) {}

static void predsub_reader_finalize(GObject *object) {
  given_set(&PREDSUB_READER(object)->given, (Given){0});
  G_OBJECT_CLASS(predsub_reader_parent_class)->finalize(object);
}

static void predsub_reader_class_init(PredsubReaderClass *reader_class) {
  G_OBJECT_CLASS(reader_class)->finalize = predsub_reader_finalize;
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
  add_flag(klass, "bipartite",
           "Take an edge's two ends, or a matrix's rows and columns, for two kinds of vertex");
  add_flag(klass, "stream",
           "Leave the edges on disk, and read them again for each step; the graph may then be "
           "several files");
  add_list(klass, "more-paths", "FILES", "Further files of a streamed graph");
  add_text(klass, "layer", "NAME",
           "Read one layer of a `layer u v` file, or one of a file's several graphs", NULL);
  add_text(klass, "window", "FROM..TO",
           "Read the edges whose time is FROM or later and before TO, as numbers or dates", NULL);
  add_text(klass, "unit", "UNIT",
           "What a test will exchange; the graph then keeps the events and times for that, and "
           "forms no pairs that are not needed",
           NULL);
  add_flag(klass, "split", "Keep each layer, or each period, as a part of the graph");
  add_text(klass, "every", "PERIOD", "The periods to split into", NULL);
  static const char *const times[] = {[TIMES_AUTO] = "auto",
                                      [TIMES_SECONDS] = "seconds",
                                      [TIMES_MILLISECONDS] = "milliseconds",
                                      [TIMES_YYYYMMDD] = "yyyymmdd",
                                      [TIMES_YEARS] = "years",
                                      [TIMES_SERIAL] = "serial",
                                      [TIMES_DAY_FIRST] = "day-first",
                                      [TIMES_MONTH_FIRST] = "month-first"};
  G_STATIC_ASSERT(G_N_ELEMENTS(times) == TIMES_MICROSECONDS); /* the later forms are not choices */
  add_enum(klass, "times", "How the times are written, where the file leaves that in doubt", times,
           G_N_ELEMENTS(times));
  add_text(klass, "names", "ATTRIBUTE",
           "The attribute of the vertices that names them, such as label or id", NULL);
  add_text(klass, "labels", "FILE",
           "A table of vertices to join on by name; results repeat its columns", NULL);
  add_text(klass, "columns", "LIST",
           "Columns of an edge list, by title or number from 1: SOURCE,TARGET[,WEIGHT], or as in "
           "layer=1,source=2,target=3,time=5,event=6; weight=rows counts the rows. For a graph "
           "with attributes, those of its edges, as in weight=cost",
           NULL);
  add_text(klass, "member", "NAME",
           "The file to read from an archive, or the variable from a MATLAB file", NULL);
  static const char *const axes[] = {
      [STACK_AXIS_AUTO] = "auto", [STACK_AXIS_FIRST] = "first", [STACK_AXIS_LAST] = "last"};
  add_enum(klass, "stack-axis",
           "The axis along which an array of three dimensions stacks its matrices", axes,
           G_N_ELEMENTS(axes));
  add_text(klass, "sheet", "NAME", "The sheet to read from a workbook, by name or number from 1",
           NULL);
  add_text(klass, "missing", "WORDS",
           "The words for a missing end, such as NA,-, or none; rows with one are skipped. "
           "Detected if not given",
           NULL);
  add_flag(klass, "numeric-names", "Take 4, 4.0, 04 and 4e0 for one vertex");
  static const char *const headers[] = {
      [HEADER_AUTO] = "auto", [HEADER_YES] = "yes", [HEADER_NO] = "no"};
  add_enum(klass, "header", "Whether the first row holds titles", headers, G_N_ELEMENTS(headers));
  add_text(klass, "separator", "C",
           "What parts the fields: a character, tab or space; detected if not given", NULL);
  static const char *const decimals[] = {
      [DECIMAL_AUTO] = "auto", [DECIMAL_POINT] = "point", [DECIMAL_COMMA] = "comma"};
  G_STATIC_ASSERT(G_N_ELEMENTS(decimals) == DECIMAL_CHOICES);
  add_enum(klass, "decimal", "The decimal mark", decimals, G_N_ELEMENTS(decimals));
  add_text(klass, "comments", "CHARS", "The characters that start a comment line, or none", "#%");
  add_integer(klass, "skip", "N", "Lines to pass over at the top", 0, G_MAXINT, 0);
  add_text(klass, "encoding", "NAME",
           "The text's encoding, such as windows-1251; detected if not given", NULL);
  mark(klass, PREDSUB_OPTION_TABLE, (const char *const[]){"labels", NULL});
  mark(klass, PREDSUB_OPTION_HOST,
       (const char *const[]){"path", "more-paths", "unit", "split", "every", NULL});
  mark(klass, PREDSUB_OPTION_FILES,
       (const char *const[]){"path", "more-paths", "stream", "member", "sheet", "missing", "header",
                             "separator", "comments", "skip", "encoding", NULL});
}

PredsubReader *predsub_reader_new(void) { return g_object_new(PREDSUB_TYPE_READER, NULL); }

static void read_like_model(PredsubReader *self, PredsubOperation *operation, GParamSpec *spec) {
  g_autoptr(PredsubModel) model = NULL;
  g_object_get(operation, spec->name, &model, NULL);
  PredsubGraph *fitted = model ? predsub_model_get_graph(model) : NULL;
  if (fitted)
    g_object_set(self, "weighted", predsub_graph_is_weighted(fitted), "directed",
                 predsub_graph_is_directed(fitted), "bipartite",
                 predsub_graph_get_sides(fitted) != NULL, NULL);
}

void predsub_reader_prepare(PredsubReader *self, PredsubOperation *operation, guint graphs) {
  g_return_if_fail(PREDSUB_IS_READER(self));
  g_return_if_fail(PREDSUB_IS_OPERATION(operation));
  g_autoptr(GPtrArray) specs = options_of(operation);
  self->prepared = TRUE;
  self->for_writing = PREDSUB_OPERATION_GET_CLASS(operation)->output == PREDSUB_OUTPUT_GRAPH;
  g_object_set(self, "threads", predsub_operation_get_thread_count(operation), NULL);
  predsub_operation_set_peers(PREDSUB_OPERATION(self), predsub_operation_get_peers(operation));
  for (guint k = 0; k < specs->len; k++) {
    GParamSpec *spec = specs->pdata[k];
    g_autofree char *value =
        option_has_flag(spec, PREDSUB_OPTION_READING) ? option_text(operation, spec) : NULL;
    if (value) predsub_operation_set_option(PREDSUB_OPERATION(self), spec->name, value, NULL);
    self->in_list |= spec->value_type == G_TYPE_LIST_MODEL;
    if (spec->value_type == G_TYPE_LIST_MODEL) g_object_set(self, "split", graphs == 1, NULL);
    if (spec->value_type == PREDSUB_TYPE_MODEL) read_like_model(self, operation, spec);
  }
}

PredsubGraph *predsub_reader_read(PredsubReader *self, const char *path, GCancellable *cancellable,
                                  GError **error) {
  g_return_val_if_fail(PREDSUB_IS_READER(self), NULL);
  g_return_val_if_fail(cancellable == NULL || G_IS_CANCELLABLE(cancellable), NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  g_object_set(self, "path", path, NULL);
  g_autoptr(PredsubResult) result =
      predsub_operation_run(PREDSUB_OPERATION(self), cancellable, error);
  return result ? g_object_ref(predsub_result_get_graph(result)) : NULL;
}

void predsub_reader_set_frame(PredsubReader *self, PredsubTable *table, PredsubTableForm form,
                              PredsubArray *row_names, int first_number) {
  g_return_if_fail(PREDSUB_IS_READER(self));
  g_return_if_fail(PREDSUB_IS_TABLE(table));
  given_set(&self->given,
            (Given){GIVEN_FRAME, form, table, .names = {row_names}, .first_number = first_number});
}

void predsub_reader_set_table(PredsubReader *self, GPtrArray *columns, int first_number) {
  g_return_if_fail(PREDSUB_IS_READER(self));
  g_autoptr(PredsubTable) table = table_of_arrays(columns);
  given_set(&self->given, (Given){GIVEN_TABLE, .table = table, .first_number = first_number});
}

void predsub_reader_set_matrix(PredsubReader *self, gint64 rows, gint64 columns,
                               PredsubArray *places, PredsubArray *values, PredsubArray *row_names,
                               PredsubArray *column_names, int first_number) {
  g_return_if_fail(PREDSUB_IS_READER(self));
  given_set(&self->given, (Given){GIVEN_MATRIX, .pairs = places, .values = values,
                                  .names = {row_names, column_names}, .size = {rows, columns},
                                  .first_number = first_number});
}

void predsub_reader_set_graph(PredsubReader *self, gint64 vertices, PredsubArray *edges,
                              gboolean directed, PredsubTable *vertex_attributes,
                              PredsubTable *edge_attributes, PredsubTable *graph_attributes,
                              int first_number) {
  g_return_if_fail(PREDSUB_IS_READER(self));
  given_set(&self->given,
            (Given){GIVEN_GRAPH, .table = vertex_attributes, .edge_table = edge_attributes,
                    .graph_table = graph_attributes, .pairs = edges, .size = {vertices, vertices},
                    .directed = directed, .first_number = first_number});
}

void predsub_reader_set_edges(PredsubReader *self, gint64 vertices, PredsubArray *edges,
                              PredsubArray *weights, GPtrArray *attributes, gboolean directed,
                              int first_number) {
  g_return_if_fail(PREDSUB_IS_READER(self));
  g_autoptr(PredsubTable) table = table_of_arrays(attributes);
  predsub_reader_set_graph(self, vertices, edges, directed, table, NULL, NULL, first_number);
  if (weights) self->given.values = predsub_array_ref(weights);
}
