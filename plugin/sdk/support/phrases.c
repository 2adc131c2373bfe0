#include "phrases.h"

#include <math.h>
#include <string.h>

Short grouped(int64_t count) {
  char digits[24];
  Short out = {0};
  int length = g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT, count), at = 0;
  for (int i = 0; i < length; i++) {
    if (i > 0 && (length - i) % 3 == 0 && digits[i - 1] != '-') out.text[at++] = ',';
    out.text[at++] = digits[i];
  }
  return out;
}

Short counted(int64_t count, const char *one, const char *many) {
  Short out;
  g_snprintf(out.text, sizeof out.text, "%s %s", grouped(count).text, count == 1 ? one : many);
  return out;
}

Short rounded(double value, int digits) {
  Short out;
  char format[8];
  g_snprintf(format, sizeof format, "%%.%dg", digits);
  g_ascii_formatd(out.text, sizeof out.text,
                  fabs(value) >= pow(10, digits) - 0.5 && fabs(value) < 1e15 ? "%.0f" : format,
                  value);
  return out;
}

Short quoted(const char *text, gssize length) {
  enum { MOST = 60 }; /* bytes, after which the text is cut short */
  if (length < 0) length = (gssize)strlen(text);
  Short out = {"'"};
  char *at = out.text + 1;
  const char *end = text + length;
  while (text < end && at - out.text < MOST) {
    gunichar letter = g_utf8_get_char_validated(text, end - text);
    gboolean valid = letter < (gunichar)-2; /* GLib gives -1 or -2 for bad UTF-8 */
    at += g_unichar_to_utf8(letter == '\t'                        ? ' '
                            : valid && !g_unichar_iscntrl(letter) ? letter
                                                                  : '?',
                            at);
    text = valid ? g_utf8_next_char(text) : text + 1;
  }
  g_strlcpy(at, text < end ? "...'" : "'", 5);
  return out;
}

char *listed(GPtrArray *items, guint most) {
  GString *text = g_string_new(NULL);
  for (guint k = 0; k < MIN(items->len, most); k++)
    g_string_append_printf(text, "%s%s",
                           k == 0                ? ""
                           : k + 1 == items->len ? " and "
                                                 : ", ",
                           (char *)items->pdata[k]);
  if (items->len > most)
    g_string_append_printf(text, " and %s more", grouped(items->len - most).text);
  return g_string_free(text, FALSE);
}

char *listed_choices(GPtrArray *names) {
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < names->len; k++) {
    const char *name = names->pdata[k];
    g_ptr_array_add(items, g_strdup(*name ? quoted(name, -1).text : grouped(k + 1).text));
  }
  return listed(items, CHOICES_IN_ERROR);
}
