/* A graph whose lists lie in a mapped store. */
#include "graph-private.h"

#include "base/platform.h"
#include "support.h"

#include <string.h>
#include <sys/stat.h>

struct Mapping {
  PsStored stored;
  GBytes *file;
  char *name, *path;
  struct stat seen; /* all zero if the path names no file */
};

void mapping_free(Mapping *mapping) {
  g_bytes_unref(mapping->file);
  g_free(mapping->name);
  g_free(mapping->path);
  g_free(mapping);
}

/* Another file under the same name does no harm, as the mapping keeps the old one. */
static gboolean check_unchanged(const Mapping *mapping, GError **error) {
  const struct stat *seen = &mapping->seen;
  struct stat now;
  return !S_ISREG(seen->st_mode) || stat(mapping->path, &now) != 0 || now.st_dev != seen->st_dev ||
         now.st_ino != seen->st_ino ||
         (now.st_size == seen->st_size && ps_same_modification_time(&now, seen)) ||
         fail(error, PREDSUB_ERROR_DATA,
              "%s: the store was changed while it was open; read it again", mapping->name);
}

gboolean graph_check_unchanged(PredsubGraph *self, GError **error) {
  return !self->mapping || check_unchanged(self->mapping, error);
}

gboolean graph_check_lists(PredsubGraph *self, const PsContext *context, GError **error) {
  if (!graph_check_unchanged(self, error)) return FALSE;
  if (!self->mapping || self->stream) return TRUE;
  PsStored *stored = &self->mapping->stored;
  return check_stored_status(stored, ps_stored_check(context, stored), error);
}

typedef struct {
  EdgeStream base;
  Mapping *mapping;
} StoredStream;

typedef struct {
  PredsubEdgeFunc function;
  gpointer data;
  GError **error;
  gboolean failed;
} Delivery;

static PsStatus deliver(const PsEdges *batch, void *state) {
  Delivery *to = state;
  to->failed = !to->function(batch->ends, batch->weights, batch->count, to->data, to->error);
  return to->failed ? PS_CANCELLED : PS_OK;
}

static gboolean pass(const EdgeStream *stream, const PsContext *context, const char *phase,
                     PredsubEdgeFunc function, gpointer data, GError **error) {
  Mapping *mapping = ((const StoredStream *)stream)->mapping;
  Delivery to = {function, data, error};
  if (!check_unchanged(mapping, error)) return FALSE;
  PsStatus status =
      ps_stored_visit_edges(context, &mapping->stored, NULL, false, phase, deliver, &to);
  return !to.failed && check_stored_status(&mapping->stored, status, error);
}

static void free_stream(EdgeStream *stream) { g_free(stream); }

gboolean graph_take_mapping(PredsubGraph *self, GBytes *file, const char *path, PsGraph lists,
                            const uint32_t *checksums, gboolean streamed, GError **error) {
  Mapping *mapping = self->mapping = g_new0(Mapping, 1);
  gboolean piped = strcmp(path, "-") == 0;
  mapping->file = g_bytes_ref(file);
  mapping->name = g_filename_display_name(piped ? "standard input" : path);
  mapping->path = g_canonicalize_filename(path, NULL);
  if (piped || stat(path, &mapping->seen) != 0) mapping->seen = (struct stat){0};
  mapping->stored.graph = lists;
  mapping->stored.shape =
      self->sides ? shape_of(self) : ps_shape_square(lists.vertices, lists.directed);
  mapping->stored.checksums = checksums;
  mapping->stored.name = mapping->name;
  g_object_set_data(G_OBJECT(self), STORED_KEY, &mapping->stored);
  if (!streamed) {
    graph_take_rows(self, lists);
    return TRUE;
  }
  StoredStream stream = {
      {pass, free_stream, lists.weights != NULL, 0, {ps_graph_entries(&lists) / 2}}, mapping};
  return graph_take_stream(self, g_memdup2(&stream, sizeof stream), lists.directed, error);
}
