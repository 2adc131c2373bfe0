/* Messages for hosts whose options are keywords. Our messages keep two rules that make this safe: a
 * word that starts with two dashes is an option, and the user's own text stands in single quotes.
 */
#include "predsub-operation.h"

#include <string.h>

/* The end of a quotation that opens at `at`, or NULL. An apostrophe within a word does not close
 * it. */
static const char *quotation_end(const char *at) {
  do at = strchr(at + 1, '\'');
  while (at && g_ascii_isalnum(at[1]));
  return at ? at + 1 : NULL;
}

char *predsub_spell_as_keywords(const char *message) {
  g_return_val_if_fail(message != NULL, NULL);
  GString *out = g_string_new(NULL);
  for (const char *at = message; *at;) {
    gboolean starts_word = at == message || g_ascii_isspace(at[-1]) || at[-1] == '(';
    const char *end = starts_word && *at == '\'' ? quotation_end(at) : NULL;
    if (starts_word && g_str_has_prefix(at, "--") && g_ascii_islower(at[2])) {
      gsize length = strspn(at + 2, "abcdefghijklmnopqrstuvwxyz-");
      g_autofree char *name = g_strndup(at + 2, length);
      g_string_append_printf(out, "`%s`", g_strdelimit(name, "-", '_'));
      at += 2 + length;
      continue;
    }
    if (!end) end = at + 1;
    g_string_append_len(out, at, end - at);
    at = end;
  }
  return g_string_free(out, FALSE);
}
