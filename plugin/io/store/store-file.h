/* A store as a list of sections with checksums. docs/store.md defines the file. */
#pragma once

#include "output.h"
#include "row-log.h"
#include "support.h"

#define STORE_MARK "\x89PSG\r\n\x1a\n"

/* The flags in the head. */
enum {
  STORE_DIRECTED = 1,
  STORE_MEMBERS = 2,         /* see RowLog */
  STORE_WEIGHTS_IGNORED = 4, /* the input had weights, and --weighted was not given */
  STORE_NAMES_CHOSEN = 8,    /* by --names */
};

/* The type of a section is a PredsubArrayType, or this. */
enum { STORE_INT64 = 4 };

/* An entry of the directory, as it lies in the file. */
typedef struct {
  char name[16]; /* filled up with NUL bytes, of which there is at least one */
  guint32 type, columns;
  guint64 rows, size;
  guint32 checksum, unused;
} Section;

/* The section of each array of a RowLog. */
extern const char *const LOG_SECTIONS[LOG_ARRAYS];

typedef struct {
  GBytes *bytes;
  guint32 flags, count;
  const Section *sections;
  const char **data; /* of each section */
  PsContext context;
} StoreFile;

/* Maps a file, and checks its head and its directory. Clear `file` in any case. */
gboolean store_file_open(StoreFile *file, int fd, const PsContext *context, GError **error);
void store_file_clear(StoreFile *file);

/* The first section of that name, or NULL. */
const Section *store_file_find(const StoreFile *file, const char *name);

static inline const void *store_file_data(const StoreFile *file, const Section *section) {
  return file->data[section - file->sections];
}

/* Whether a section is there, and is a vector of `rows` numbers of that type. */
gboolean section_is_vector(const Section *section, guint32 type, gint64 rows);

/* Fails unless a section matches its checksum. */
gboolean store_file_check(const StoreFile *file, const Section *section, GError **error);

/* Checks a section, and returns it as an array called `name`. With `copied`, the array has its own
 * copy of the data, followed by 8 readable bytes. */
PredsubArray *store_file_array(const StoreFile *file, const Section *section, const char *name,
                               gboolean copied, GError **error);

/* Says that a section is missing, or is not what it must be. Returns FALSE. */
gboolean fail_section(const char *name, GError **error);

typedef struct {
  Output *output;
  guint32 flags;
  GArray *sections;
} StoreWriter;

/* Writes the head. Clear the writer afterwards. */
StoreWriter store_writer_begin(Output *output, guint32 flags);
void store_writer_clear(StoreWriter *writer);

/* Each writes a section. `array` may be NULL, for none. */
void store_writer_add_array(StoreWriter *writer, const char *name, PredsubArray *array);
void store_writer_add_vector(StoreWriter *writer, const char *name, guint32 type, const void *data,
                             gint64 rows);

/* Adds to the directory a section of adjacency entries that the caller has just written. The
 * section has no checksum, because each list has its own. */
void store_writer_note_entries(StoreWriter *writer, const char *name, guint32 type, gint64 rows);

/* Writes the directory and the tail. */
void store_writer_finish(StoreWriter *writer);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StoreFile, store_file_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StoreWriter, store_writer_clear)
