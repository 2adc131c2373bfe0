/* The model file, which docs/models.md defines. */
#include "predsub-model-file.h"

#include "array-private.h"
#include "compression.h"
#include "input.h"
#include "model-private.h"
#include "output.h"
#include "support.h"

#include <sys/stat.h>
#include <zlib.h>

/* The file is little-endian, and stores the type of a section as its PredsubArrayType. */
G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);
G_STATIC_ASSERT(PREDSUB_ARRAY_FLOAT64 == 0 && PREDSUB_ARRAY_INT32 == 1 &&
                PREDSUB_ARRAY_BOOLEAN == 2 && PREDSUB_ARRAY_TEXT == 3);

/* A model gets the lowest version that holds it, so that older releases open what they can. */
enum { PLAIN_VERSION = 1, TWO_MODE_VERSION = 2, KIND_VERSION = 3, VERSION = 4 };

/* Sections are padded to this, so that doubles can be used where they lie in the loaded file. */
enum { ALIGNMENT = 8 };

typedef struct {
  char magic[8];
  guint32 version;
  guint32 sections;
} FileHead;

typedef struct {
  char name[16]; /* filled up with NUL bytes, of which there is at least one */
  guint32 type;
  guint32 columns;
  guint64 rows;
  guint64 size;
} SectionHead;

/* Both are written as they lie in memory. */
G_STATIC_ASSERT(sizeof(FileHead) == 16 && sizeof(SectionHead) == 40);

static gsize padding(gsize size) { return -size % ALIGNMENT; }

/* Writes floats as doubles, some at a time, so that their array need not be widened. */
static void write_floats(Output *output, const float *floats, gsize count) {
  enum { AT_ONCE = 4096 };
  double doubles[AT_ONCE];
  for (gsize first = 0; first < count; first += AT_ONCE) {
    gsize some = MIN(AT_ONCE, count - first);
    for (gsize k = 0; k < some; k++) doubles[k] = floats[first + k];
    output_bytes(output, doubles, some * sizeof(double));
  }
}

static void write_section(Output *output, const char *name, PredsubArray *array) {
  g_autoptr(GBytes) floats = array_ref_floats(array);
  gsize size =
      floats ? 2 * g_bytes_get_size(floats) : g_bytes_get_size(predsub_array_get_bytes(array));
  SectionHead head = {"", predsub_array_get_element_type(array),
                      (guint32)predsub_array_get_columns(array),
                      (guint64)predsub_array_get_rows(array), size};
  g_strlcpy(head.name, name, sizeof head.name);
  output_bytes(output, &head, sizeof head);
  if (floats)
    write_floats(output, g_bytes_get_data(floats, NULL), size / sizeof(double));
  else
    output_bytes(output, array_data(array), size);
  output_bytes(output, (char[ALIGNMENT]){0}, padding(size));
}

static guint32 version_of(PredsubModel *model) {
  if (array_list_find(model->arrays, "attribute_axes") ||
      array_list_find(model->arrays, "rotation"))
    return VERSION;
  if (array_list_find(model->arrays, "kind")) return KIND_VERSION;
  return predsub_graph_get_sides(model->graph) ? TWO_MODE_VERSION : PLAIN_VERSION;
}

gboolean predsub_model_save(PredsubModel *self, const char *path, GCancellable *cancellable,
                            GError **error) {
  g_return_val_if_fail(PREDSUB_IS_MODEL(self), FALSE);
  g_return_val_if_fail(path != NULL, FALSE);
  g_return_val_if_fail(cancellable == NULL || G_IS_CANCELLABLE(cancellable), FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  g_autoptr(PredsubArray) weights = NULL;
  g_autoptr(PredsubArray) edges = predsub_graph_list_edges(self->graph, &weights, error);
  g_autoptr(Output) output = edges ? output_open(path, cancellable, error) : NULL;
  if (!output) return FALSE;
  PredsubArray *sides = predsub_graph_get_sides(self->graph);
  FileHead head = {.version = version_of(self),
                   .sections = self->arrays->len + 2 + (weights != NULL) + (sides != NULL)};
  memcpy(head.magic, MODEL_MAGIC, sizeof head.magic);
  output_checksum_begin(output);
  output_bytes(output, &head, sizeof head);
  write_section(output, "name", predsub_graph_get_names(self->graph));
  write_section(output, "edges", edges);
  if (weights) write_section(output, "weight", weights);
  if (sides) write_section(output, "side", sides);
  for (guint k = 0; k < self->arrays->len; k++)
    write_section(output, predsub_array_get_name(self->arrays->pdata[k]), self->arrays->pdata[k]);
  guint32 checksum = output_checksum(output);
  output_bytes(output, &checksum, sizeof checksum);
  return output_commit(output, error);
}

/* The file's content, with its first bytes at hand. */
static ByteSource *open_content(const char *path, GError **error) {
  g_autoptr(ByteSource) source = file_source_open(path, NULL, NULL, error);
  if (!source || !byte_source_peek(source, error)) return NULL;
  if (is_compressed(source) && !byte_source_peek(source = decompress(source), error)) return NULL;
  return g_steal_pointer(&source);
}

static gboolean starts_as_model(const ByteSource *source) {
  return byte_source_starts(source, MODEL_MAGIC, strlen(MODEL_MAGIC));
}

gboolean predsub_model_probe(const char *path) {
  g_return_val_if_fail(path != NULL, FALSE);
  struct stat status;
  if (g_str_equal(path, "-") || g_str_has_suffix(path, ".model") ||
      (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)))
    return TRUE;
  g_autoptr(ByteSource) source = open_content(path, NULL);
  return source && starts_as_model(source);
}

/* The file's bytes, or its first few if they are not a model's. */
static GBytes *read_whole(const char *path, GError **error) {
  g_autoptr(ByteSource) source = open_content(path, error);
  if (!source) return NULL;
  return starts_as_model(source) ? byte_source_read_all(source, error)
                                 : g_bytes_new(source->head, source->head_length);
}

static gboolean check_file(const guint8 *data, gsize size, FileHead *head, GError **error) {
  guint32 checksum = 0;
  if (size < sizeof head->magic || memcmp(data, MODEL_MAGIC, sizeof head->magic) != 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "this is not a PredSub model; predsub embed GRAPH --save FILE makes one");
  if (size < sizeof *head + sizeof checksum)
    return fail(error, PREDSUB_ERROR_DATA, "the model is damaged: it is truncated");
  memcpy(head, data, sizeof *head);
  memcpy(&checksum, data + size - sizeof checksum, sizeof checksum);
  gboolean intact = crc32_z(0, data, size - sizeof checksum) == checksum;
  if (head->version > VERSION)
    return fail(error, PREDSUB_ERROR_DATA,
                "the model has format version %u, which is newer than the %d that this release "
                "reads; upgrade PredSub%s",
                head->version, VERSION, intact ? "" : " (or else the file is damaged)");
  return (intact && head->version > 0) ||
         fail(error, PREDSUB_ERROR_DATA,
              "the model is damaged: its checksum does not match, so it was truncated or changed; "
              "copy it again, or refit it");
}

static gboolean read_sections(GBytes *file, GPtrArray *arrays, GError **error) {
  enum { MOST_SECTIONS = 64 };
  gsize size = 0, at = sizeof(FileHead);
  const guint8 *data = g_bytes_get_data(file, &size);
  FileHead head = {0};
  if (!check_file(data, size, &head, error)) return FALSE;
  size -= sizeof(guint32);
  for (guint32 k = 0; k < MIN(head.sections, MOST_SECTIONS) && at + sizeof(SectionHead) <= size;
       k++) {
    SectionHead section;
    memcpy(&section, data + at, sizeof section);
    at += sizeof section;
    if (section.size > size - at || section.name[sizeof section.name - 1] ||
        !g_str_is_ascii(section.name))
      break;
    g_autoptr(GBytes) bytes = g_bytes_new_from_bytes(file, at, section.size);
    g_autoptr(PredsubArray) array =
        predsub_array_new(section.name, (PredsubArrayType)section.type, (gint64)section.rows,
                          (int)section.columns, bytes, NULL);
    if (!array) break;
    array_list_put(arrays, array);
    at += section.size + padding(section.size);
  }
  return (arrays->len == head.sections && at == size && array_list_find(arrays, "name") &&
          array_list_find(arrays, "edges")) ||
         fail(error, PREDSUB_ERROR_DATA, "the model is damaged: its sections do not add up");
}

static PredsubModel *load(const char *path, GError **error) {
  g_autoptr(GBytes) file = read_whole(path, error);
  g_autoptr(GPtrArray) arrays = array_list_new();
  if (!file || !read_sections(file, arrays, error)) return NULL;
  PredsubArray *names = array_list_find(arrays, "name"), *edges = array_list_find(arrays, "edges"),
               *weights = array_list_find(arrays, "weight"),
               *sides = array_list_find(arrays, "side");
  gboolean directed = array_list_find(arrays, "y") != NULL;
  g_autoptr(PredsubGraph) graph =
      sides ? predsub_graph_new_bipartite(sides, edges, weights, names, error)
            : predsub_graph_new(predsub_array_get_rows(names), edges, weights, names, directed,
                                error);
  PredsubArray *of_graph[] = {names, edges, weights, sides}; /* the rest are the model's own */
  for (gsize k = 0; k < G_N_ELEMENTS(of_graph); k++) g_ptr_array_remove(arrays, of_graph[k]);
  return graph ? predsub_model_new(graph, arrays, error) : NULL;
}

PredsubModel *predsub_model_load(const char *path, GError **error) {
  g_return_val_if_fail(path != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  PredsubModel *model = load(path, error);
  if (model) return model;
  /* Sections of the wrong shape are a fault of the file, not of the caller. */
  if (error && g_error_matches(*error, PREDSUB_ERROR, PREDSUB_ERROR_USAGE))
    (*error)->code = PREDSUB_ERROR_DATA;
  blame_file(error, path);
  return NULL;
}
