#include "members.h"

#include "format.h"
#include "pattern.h"

/* How likely a member is to be the file that is wanted, from least to most. CLUTTER is what
 * operating systems and editors leave behind. DOCUMENT is a README, a picture, a script and the
 * like. */
typedef enum { CLUTTER, DOCUMENT, DATA, WANTED } Rank;

static const char *base_name(const char *path) {
  const char *slash = strrchr(path, '/'), *backslash = strrchr(slash ? slash : path, '\\');
  return backslash ? backslash + 1 : slash ? slash + 1 : path;
}

static gboolean has_graph_extension(const char *name) {
  for (const Format *const *format = FORMATS; *format; format++) {
    g_auto(GStrv) extensions =
        g_strsplit((*format)->extensions ? (*format)->extensions : "", " ", -1);
    for (char **extension = extensions; *extension; extension++)
      if (**extension && has_extension(name, *extension)) return TRUE;
  }
  return FALSE;
}

static gboolean matches(const char *pattern, const char *name) {
  return pattern_end(pattern, name, strlen(name)) != NULL;
}

static Rank rank_of(const char *path, const ReadOptions *options) {
  g_autofree char *name = g_ascii_strdown(base_name(path), -1);
  if (*name == '.' || strstr(path, "__MACOSX/") ||
      matches("^(thumbs\\.db|desktop\\.ini|~\\$.*)$", name))
    return CLUTTER;
  /* KONECT's meta.* and ent.* describe its out.*, and SuiteSparse keeps coordinates beside a
   * matrix. */
  if (matches("^(read.?me|licen[sc]e|copying|citing|citation|changelog|meta|ent)(\\.|$)|\\.(md|"
              "html?|pdf|png|jpe?g|svg|docx?|rtf|bib|py|r|m|sh|ipynb)$|_coord\\.mtx$",
              name))
    return DOCUMENT;
  gboolean fits =
      options->wants_vertices
          ? is_named_for_vertices(name)
          : has_graph_extension(name) || g_str_has_prefix(name, "out.") || is_named_for_edges(name);
  return fits ? WANTED : DATA;
}

gboolean holds_only(const Container *archive, const char *extension, const ReadOptions *options) {
  for (const char *const *name = container_names(archive); *name; name++)
    if (!g_str_has_suffix(*name, extension) && rank_of(*name, options) >= DATA) return FALSE;
  return TRUE;
}

/* Whether a member matches `wish`, the value of --member. With `leniency` 0 the whole path must
 * match. With 1 its folders are ignored, and with 2 its extensions too. */
static gboolean is_meant(const char *path, const char *wish, int leniency) {
  const char *name = leniency == 0 ? path : base_name(path);
  return leniency < 2 ? strcmp(name, wish) == 0
                      : g_str_has_prefix(name, wish) && name[strlen(wish)] == '.';
}

/* The member that matches `wish` most strictly. NULL if none matches, or several match equally. */
static const char *find_asked(const char *const *names, const char *wish) {
  for (int leniency = 0; leniency < 3; leniency++) {
    const char *found = NULL;
    int count = 0;
    for (const char *const *name = names; *name; name++)
      if (is_meant(*name, wish, leniency) && count++ == 0) found = *name;
    if (count > 0) return count == 1 ? found : NULL;
  }
  return NULL;
}

/* The members that an error offers. */
static GPtrArray *list_choices(const char *const *names, Rank least, const ReadOptions *options) {
  GPtrArray *choices = g_ptr_array_new();
  for (; *names; names++)
    if (rank_of(*names, options) >= least) g_ptr_array_add(choices, (gpointer)*names);
  return choices;
}

/* Whether the choices also go by their numbers. An archive does not say which encoding its names
 * have, so any but plain ones may be garbled. */
static gboolean are_numbered(GPtrArray *choices) {
  for (guint k = 0; k < choices->len; k++)
    if (!g_str_is_ascii(choices->pdata[k])) return TRUE;
  return FALSE;
}

static void fail_choice(GPtrArray *choices, const char *wish, GError **error) {
  g_autofree char *list = listed_choices(choices);
  if (choices->len == 0)
    fail(error, PREDSUB_ERROR_DATA, "the archive holds no files");
  else
    fail(error, PREDSUB_ERROR_DATA, "the archive has %s%s%s; choose one with --member%s",
         wish ? "no single member of that name, but " : "",
         choices->len > 1 && !wish ? "several files: " : "", list,
         are_numbered(choices) ? ", by its name or its number, as in --member 1" : "");
}

const char *choose_member(const Container *archive, const ReadOptions *options, GError **error) {
  const char *const *names = container_names(archive);
  /* The flag is for the outermost archive that has a choice. */
  const char *wish = options->member && !options->reading->member_chosen ? options->member : NULL,
             *asked = wish ? find_asked(names, wish) : NULL, *likeliest = NULL;
  Rank best = DOCUMENT;
  int count = 0;
  for (const char *const *name = names; *name; name++) {
    Rank rank = rank_of(*name, options);
    if (rank < best) continue;
    count = rank > best ? 1 : count + 1;
    best = rank;
    likeliest = *name;
  }
  g_autoptr(GPtrArray) choices = list_choices(names, MIN(best, DATA), options);
  guint64 number = 0;
  if (wish && !asked && are_numbered(choices) &&
      g_ascii_string_to_unsigned(wish, 10, 1, choices->len, &number, NULL))
    asked = choices->pdata[number - 1];
  options->reading->member_chosen |= asked != NULL;
  /* If --member matched nothing here, it may be meant for an archive or MATLAB file inside. */
  if (asked || (count == 1 && (!wish || matches("\\.(mat|npz|zip|tar|tgz)(\\.|$)", likeliest))))
    return asked ? asked : likeliest;
  fail_choice(choices, wish, error);
  return NULL;
}
