/* libFuzzer's entry to the parsers that we wrote. The first three bytes choose a parser and
 * options. */
#include "declare.h"
#include "predsub.h"

#include <archive.h>
#include <archive_entry.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* After the formats, by their numbers, come these. */
enum { MODEL = PREDSUB_FORMAT_BASKETS + 1, PARTS, ATTRIBUTES, PARSERS };

/* Mutations seldom survive a zip's checksums. So members are given as a name, a newline and the
 * content, with "====" between them, and are packed here. */
static void pack_parts(int fd, const char *at, const char *end) {
  struct archive *zip = archive_write_new();
  archive_write_set_format_zip(zip);
  archive_write_zip_set_compression_store(zip);
  archive_write_open_fd(zip, fd);
  for (const char *newline = NULL; at < end && (newline = memchr(at, '\n', (gsize)(end - at)));) {
    const char *next = memmem(newline, (gsize)(end - newline), "====", 4),
               *stop = next ? next : end;
    g_autofree char *name = g_strdup_printf("%.*s", (int)(newline - at), at);
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, *name ? name : "x");
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, stop - newline - 1);
    if (archive_write_header(zip, entry) == ARCHIVE_OK)
      archive_write_data(zip, newline + 1, (gsize)(stop - newline - 1));
    archive_entry_free(entry);
    at = next ? next + 4 : end;
  }
  archive_write_free(zip);
}

static void run_reader(const char *path, int format, int flags, int more, int kept) {
  static const char *const units[] = {NULL, "auto", "event", "day"}, *const periods[] = {NULL, "2",
                                                                                         "week",
                                                                                         "month"};
  g_autoptr(PredsubReader) reader = predsub_reader_new();
  g_autoptr(GError) error = NULL;
  g_object_set(reader, "format", format, "threads", 1, "weighted", flags & 1, "directed",
               flags >> 1 & 1, "layer", flags & 4 ? "1" : NULL, "window",
               flags & 8 ? "2..2020-01" : NULL, "columns", flags & 16 ? "b,1" : NULL, "labels",
               flags & 32 ? path : NULL, "header", (flags >> 6) % 3, "bipartite", more & 1,
               "numeric-names", more >> 1 & 1, "names", more & 4 ? "label" : NULL, "missing",
               more & 8 ? "NA,0" : NULL, "stream", more >> 4 & 1, "times", more >> 5, NULL);
  g_object_set(reader, "unit", units[kept & 3], "every", periods[kept >> 2 & 3], "split",
               kept >> 4 & 1, NULL);
  g_autoptr(PredsubGraph) graph = predsub_reader_read(reader, path, NULL, &error);
  if (!graph == !error || (error && !g_utf8_validate(error->message, -1, NULL))) abort();
  /* Listing trusts a graph's lists, so it shows what the checks of a store have let through. */
  g_autoptr(PredsubArray) edges =
      graph && format == PREDSUB_FORMAT_PSG ? predsub_graph_list_edges(graph, NULL, NULL) : NULL;
}

/* An operation that only reads its --attributes, for a graph of three vertices without edges. */
static gboolean read_attributes(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubArray) edges = predsub_array_new_blank("edges", PREDSUB_ARRAY_INT32, 0, 2, NULL);
  g_autoptr(PredsubGraph) graph = predsub_graph_new(3, edges, NULL, NULL, FALSE, NULL);
  g_autoptr(PredsubTable) table = predsub_operation_read_attributes(self, graph, result, error);
  return table != NULL;
}

static void declare_attributes(gpointer klass, gpointer unused) {
  ((PredsubOperationClass *)klass)->name = "attributes";
  ((PredsubOperationClass *)klass)->compute = read_attributes;
  add_table_file(klass, "attributes", "The file to read");
}

static void run_attributes(const char *path) {
  static GType type;
  if (!type)
    type = g_type_register_static_simple(PREDSUB_TYPE_OPERATION, "FuzzAttributes",
                                         sizeof(PredsubOperationClass), declare_attributes,
                                         sizeof(PredsubOperation), NULL, 0);
  g_autoptr(PredsubOperation) operation = g_object_new(type, "attributes", path, NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(PredsubResult) result = predsub_operation_run(operation, NULL, &error);
  if (!result == !error) abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  enum { CHOICES = 4 };
  if (size < CHOICES) return 0;
  const uint8_t *content = data + CHOICES;
  size -= CHOICES;
  int parser = data[0] % PARSERS;
  int fd = memfd_create("input", 0);
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
  guint32 checksum = (guint32)crc32_z(0, content, size); /* so that a model gets past it */
  if (parser == PARTS)
    pack_parts(fd, (const char *)content, (const char *)content + size);
  else if (write(fd, content, size) < 0 ||
           (parser == MODEL && write(fd, &checksum, sizeof checksum) < 0))
    abort();
  if (parser == MODEL) {
    g_autoptr(PredsubModel) model = predsub_model_load(path, NULL);
  } else if (parser == ATTRIBUTES) {
    run_attributes(path);
  } else {
    run_reader(path, parser == PARTS ? PREDSUB_FORMAT_AUTO : parser, data[1], data[2], data[3]);
  }
  close(fd);
  return 0;
}
