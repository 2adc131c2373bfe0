#include "separator.h"

#include "number.h"

/* The number of rows with two fields or more. */
static guint split_rows(const Sample *sample) {
  guint rows = 0;
  for (guint row = 0; row < sample->rows->len; row++) rows += sample_row(sample, row)->count >= 2;
  return rows;
}

/* Whether blanks are the true separator although `separator` occurs in most rows: tabs mixed with
 * spaces, or commas only in decimals or a dictionary after the two names. */
static gboolean blanks_explain(const Sample *by_blanks, const Sample *by_separator) {
  char separator = by_separator->dialect.separator;
  guint rows = by_blanks->rows->len;
  if (separator == '\t') {
    enum { LOOKED_AT = 8 }; /* columns; more than an edge has, and few of a matrix's */
    gboolean numeric = TRUE, even = TRUE;
    for (int column = 0; column < MIN(by_blanks->width, LOOKED_AT); column++)
      numeric = numeric && sample_is_numeric(by_blanks, rows / 2, column);
    for (guint row = 0; row < rows; row++)
      even = even && sample_row(by_blanks, row)->count == by_blanks->width;
    return by_blanks->width >= 2 && ((numeric && by_blanks->width > by_separator->width) ||
                                     (even && split_rows(by_separator) < rows));
  }
  for (guint row = rows / 2; row < rows; row++)
    for (int column = 0; column < sample_row(by_blanks, row)->count; column++) {
      const char *field = sample_field(by_blanks, row, column);
      if (strchr(field, separator) && (column < 2 || !(field[0] == '{' || number_like(field))))
        return FALSE;
    }
  return by_blanks->width >= 3;
}

/* Whether a text whose format asks for blanks has them. It is CSV under the wrong name if most rows
 * have no blank, or have `separator` next to one, or if that separator gives all rows one length
 * and blanks do not. */
static gboolean keeps_to_blanks(const Sample *by_blanks, const Sample *by_separator) {
  char separator = by_separator->dialect.separator;
  guint rows = by_blanks->rows->len, fitting = 0, even[2] = {0};
  for (guint row = 0; row < rows; row++) {
    const char *first = sample_field(by_blanks, row, 0);
    fitting +=
        sample_row(by_blanks, row)->count >= 2 && *first && first[strlen(first) - 1] != separator;
    even[0] += sample_row(by_blanks, row)->count == by_blanks->width;
    even[1] += row < by_separator->rows->len &&
               sample_row(by_separator, row)->count == by_separator->width;
  }
  return 2 * fitting > rows && (even[0] == rows || even[1] < rows);
}

char separator_detect(const Input *input, Dialect dialect, TextKind kind) {
  g_auto(Sample) by_blanks = {0}, best = {0};
  dialect.separator = ' ';
  sample_collect(&by_blanks, input, dialect, PROBE_ROWS);
  for (const char *separator = "\t;|,"; *separator; separator++) {
    if (kind == TEXT_BY_BLANKS && best.dialect.separator == '\t') break;
    Sample tried;
    dialect.separator = *separator;
    sample_collect(&tried, input, dialect, PROBE_ROWS);
    guint rows = tried.rows->len, split = split_rows(&tried);
    /* It must split most rows. A third will do where the others may be a caption: the last row is
     * split, and blanks do not split all. */
    gboolean plausible =
        2 * split > rows || (split > 0 && sample_row(&tried, rows - 1)->count >= 2 &&
                             3 * split >= rows && split_rows(&by_blanks) < rows);
    if (plausible && (!best.rows || split > split_rows(&best))) {
      sample_clear(&best);
      best = tried;
    } else {
      sample_clear(&tried);
    }
  }
  if (kind == TEXT_BY_BLANKS && best.rows && best.dialect.separator != '\t' &&
      keeps_to_blanks(&by_blanks, &best))
    return ' ';
  return (char)(best.rows && !blanks_explain(&by_blanks, &best) ? best.dialect.separator : ' ');
}

gboolean separator_parse(const char *text, char *separator, GError **error) {
  static const char *const names[] = {"tab", "\\t", "space", "comma", "semicolon"};
  static const char letters[] = "\t\t ,;";
  for (gsize k = 0; k < G_N_ELEMENTS(names); k++) {
    *separator = letters[k];
    if (g_ascii_strcasecmp(text, names[k]) == 0) return TRUE;
  }
  *separator = text[0];
  if (strlen(text) == 1 &&
      (text[0] == ' ' || text[0] == '\t' || (g_ascii_ispunct(text[0]) && text[0] != '"')))
    return TRUE;
  return fail(error, PREDSUB_ERROR_USAGE,
              "--separator takes one punctuation mark, or tab, space, comma or semicolon, not %s",
              quoted(text, -1).text);
}
