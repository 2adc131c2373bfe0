/* Files that are no graphs: lists of names, small tables, and pairs of vertices. */
#include "predsub-reader.h"

#include "advice.h"
#include "cell-table.h"
#include "edge-list.h"
#include "released.h"
#include "source.h"
#include "worker.h"

/* OpenMP must not start on the caller's thread (see worker.h), so these options have one thread. */
static ReadOptions options_for_caller(PredsubReader *self) {
  ReadOptions options = read_options_of(PREDSUB_OPERATION(self));
  options.context.threads = 1;
  return options;
}

static gboolean read_lines(const char *path, const ReadOptions *options, GStrvBuilder *items,
                           GError **error) {
  g_auto(Source) source = {0};
  g_auto(Record) record = {0};
  gint64 line = 0;
  if (!source_open_text(&source, path, options, error)) return FALSE;
  const Dialect dialect = {source.rendered ? ',' : '\n', "", 0}; /* of a sheet, the first column */
  while (record_read(&record, &dialect, &source.input, &line, error)) {
    if (record.count == 0) return TRUE;
    g_autofree char *item = g_strndup(record.fields[0].text, record.fields[0].length);
    if (!check_utf8(item, record.fields[0].length, line, error)) return FALSE;
    g_strv_builder_add(items, item);
  }
  return FALSE;
}

char **predsub_reader_read_lines(PredsubReader *self, const char *path, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_READER(self), NULL);
  g_return_val_if_fail(path != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  g_auto(ReadOptions) options = options_for_caller(self);
  g_autoptr(GStrvBuilder) items = g_strv_builder_new();
  if (read_lines(path, &options, items, error)) return g_strv_builder_end(items);
  blame_file(error, path);
  return NULL;
}

PredsubTable *predsub_reader_read_table(PredsubReader *self, const char *path, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_READER(self), NULL);
  g_return_val_if_fail(path != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  g_auto(ReadOptions) options = options_for_caller(self);
  g_auto(CellTable) cells = {0};
  if (cell_table_read(&cells, path, &options, error)) return g_steal_pointer(&cells.table);
  blame_file(error, path);
  return NULL;
}

char **predsub_reader_read_rows(PredsubReader *self, const char *path, GError **error) {
  g_autoptr(PredsubTable) table = predsub_reader_read_table(self, path, error);
  return table ? released_rows_of_table(table) : NULL;
}

typedef struct {
  const char *path;
  ReadOptions options;
  PredsubArray *pairs;
} PairsJob;

static gboolean read_pairs_file(gpointer data, GError **error) {
  PairsJob *job = data;
  g_auto(Source) source = {0};
  g_auto(Sample) sample = {0};
  Layout layout;
  job->options.weighted = FALSE;
  job->options.keeps_zeros = TRUE;
  if (source_open_text(&source, job->path, &job->options, error)) {
    source.format = format_of(PREDSUB_FORMAT_EDGES);
    if (source_lay_out(&source, &job->options, &sample, &layout, error) &&
        !(job->pairs = read_pairs(&source.input, &sample, &layout, &job->options, error)))
      advise(&source, &sample, &job->options, error);
  }
  return job->pairs || blame_file(error, job->path);
}

PredsubArray *predsub_reader_read_pairs(PredsubReader *self, const char *path, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_READER(self), NULL);
  g_return_val_if_fail(path != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  g_auto(ReadOptions) options = read_options_of(PREDSUB_OPERATION(self));
  PairsJob job = {path, options, NULL};
  worker_call(read_pairs_file, &job, error);
  return job.pairs;
}
