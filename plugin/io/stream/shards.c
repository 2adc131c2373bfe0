#include "shards.h"

#include "advice.h"
#include "base/platform.h"
#include "source.h"

static void clear_shard(gpointer shard) { g_free(((Shard *)shard)->path); }

static gboolean add_shard(GArray *shards, const char *path, GError **error) {
  Shard shard = {g_strdup(path)};
  gboolean piped = strcmp(path, "-") == 0,
           found = piped || stat(path, &shard.seen) == 0 || fail_errno(error, NULL);
  g_array_append_val(shards, shard);
  if (found && S_ISDIR(shard.seen.st_mode))
    return fail(error, PREDSUB_ERROR_USAGE, "this is a folder; name its files, as in FOLDER/*");
  if (found && !S_ISREG(shard.seen.st_mode))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--stream reads its input several times, and a pipe can be read only once; save it "
                "to a file, which may be gzipped");
  return found;
}

GArray *shards_list(const char *first, char **others, GError **error) {
  g_autoptr(GArray) shards = g_array_new(FALSE, FALSE, sizeof(Shard));
  g_array_set_clear_func(shards, clear_shard);
  for (const char *path = first; path; path = others ? *others++ : NULL)
    if (!add_shard(shards, path, error)) {
      blame_file(error, path);
      return NULL;
    }
  return g_steal_pointer(&shards);
}

gboolean fail_changed(GError **error) {
  g_clear_error(error);
  return fail(error, PREDSUB_ERROR_DATA,
              "the input changed while it was being streamed; run again when nothing writes to it");
}

static gboolean is_unchanged(const Shard *shard) {
  struct stat now;
  return stat(shard->path, &now) == 0 && now.st_ino == shard->seen.st_ino &&
         now.st_size == shard->seen.st_size && ps_same_change_time(&now, &shard->seen);
}

static gboolean check_streamable(gboolean is_list, GError **error) {
  return is_list || fail(error, PREDSUB_ERROR_USAGE,
                         "--stream is for edge lists and stores, and this file is not one");
}

/* Parses the lines that start in the bytes [begin, end). A file that cannot be read from the
 * middle, such as a compressed one, is parsed whole by the range that holds its middle byte. */
static gboolean read_range(const Shard *shard, gint64 begin, gint64 end, const ReadOptions *options,
                           const ShardPass *pass, GError **error) {
  g_auto(Source) source = {0};
  g_auto(Sample) sample = {0};
  Input *input = &source.input;
  Layout layout;
  if (!source_open(&source, shard->path, options, error)) return FALSE;
  if (source.format && source.format->open)
    return fail(error, PREDSUB_ERROR_USAGE, "a store holds a whole graph; name it alone");
  if (!check_streamable(source_is_table(&source), error) ||
      !source_lay_out(&source, options, &sample, &layout, error) ||
      !check_streamable(layout.format != PREDSUB_FORMAT_MATRIX, error))
    return FALSE;
  if (layout.removals)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the rows add and remove edges, which --stream cannot follow");
  if (layout.format == PREDSUB_FORMAT_BASKETS)
    return fail(error, PREDSUB_ERROR_USAGE, "--stream cannot read baskets; leave it out");
  if (layout_has_members(&layout, options))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--stream cannot form the pairs of events; leave it out, or add --bipartite to "
                "take the events for vertices of their own");
  if (pass->next_file) pass->next_file(pass->data, &sample, &layout);
  if (!input_can_narrow(input)) {
    if (shard->seen.st_size / 2 < begin || shard->seen.st_size / 2 >= end) return TRUE;
  } else if (!input_narrow(input, begin, end, error)) {
    return FALSE;
  }
  RowNotes notes = {&layout, &sample.dialect, .logger = pass->logger};
  return (!pass->logger || row_logger_begin(pass->logger, &layout, options, error)) &&
         (edges_parse(input, &sample, &layout, options, pass->index, pass->logger ? &notes : NULL,
                      pass->sink, pass->data, error) ||
          advise(&source, &sample, options, error));
}

static gboolean ignore_batch(PsEdges *batch, gpointer data, GError **error) { return TRUE; }

/* Replaces an error in a range with one that has the right line number, by parsing the file from
 * its start. If the whole file parses, the range must have begun or ended inside a quoted field. */
static void locate_fault(const Shard *shard, const ReadOptions *options, GError **error) {
  g_auto(VertexIndex) index = {0};
  g_clear_error(error);
  if (vertex_index_init(&index, options->bipartite, error) &&
      read_range(shard, 0, shard->seen.st_size, options, &(ShardPass){&index, ignore_batch}, error))
    fail(error, PREDSUB_ERROR_DATA,
         "a line break inside quotes falls where two ranks part; gzip the file, which one rank "
         "then reads whole");
}

static gboolean read_shard(const Shard *shard, gint64 begin, gint64 end, const ReadOptions *options,
                           const ShardPass *pass, GError **error) {
  g_autoptr(GError) fault = NULL;
  gboolean done = read_range(shard, begin, end, options, pass, &fault);
  if (!is_unchanged(shard)) return fail_changed(error);
  if (g_error_matches(fault, PREDSUB_ERROR, PREDSUB_ERROR_DATA) &&
      end - begin < shard->seen.st_size)
    locate_fault(shard, options, &fault);
  if (!done) g_propagate_error(error, g_steal_pointer(&fault));
  return done;
}

gboolean shards_read(GArray *shards, const ReadOptions *options, const ShardPass *pass,
                     GError **error) {
  const PsPeers *peers = &options->context.peers;
  ReadOptions own = *options;
  gint64 total = 0, count = ps_peers_count(peers);
  for (guint k = 0; k < shards->len; k++) total += g_array_index(shards, Shard, k).seen.st_size;
  gint64 begin = total * peers->index / count, end = total * (peers->index + 1) / count;
  own.partial = shards->len > 1 || count > 1;
  for (guint k = 0; k < shards->len; k++) {
    const Shard *shard = &g_array_index(shards, Shard, k);
    gint64 size = shard->seen.st_size, from = MAX(begin, 0), to = MIN(end, size);
    if (from < to && !read_shard(shard, from, to, &own, pass, error))
      return blame_file(error, shard->path);
    begin -= size;
    end -= size;
  }
  return TRUE;
}
