#include "first-pass.h"

#include "notice.h"
#include <math.h>

typedef struct {
  GArray *stretches;
  const VertexIndex *index;
  gboolean may_copy; /* until the first rows have been seen */
  Spool **copy;
  const ReadOptions *options;
  FirstRow *first;
} Pass;

static void begin_file(gpointer data, const Sample *sample, const Layout *layout) {
  Pass *pass = data;
  if (pass->stretches->len == 0) *pass->first = first_row_of(sample, layout, pass->options);
  g_array_append_vals(pass->stretches, &(Stretch){0}, 1);
}

static gboolean take_batch(PsEdges *batch, gpointer data, GError **error) {
  Pass *pass = data;
  Stretch *stretch = &g_array_index(pass->stretches, Stretch, pass->stretches->len - 1);
  if (batch->count == 0) return TRUE;
  stretch_extend(stretch, batch);
  if (pass->may_copy && (stretch->unsorted || vertex_index_texts(pass->index) > 0) &&
      !(*pass->copy = spool_new(batch->weighted, error)))
    return FALSE;
  pass->may_copy = FALSE;
  return !*pass->copy || spool_put(*pass->copy, spool_buckets(*pass->copy), batch, error);
}

/* Broadcasts bytes from peer `from`, on which they are `own` and have the length `size`. Every
 * peer gets a copy, which it must free, and its length in `size`. */
static void *receive(const PsPeers *peers, int from, const void *own, int64_t *size,
                     GError **error) {
  *size = ps_peers_number(peers, from, *size);
  void *bytes = ps_alloc(*size + 1, 1);
  if (!bytes) fail_memory(error);
  if (bytes && from == peers->index && *size > 0) memcpy(bytes, own, (gsize)*size);
  if (bytes) ps_peers_share(peers, from, bytes, *size);
  return bytes;
}

/* Adds the vertices of peer `from` to every peer's index: the bitmap of its numbers, and its
 * other names. `own_length` is the length of this peer's names before any were added. */
static gboolean share_names(const PsPeers *peers, int from, VertexIndex *index, int64_t own_length,
                            GError **error) {
  int64_t size = (index->most / 64 + 1) * (int64_t)sizeof(uint64_t), length = own_length;
  auto_free uint64_t *words = receive(peers, from, index->present, &size, error);
  auto_free char *texts =
      words ? receive(peers, from, index->texts.list.text, &length, error) : NULL;
  if (!texts) return FALSE;
  for (gsize word = 0; word < (gsize)size / sizeof(uint64_t); word++)
    if (words[word]) index->present[word] |= words[word];
  index->most = (int32_t)ps_max(index->most, ps_peers_number(peers, from, index->most));
  for (const char *name = texts; name < texts + length; name += strlen(name) + 1)
    if (name_table_add(&index->texts, field_of(name), 0, error) < 0) return FALSE;
  return TRUE;
}

static gboolean share_stretches(const PsPeers *peers, int from, GArray *own, GArray *all,
                                GError **error) {
  int64_t size = own->len * (int64_t)sizeof(Stretch);
  auto_free Stretch *stretches = receive(peers, from, own->data, &size, error);
  if (stretches) g_array_append_vals(all, stretches, (guint)((gsize)size / sizeof(Stretch)));
  return stretches != NULL;
}

/* Different files and peers often give the same notice. Each is kept only once. */
static gboolean share_notices(const PsPeers *peers, int from, GPtrArray *own, GPtrArray *all,
                              GError **error) {
  g_autoptr(GString) joined = g_string_new(NULL);
  for (guint k = 0; k < own->len; k++)
    g_string_append_len(joined, own->pdata[k], (gssize)notice_size(own->pdata[k]));
  int64_t size = (int64_t)joined->len;
  auto_free char *notices = receive(peers, from, joined->str, &size, error);
  for (const char *notice = notices; notices && notice < notices + size;
       notice += notice_size(notice))
    if (!g_ptr_array_find_with_equal_func(all, notice, g_str_equal, NULL))
      g_ptr_array_add(all, notice_copy(notice));
  return notices != NULL;
}

static void join_ranges(TimeRange *all, TimeRange own) {
  *all = (TimeRange){fmin(all->earliest, own.earliest), fmax(all->latest, own.latest)};
}

static void share_tallies(const PsPeers *peers, RowTally *tally) {
  const RowTally own = *tally;
  for (int from = 0; from < ps_peers_count(peers); from++) {
    RowTally other = own;
    ps_peers_share(peers, from, &other, sizeof other);
    if (from == peers->index) continue;
    tally->rows += other.rows;
    tally->kept += other.kept;
    tally->missing += other.missing;
    tally->unplaced += other.unplaced;
    tally->zeros += other.zeros;
    tally->loops += other.loops;
    tally->two_mode += other.two_mode;
    tally->dated |= other.dated;
    join_ranges(&tally->all_times, other.all_times);
    join_ranges(&tally->kept_times, other.kept_times);
  }
}

gboolean first_pass(GArray *shards, const ReadOptions *options, VertexIndex *index,
                    GArray *stretches, Spool **copy, FirstRow *first, GError **error) {
  const PsPeers *peers = &options->context.peers;
  g_autoptr(GArray) own_stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
  g_autoptr(GPtrArray) own_notices = g_ptr_array_new_with_free_func(g_free);
  ReadOptions own = *options;
  own.notices = own_notices;
  Pass pass = {own_stretches, index, ps_peers_count(peers) == 1, copy, options, first};
  if (!shards_read(shards, &own, &(ShardPass){index, take_batch, begin_file, &pass}, error))
    return FALSE;
  share_tallies(peers, &options->reading->tally);
  for (VertexIndex *side = index; side && peers->count > 1; side = side->right) {
    int64_t own_length = side->texts.list.length;
    for (int from = 0; from < peers->count; from++)
      if (!share_names(peers, from, side, own_length, error)) return FALSE;
  }
  for (int from = 0; from < ps_peers_count(peers); from++)
    if (!share_stretches(peers, from, own_stretches, stretches, error) ||
        !share_notices(peers, from, own_notices, options->notices, error))
      return FALSE;
  return TRUE;
}
