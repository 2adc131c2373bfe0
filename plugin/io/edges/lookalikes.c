#include "lookalikes.h"

#include "name-order.h"
#include "name-table.h"
#include "number.h"

/* Sets `out` to a form of the name that all its lookalikes share. */
static void normalise(const char *name, GString *out) {
  g_autofree char *normal =
      g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
  g_autofree char *lower = normal ? g_utf8_casefold(normal, -1) : NULL;
  g_string_truncate(out, 0);
  for (const char *at = lower ? lower : name; *at; at++)
    if (!g_ascii_isspace(*at)) g_string_append_c(out, g_ascii_tolower(*at));
  if (strstr(out->str, "e+") && number_like(out->str))
    g_string_assign(out, rounded(g_ascii_strtod(out->str, NULL), 15).text); /* R writes 1e+05 */
  const char *point = strrchr(out->str, '.');
  if (point && !point[1 + strspn(point + 1, "0")])
    g_string_truncate(out, (gsize)(point - out->str));
}

void note_lookalikes(PredsubGraph *graph, const ReadOptions *options) {
  enum { MOST_CHECKED = 1000000 }; /* bounds the time and memory spent on a notice */
  PredsubArray *names = predsub_graph_get_names(graph);
  g_auto(NameTable) seen = {0};
  g_autoptr(GPtrArray) spellings = g_ptr_array_new();
  g_autoptr(GString) key = g_string_new(NULL);
  const char *one = NULL, *other = NULL;
  gint64 count = 0;
  gboolean numbers = FALSE;
  /* Names that are plain numbers come first in an edge list's graph, and have one spelling each. So
   * the loop runs backwards, and stops at the first of them. */
  for (gint64 vertex = predsub_array_get_rows(names) - 1;
       vertex >= 0 && spellings->len < MOST_CHECKED && !options->bipartite; vertex--) {
    const char *name = predsub_array_get_text(names, vertex), *twin = NULL;
    if (name_is_number(name, strlen(name))) break;
    normalise(name, key);
    int32_t entry = name_table_add(&seen, (Field){key->str, key->len}, 0, NULL);
    if (entry < 0) break;
    if ((guint)entry < spellings->len)
      twin = spellings->pdata[entry];
    else
      g_ptr_array_add(spellings, (gpointer)name);
    if (!twin && name_is_number(key->str, key->len))
      twin = predsub_array_get_text(names, predsub_graph_find_vertex(graph, key->str));
    numbers |= twin && number_like(name);
    if (twin && count++ == 0) {
      one = name;
      other = twin;
    }
  }
  if (count > 0)
    read_notice(options,
                "%s from another only in case, spacing or the like, as %s does from %s; they are "
                "kept as different vertices%s",
                counted(count, "name differs", "names differ").text, quoted(one, -1).text,
                quoted(other, -1).text,
                numbers ? ", and --numeric-names merges the spellings of a number" : "");
}
