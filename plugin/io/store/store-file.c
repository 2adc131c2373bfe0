#include "store-file.h"

#include "graph/checksums.h"
#include "tape.h"

enum { VERSION = 1, ALIGNMENT = 8, WORD = sizeof(guint32) };

typedef struct {
  char mark[8];
  guint32 version, flags;
} Head;

typedef struct {
  guint32 sections, checksum;
  char mark[8];
} Tail;

/* These are written as they lie in memory. */
G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);
G_STATIC_ASSERT(sizeof(Head) == 16 && sizeof(Section) == 48 && sizeof(Tail) == 16);
G_STATIC_ASSERT(PREDSUB_ARRAY_FLOAT64 == 0 && PREDSUB_ARRAY_INT32 == 1 &&
                PREDSUB_ARRAY_BOOLEAN == 2 && PREDSUB_ARRAY_TEXT == 3);
/* Checking the lists reads up to PS_LIST_SLACK bytes past their end. The directory follows them in
 * the file, and has at least two entries, for the targets and the offsets. So those bytes exist. */
G_STATIC_ASSERT(2 * sizeof(Section) >= PS_LIST_SLACK);

const char *const LOG_SECTIONS[LOG_ARRAYS] = {
    [LOG_ENDS] = "row_ends",           [LOG_WEIGHTS] = "row_weights",
    [LOG_TIMES] = "row_times",         [LOG_EVENTS] = "row_events",
    [LOG_LAYERS] = "row_layers",       [LOG_EVENT_NAMES] = "event_names",
    [LOG_LAYER_NAMES] = "layer_names", [LOG_CLOCK] = "clock"};

static guint64 padded(guint64 size) { return size + -size % ALIGNMENT; }

static gsize item_size(guint32 type) {
  return type == STORE_INT64 ? sizeof(int64_t) : array_item_size((PredsubArrayType)type);
}

static guint32 directory_checksum(const Head *head, const Section *sections, guint32 count) {
  return ps_words_checksum((const void *)head, sizeof *head / WORD, 0) +
         ps_words_checksum((const void *)sections, (gint64)(count * sizeof *sections / WORD),
                           sizeof *head / WORD);
}

/* In fuzzing builds every checksum counts as correct, so that mutated files reach the later
 * checks. */
static gboolean matches(guint32 found, guint32 stated) {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
  stated = found;
#endif
  return found == stated;
}

static gboolean check_head(const char *data, gsize size, GError **error) {
  const Head *head = (const void *)data;
  if (size >= sizeof head->mark && memcmp(data, STORE_MARK, sizeof head->mark) != 0)
    return fail_store("its first bytes were changed, as by copying it as text", error);
  if (size >= sizeof *head && head->version > VERSION)
    return fail(error, PREDSUB_ERROR_DATA,
                "the store has format version %u, which is newer than the %d that this release "
                "reads; upgrade PredSub (or else the file is damaged)",
                head->version, VERSION);
  return (size >= sizeof(Head) + sizeof(Tail) && size % ALIGNMENT == 0 &&
          memcmp(data + size - sizeof head->mark, STORE_MARK, sizeof head->mark) == 0) ||
         fail_store("it lacks its closing mark, so it was cut short or added to", error);
}

gboolean store_file_open(StoreFile *file, int fd, const PsContext *context, GError **error) {
  *file = (StoreFile){map_file(fd, error), .context = *context};
  gsize size = 0;
  if (!file->bytes) return FALSE;
  const char *data = g_bytes_get_data(file->bytes, &size);
  if (!check_head(data, size, error)) return FALSE;
  const Head *head = (const void *)data;
  const Tail *tail = (const void *)(data + size - sizeof(Tail));
  gboolean fits = tail->sections <= (size - sizeof(Head) - sizeof(Tail)) / sizeof(Section);
  const Section *sections = (const Section *)tail - (fits ? tail->sections : 0);
  if (!fits || head->version == 0 ||
      !matches(directory_checksum(head, sections, tail->sections), tail->checksum))
    return fail_store("its directory does not match its checksum", error);
  file->flags = head->flags;
  file->sections = sections;
  if (!(file->data = ps_alloc(tail->sections, sizeof(char *)))) return fail_memory(error);
  const char *at = data + sizeof(Head), *end = (const char *)sections;
  for (; file->count < tail->sections; file->count++) {
    const Section *section = &sections[file->count];
    if (section->size > (guint64)(end - at) || section->name[sizeof section->name - 1]) break;
    file->data[file->count] = at;
    at += padded(section->size);
  }
  return (file->count == tail->sections && at == end) ||
         fail_store("its sections do not add up to its size", error);
}

void store_file_clear(StoreFile *file) {
  g_clear_pointer(&file->bytes, g_bytes_unref);
  free((void *)file->data);
}

const Section *store_file_find(const StoreFile *file, const char *name) {
  for (guint32 k = 0; k < file->count; k++)
    if (strcmp(file->sections[k].name, name) == 0) return &file->sections[k];
  return NULL;
}

gboolean section_is_vector(const Section *section, guint32 type, gint64 rows) {
  return section && section->type == type && section->columns == 0 &&
         section->rows == (guint64)rows && section->size % item_size(type) == 0 &&
         section->size / item_size(type) == section->rows;
}

gboolean fail_section(const char *name, GError **error) {
  g_autofree char *fault = g_strdup_printf("its section '%s' is missing or invalid", name);
  return fail_store(fault, error);
}

/* Checks a section, and copies it on the way unless `copy` is NULL. */
static gboolean check_and_copy(const StoreFile *file, const Section *section, guint32 *copy,
                               GError **error) {
  enum { PIECE = 1 << 15 }; /* words, which stay in the cache */
  const guint32 *words = store_file_data(file, section);
  gint64 count = (gint64)(padded(section->size) / WORD);
  guint32 sum = 0;
#pragma omp parallel for num_threads(ps_team(&file->context, count > 4L * PIECE ? 2 : 1)) schedule(static) reduction(+ : sum)
  for (gint64 first = 0; first < count; first += PIECE) {
    sum += ps_words_checksum(words + first, MIN(PIECE, count - first), first);
    if (copy) memcpy(copy + first, words + first, (gsize)MIN(PIECE, count - first) * WORD);
  }
  if (matches(sum, section->checksum)) return TRUE;
  g_autofree char *fault =
      g_strdup_printf("its section '%s' does not match its checksum", section->name);
  return fail_store(fault, error);
}

gboolean store_file_check(const StoreFile *file, const Section *section, GError **error) {
  return check_and_copy(file, section, NULL, error);
}

PredsubArray *store_file_array(const StoreFile *file, const Section *section, const char *name,
                               gboolean copied, GError **error) {
  gsize start = (gsize)((const char *)store_file_data(file, section) -
                        (const char *)g_bytes_get_data(file->bytes, NULL));
  guint32 *copy = copied ? ps_alloc((gint64)padded(section->size) + ALIGNMENT, 1) : NULL;
  if (copied && !copy) {
    fail_memory(error);
    return NULL;
  }
  if (copy) memset((char *)copy + padded(section->size), 0, ALIGNMENT);
  g_autoptr(GBytes) bytes = copied ? g_bytes_new_with_free_func(copy, section->size, free, copy)
                                   : g_bytes_new_from_bytes(file->bytes, start, section->size);
  if (!check_and_copy(file, section, copy, error)) return NULL;
  g_autoptr(GError) fault = NULL;
  PredsubArray *array =
      section->type <= PREDSUB_ARRAY_TEXT && section->rows <= section->size &&
              section->columns <= MIN(G_MAXINT, section->size + PREDSUB_MAX_DIM)
          ? predsub_array_new(name, (PredsubArrayType)section->type, (gint64)section->rows,
                              (int)section->columns, bytes, &fault)
          : NULL;
  if (g_error_matches(fault, PREDSUB_ERROR, PREDSUB_ERROR_MEMORY))
    fail_memory(error);
  else if (!array)
    fail_section(section->name, error);
  return array;
}

static Head head_of(const StoreWriter *writer) {
  Head head = {.version = VERSION, .flags = writer->flags};
  memcpy(head.mark, STORE_MARK, sizeof head.mark);
  return head;
}

StoreWriter store_writer_begin(Output *output, guint32 flags) {
  StoreWriter writer = {output, flags, g_array_new(FALSE, FALSE, sizeof(Section))};
  Head head = head_of(&writer);
  output_bytes(output, &head, sizeof head);
  return writer;
}

void store_writer_clear(StoreWriter *writer) { g_array_unref(writer->sections); }

static void record(StoreWriter *writer, const char *name, Section section) {
  g_strlcpy(section.name, name, sizeof section.name);
  g_array_append_val(writer->sections, section);
}

/* The data are copied through a buffer, which aligns them for the checksum and pads their end with
 * zeros. */
static void add_section(StoreWriter *writer, const char *name, Section section, const char *data) {
  guint32 words[4096];
  for (guint64 at = 0; at < section.size && output_ok(writer->output); at += sizeof words) {
    gsize size = MIN(sizeof words, section.size - at);
    memcpy(words, data + at, size);
    memset((char *)words + size, 0, padded(size) - size);
    section.checksum +=
        ps_words_checksum(words, (gint64)(padded(size) / WORD), (gint64)(at / WORD));
    output_bytes(writer->output, words, padded(size));
  }
  record(writer, name, section);
}

void store_writer_add_array(StoreWriter *writer, const char *name, PredsubArray *array) {
  if (!array) return;
  Section section = {
      "", predsub_array_get_element_type(array), (guint32)predsub_array_get_columns(array),
      (guint64)predsub_array_get_rows(array), g_bytes_get_size(predsub_array_get_bytes(array))};
  add_section(writer, name, section, array_data(array));
}

static Section vector_of(guint32 type, gint64 rows) {
  return (Section){"", type, 0, (guint64)rows, (guint64)rows * item_size(type)};
}

void store_writer_add_vector(StoreWriter *writer, const char *name, guint32 type, const void *data,
                             gint64 rows) {
  add_section(writer, name, vector_of(type, rows), data);
}

/* Each edge has two entries, so the size is a multiple of 8 bytes and needs no padding. */
void store_writer_note_entries(StoreWriter *writer, const char *name, guint32 type, gint64 rows) {
  record(writer, name, vector_of(type, rows));
}

void store_writer_finish(StoreWriter *writer) {
  const Section *sections = (const void *)writer->sections->data;
  Head head = head_of(writer);
  Tail tail = {writer->sections->len, directory_checksum(&head, sections, writer->sections->len)};
  memcpy(tail.mark, STORE_MARK, sizeof tail.mark);
  output_bytes(writer->output, sections, tail.sections * sizeof(Section));
  output_bytes(writer->output, &tail, sizeof tail);
}
