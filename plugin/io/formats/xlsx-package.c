#include "xlsx-package.h"

#include "pattern.h"

#define ROOT_RELATIONSHIPS "_rels/.rels"

gboolean package_parse(Container *archive, const char *part, XmlHandler handler, gpointer data,
                       GError **error) {
  g_auto(Input) input = {0};
  ByteSource *bytes = container_read(archive, part, error);
  if (bytes && input_open(&input, bytes, NULL, error) && xml_parse(&input, handler, data, error))
    return TRUE;
  if (error && g_error_matches(*error, PREDSUB_ERROR, PREDSUB_ERROR_DATA))
    g_prefix_error(error, "its part %s: ", quoted(part, -1).text);
  return FALSE;
}

static const char *find_matching(const Container *archive, const char *pattern) {
  const char *const *name = container_names(archive);
  while (*name && !pattern_end(pattern, *name, strlen(*name))) name++;
  return *name;
}

#define USUAL_WORKBOOK "\\Axl[/\\\\]workbook\\.xml\\z"

gboolean package_holds_workbook(const Container *archive) {
  return find_matching(archive, USUAL_WORKBOOK) ||
         (container_has(archive, ROOT_RELATIONSHIPS) &&
          find_matching(archive, "(?:\\A|/)workbook[^/]*\\.xml\\z|\\Axl/[^/]*\\.xml\\z") &&
          !container_has(archive, "xl/workbook.bin"));
}

/* A path in the one form that all its spellings share. Case does not count in a package. */
static char *canonical(const char *path, const char *folder) {
  g_autofree char *plain = g_uri_unescape_string(path, NULL),
                  *slashed = g_strdelimit(g_strdup(plain ? plain : path), "\\", '/'),
                  *whole = g_canonicalize_filename(slashed, folder);
  return g_ascii_strdown(whole, -1);
}

typedef struct {
  Package *package;
  GHashTable *members; /* by their canonical paths */
  const char *folder;  /* of the part whose relationships are being read */
} Search;

static const char *find_member(const Search *search, const char *path) {
  g_autofree char *key = canonical(path, search->folder);
  return g_hash_table_lookup(search->members, key);
}

static gboolean open_relationship(gpointer data, const XmlTag *tag, GError **error) {
  enum { MOST_PARTS = 10000 }; /* as many as an archive may have */
  Search *search = data;
  Package *package = search->package;
  Field id = xml_attribute(tag, "Id"), target = xml_attribute(tag, "Target"),
        kind = xml_attribute(tag, "Type");
  if (!id.text || target.length == 0) return TRUE;
  g_autofree char *path = field_dup(target), *type = kind.text ? field_dup(kind) : g_strdup("");
  const char *part = find_member(search, path);
  if (!part)
    return !g_str_has_suffix(type, "/worksheet") ||
           fail(error, PREDSUB_ERROR_DATA, "the archive lacks the sheet %s", quoted(path, -1).text);
  if (g_str_has_suffix(type, "/officeDocument")) package->workbook = part;
  if (g_str_has_suffix(type, "/styles")) package->styles = part;
  if (g_str_has_suffix(type, "/sharedStrings")) package->strings = part;
  if (g_hash_table_size(package->parts) < MOST_PARTS)
    g_hash_table_insert(package->parts, field_dup(id), (gpointer)part);
  return TRUE;
}

gboolean package_open(Package *package, Container *archive, GError **error) {
  /* The usual names stand in for relationships that a careless writer left out. */
  *package =
      (Package){find_matching(archive, USUAL_WORKBOOK), find_matching(archive, "/styles\\.xml\\z"),
                find_matching(archive, "/sharedstrings\\.xml\\z"),
                g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  g_autoptr(GHashTable) members = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (const char *const *name = container_names(archive); *name; name++)
    g_hash_table_insert(members, canonical(*name, "/"), (gpointer)*name);
  Search search = {package, members, "/"};
  const XmlHandler handler = {open_relationship};
  const char *part = find_member(&search, ROOT_RELATIONSHIPS);
  if (part && !package_parse(archive, part, handler, &search, error)) return FALSE;
  if (!package->workbook) return fail(error, PREDSUB_ERROR_DATA, "the archive lacks its workbook");
  g_autofree char *path = canonical(package->workbook, "/"), *folder = g_path_get_dirname(path),
                  *own = g_strconcat("_rels", strrchr(path, '/'), ".rels", NULL);
  search.folder = folder;
  part = find_member(&search, own);
  return part ? package_parse(archive, part, handler, &search, error)
              : fail(error, PREDSUB_ERROR_DATA, "the archive lacks its part %s",
                     quoted(own, -1).text);
}

void package_clear(Package *package) { g_clear_pointer(&package->parts, g_hash_table_unref); }
