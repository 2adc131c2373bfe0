#include "container.h"

#include "file-source.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  MOST_ENTRIES = 10000, /* bounds the work, as each read of a member walks from the first entry */
  STAGE_SIZE = 1 << 16, /* bytes of the archive that are read at a time */
};

struct Container {
  int fd;
  gint64 size;     /* of the archive itself */
  gint64 stored;   /* of the user's file, which may be the archive compressed */
  gint64 unpacked; /* of all members together */
  gboolean zip;
  PsContext context;
  const char *phase;
  GPtrArray *names;
};

/* One walk through the archive, which stops at a member and then is the source of its bytes. */
typedef struct {
  ByteSource base;
  Container *container;
  struct archive *reader;
  GError *cause; /* the error from reading the file, if that failed */
  gint64 offset;
  int entries;
  char stage[STAGE_SIZE];
} Walk;

static gboolean is_zip(const ByteSource *source) {
  return byte_source_starts(source, "PK\3\4", 4) || byte_source_starts(source, "PK\5\6", 4);
}

gboolean is_container(const ByteSource *source) {
  enum { TAR_MAGIC = 257, TAR_BLOCK = 512 };
  /* A tar header has NUL bytes, unlike a text that happens to have "ustar" in that place. */
  return is_zip(source) ||
         (source->head_length >= TAR_BLOCK && memcmp(source->head + TAR_MAGIC, "ustar", 5) == 0 &&
          memchr(source->head, 0, TAR_BLOCK));
}

static la_ssize_t read_file(struct archive *reader, void *data, const void **buffer) {
  Walk *walk = data;
  const Container *container = walk->container;
  *buffer = walk->stage;
  if (walk->cause || !check_status(ps_progress(&container->context, container->phase,
                                               (double)walk->offset / (double)container->size),
                                   &walk->cause))
    return -1;
  gssize count = pread(container->fd, walk->stage, STAGE_SIZE, walk->offset);
  if (count < 0) fail_errno(&walk->cause, NULL);
  walk->offset += MAX(count, 0);
  return count;
}

static la_int64_t seek_file(struct archive *reader, void *data, la_int64_t offset, int whence) {
  Walk *walk = data;
  gint64 size = walk->container->size, from = whence == SEEK_SET   ? 0
                                              : whence == SEEK_CUR ? walk->offset
                                                                   : size;
  return offset < -from || offset > size - from ? ARCHIVE_FATAL : (walk->offset = from + offset);
}

static gboolean fail_walk(Walk *walk, GError **error) {
  if (walk->cause) {
    g_propagate_error(error, g_steal_pointer(&walk->cause));
    return FALSE;
  }
  const char *detail = archive_error_string(walk->reader);
  return fail(error, PREDSUB_ERROR_DATA,
              "the %s archive cannot be unpacked, and may be truncated or damaged: %s",
              walk->container->zip ? "zip" : "tar", quoted(detail ? detail : "no detail", -1).text);
}

static gssize pull_member(ByteSource *base, char *buffer, gsize size, GError **error) {
  Walk *walk = (Walk *)base;
  la_ssize_t count = archive_read_data(walk->reader, buffer, size);
  if (count < 0) fail_walk(walk, error);
  walk->container->unpacked += MAX(count, 0);
  return count >= 0 && check_expansion(base->stored, walk->container->unpacked, error) ? count : -1;
}

static void clear_walk(ByteSource *base) {
  Walk *walk = (Walk *)base;
  archive_read_free(walk->reader);
  g_clear_error(&walk->cause);
  container_unref(walk->container);
}

static ByteSource *begin_walk(Container *container, GError **error) {
  Walk *walk = g_new0(Walk, 1);
  g_autoptr(ByteSource) base = &walk->base;
  base->pull = pull_member;
  base->clear = clear_walk;
  base->stored = container->stored;
  walk->container = g_rc_box_acquire(container);
  struct archive *reader = walk->reader = archive_read_new();
  if (!reader) {
    fail_memory(error);
    return NULL;
  }
  (container->zip ? archive_read_support_format_zip_seekable
                  : archive_read_support_format_tar)(reader);
  archive_read_set_seek_callback(reader, seek_file);
  return archive_read_open(reader, walk, NULL, read_file, NULL) == ARCHIVE_OK ||
                 fail_walk(walk, error)
             ? g_steal_pointer(&base)
             : NULL;
}

/* Every byte is a character of code page 437, so names that differ stay different. */
static char *decode_name(const char *name) {
  char *decoded = g_utf8_validate(name, -1, NULL)
                      ? NULL
                      : g_convert(name, -1, "UTF-8", "CP437", NULL, NULL, NULL);
  return decoded ? decoded : g_utf8_make_valid(name, -1);
}

/* Reads the next entry's header, and its name as UTF-8. libarchive gives names in the thread's
 * locale, and no name at all if that locale cannot represent it. So the thread uses a UTF-8 locale
 * meanwhile. */
static int next_header(Walk *walk, struct archive_entry **entry, char **name) {
  locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), host = utf8 ? uselocale(utf8) : NULL;
  int status = archive_read_next_header(walk->reader, entry);
  if (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
    const char *given = archive_entry_pathname(*entry);
    *name = given ? decode_name(given + (g_str_has_prefix(given, "./") ? 2 : 0))
                  : g_strdup_printf("unnamed-%d", walk->entries + 1);
  }
  if (utf8) {
    uselocale(host);
    freelocale(utf8);
  }
  return status;
}

/* Moves to the next regular file. At the end it succeeds, and leaves `name` NULL. */
static gboolean next_file(Walk *walk, struct archive_entry **entry, char **name, GError **error) {
  for (;;) {
    int status = next_header(walk, entry, name);
    if (status == ARCHIVE_EOF) return TRUE;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) return fail_walk(walk, error);
    if (++walk->entries > MOST_ENTRIES)
      return fail(error, PREDSUB_ERROR_DATA,
                  "the archive has more than the limit of %s; unpack the one that is wanted",
                  counted(MOST_ENTRIES, "entry", "entries").text);
    if (archive_entry_filetype(*entry) == AE_IFREG && !archive_entry_hardlink(*entry)) return TRUE;
    g_clear_pointer(name, g_free);
  }
}

static void clear_container(gpointer data) {
  Container *container = data;
  close(container->fd);
  g_ptr_array_unref(container->names);
}

void container_unref(Container *container) { g_rc_box_release_full(container, clear_container); }

Container *container_open(ByteSource *source, const PsContext *context, const char *phase,
                          GError **error) {
  int fd = source_as_file(source, error);
  struct stat status = {0};
  if (fd < 0) return NULL;
  fstat(fd, &status);
  g_autoptr(Container) container = g_rc_box_new0(Container);
  *container = (Container){fd,
                           status.st_size,
                           byte_source_stored(source),
                           0,
                           is_zip(source),
                           *context,
                           phase,
                           g_ptr_array_new_null_terminated(1, g_free, TRUE)};
  g_autoptr(ByteSource) walk = begin_walk(container, error);
  while (walk) {
    struct archive_entry *entry = NULL;
    g_autofree char *name = NULL;
    if (!next_file((Walk *)walk, &entry, &name, error)) break;
    if (!name) return g_steal_pointer(&container);
    g_ptr_array_add(container->names, g_steal_pointer(&name));
  }
  return NULL;
}

const char *const *container_names(const Container *container) {
  return (const char *const *)container->names->pdata;
}

gboolean container_has(const Container *container, const char *name) {
  return g_strv_contains(container_names(container), name);
}

gint64 container_stored(const Container *container) { return container->stored; }

static gboolean check_member(const Container *container, struct archive_entry *entry,
                             GError **error) {
  return archive_entry_is_encrypted(entry)
             ? fail(error, PREDSUB_ERROR_DATA, "the archive has a password; unpack it first")
             : check_expansion(container->stored, archive_entry_size(entry), error);
}

gboolean container_read_next(ByteSource *member, const char *name, GError **error) {
  Walk *walk = (Walk *)member;
  memset(member->head, 0, sizeof member->head);
  member->head_length = member->head_used = 0;
  member->peeked = member->ended = FALSE;
  for (;;) {
    struct archive_entry *entry = NULL;
    g_autofree char *found = NULL;
    if (!next_file(walk, &entry, &found, error)) return FALSE;
    if (!found)
      return fail(error, PREDSUB_ERROR_DATA, "the archive lacks its part %s",
                  quoted(name, -1).text);
    if (strcmp(found, name) == 0) return check_member(walk->container, entry, error);
  }
}

ByteSource *container_read(Container *container, const char *name, GError **error) {
  g_autoptr(ByteSource) walk = begin_walk(container, error);
  return walk && container_read_next(walk, name, error) ? g_steal_pointer(&walk) : NULL;
}
