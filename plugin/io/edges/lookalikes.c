#include "lookalikes.h"

#include "name-order.h"
#include "name-table.h"
#include "number.h"

/* Sets `out` to a form of the name that all its lookalikes share. */
static void normalise(const char *name, GString *out) {
  name_fold(name, out);
  if (strstr(out->str, "e+") && number_like(out->str))
    g_string_assign(out, rounded(g_ascii_strtod(out->str, NULL), 15).text); /* R writes 1e+05 */
  const char *point = strrchr(out->str, '.');
  if (point && !point[1 + strspn(point + 1, "0")])
    g_string_truncate(out, (gsize)(point - out->str));
}

static const char *name_at(PredsubArray *names, const int32_t *rows, gint64 k) {
  return predsub_array_get_text(names, rows ? rows[k] : k);
}

/* The name among the first `count`, which are in the order of names, that is this one; or NULL. */
static const char *find_name(PredsubArray *names, const int32_t *rows, gint64 count,
                             const char *name) {
  for (gint64 low = 0, high = count; low < high;) {
    gint64 middle = (low + high) / 2;
    int order = name_compare(name_at(names, rows, middle), name);
    if (order == 0) return name_at(names, rows, middle);
    if (order < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return NULL;
}

void note_lookalikes(PredsubArray *names, const int32_t *rows, gint64 count, const char *things,
                     const ReadOptions *options) {
  enum { MOST_CHECKED = 1000000 }; /* bounds the time and memory spent on a notice */
  g_auto(NameTable) seen = {0};
  g_autoptr(GPtrArray) spellings = g_ptr_array_new();
  g_autoptr(GString) key = g_string_new(NULL);
  const char *one = NULL, *other = NULL;
  gint64 twins = 0;
  gboolean numbers = FALSE;
  /* Names that are plain numbers come first, and have one spelling each. So the loop runs
   * backwards, and stops at the first of them. */
  for (gint64 k = count - 1; k >= 0 && spellings->len < MOST_CHECKED; k--) {
    const char *name = name_at(names, rows, k), *twin = NULL;
    if (name_is_number(name, strlen(name))) break;
    normalise(name, key);
    int32_t entry = name_table_add(&seen, (Field){key->str, key->len}, 0, NULL);
    if (entry < 0) break;
    if ((guint)entry < spellings->len)
      twin = spellings->pdata[entry];
    else
      g_ptr_array_add(spellings, (gpointer)name);
    if (!twin && name_is_number(key->str, key->len)) twin = find_name(names, rows, k, key->str);
    numbers |= twin && number_like(name);
    if (twin && twins++ == 0) {
      one = name;
      other = twin;
    }
  }
  if (twins > 0)
    read_notice(options,
                "%s from another only in case, spacing or the like, as %s does from %s; they are "
                "kept as different %s%s",
                counted(twins, "name differs", "names differ").text, quoted(one, -1).text,
                quoted(other, -1).text, things,
                numbers && g_str_equal(things, "vertices")
                    ? ", and --numeric-names merges the spellings of a number"
                    : "");
}
