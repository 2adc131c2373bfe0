#include "number.h"

#include "support.h"

#include <math.h>

/* Whether the point or comma at `mark` may separate thousands. It may in "1,234" and "1.234", but
 * not in "0,234", "1,23" or "1234,567". */
static gboolean may_group_thousands(const char *text, const char *mark) {
  text += *text == '-' || *text == '+';
  return mark > text && mark - text <= 3 && *text != '0' && strlen(mark + 1) == 3 &&
         strspn(mark + 1, "0123456789") == 3;
}

/* The length of a mark between groups of digits at `at`, or 0. Blanks and apostrophes can only be
 * that; a point or a comma is one if it is `mark`. */
static gsize group_mark_at(const char *at, char mark) {
  static const char *const marks[] = {" ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"};
  for (gsize k = 0; k < G_N_ELEMENTS(marks); k++)
    if (g_str_has_prefix(at, marks[k])) return strlen(marks[k]);
  return mark && *at == mark;
}

/* The point or comma that a number itself shows to mark thousands: it comes twice, or the other
 * follows it. Otherwise 0. */
static char proven_group_mark(const char *text) {
  const char *first = strpbrk(text, ".,");
  return first && strpbrk(first + 1, ".,") ? *first : '\0';
}

/* Removes the marks from a number in groups of three digits, such as 1,200.5. */
static void ungroup(char *text, const Dialect *dialect) {
  char other = dialect->decimal == ',' ? '.' : ',', mark = proven_group_mark(text);
  if (dialect->grouped || (mark && dialect->decimal)) mark = other;
  char *at = text + (*text == '-' || *text == '+');
  gsize lead = strspn(at, "0123456789");
  if (lead == 0 || lead > 3 || *at == '0') return;
  at += lead;
  for (gsize length = 0;
       (length = group_mark_at(at, mark)) && strspn(at + length, "0123456789") == 3; at += 3)
    memmove(at, at + length, strlen(at + length) + 1);
}

gboolean number_parse(Field field, const Dialect *dialect, double *value) {
  char text[80], *end = NULL;
  enum { EXACT_DIGITS = 15 };
  uint64_t whole = 0;
  gsize digits = 0;
  /* The fast path is for plain integers that a double holds exactly. */
  for (; digits < MIN(field.length, EXACT_DIGITS) && g_ascii_isdigit(field.text[digits]); digits++)
    whole = 10 * whole + (uint64_t)(field.text[digits] - '0');
  *value = (double)whole;
  if (digits == field.length || field.length >= sizeof text)
    return digits == field.length && digits > 0;

  memcpy(text, field.text, field.length);
  text[field.length] = '\0';
  if (strlen(text) != field.length) return FALSE;
  char proven = proven_group_mark(text);
  /* Most numbers have one point and no other mark. */
  if (proven || dialect->grouped || text[strspn(text, "0123456789+-eE.,")]) ungroup(text, dialect);
  if (strspn(text, dialect->decimal == ','   ? "0123456789+-eE,"
                   : dialect->decimal == '.' ? "0123456789+-eE."
                                             : "0123456789+-eE.,") != strlen(text))
    return FALSE;
  char *comma = strchr(text, ',');
  /* Files with semicolons come from places that write 1.200 for 1200. */
  const char *doubtful = dialect->separator == ';' ? strchr(text, '.') : comma;
  if (doubtful && !dialect->decimal && !proven && may_group_thousands(text, doubtful)) return FALSE;
  if (comma) *comma = '.';
  *value = g_ascii_strtod(text, &end);
  return *end == '\0' && isfinite(*value);
}

gboolean number_read(Field field, const Dialect *dialect, const char *what, gint64 line,
                     double *value, GError **error) {
  if (number_parse(field, dialect, value)) return TRUE;
  if (field.length == 0) return fail_at(error, line, "the %s is missing", what);
  g_autofree char *text = g_strndup(field.text, field.length);
  if (number_like(text))
    return fail_at(error, line,
                   "the mark in the %s %s may be a decimal mark or may group thousands; give "
                   "--decimal point or --decimal comma",
                   what, quoted(text, -1).text);
  return fail_at(error, line, "the %s %s is not a finite number", what,
                 quoted(field.text, (gssize)field.length).text);
}

/* The decimal mark to try on a text. It is the other mark if one is proven to group thousands, and
 * otherwise the mark that the text has. */
static char likely_decimal_mark(const char *text) {
  const char *mark = strpbrk(text, ".,");
  char proven = proven_group_mark(text);
  if (proven) return proven == ',' ? '.' : ',';
  return mark && *mark == ',' ? ',' : '.';
}

gboolean number_like(const char *text) {
  char decimal = likely_decimal_mark(text);
  return number_parse(field_of(text), &(Dialect){.decimal = decimal}, &(double){0});
}

void number_learn_marks(const char *text, Dialect *dialect) {
  const char *mark = strpbrk(text, ".,");
  if (!mark || !number_like(text)) return;
  char proven = proven_group_mark(text), decimal = likely_decimal_mark(text);
  if (!dialect->decimal && (proven || !may_group_thousands(text, mark))) dialect->decimal = decimal;
  dialect->grouped |= proven && dialect->decimal == decimal;
}

gboolean number_whole(Field field, gint64 *value) {
  enum { MOST_DIGITS = 18 };
  *value = 0;
  for (gsize k = 0; k < field.length; k++) {
    if (!g_ascii_isdigit(field.text[k]) || k == MOST_DIGITS) return FALSE;
    *value = 10 * *value + (field.text[k] - '0');
  }
  return field.length > 0;
}

Field number_as_name(Field name, char room[NUMBER_ROOM]) {
  Field digits = name;
  gsize length = 0, end = 0;
  while (length < name.length && g_ascii_isdigit(name.text[length])) length++;
  end = length + (length < name.length && name.text[length] == '.');
  while (end > length && end < name.length && name.text[end] == '0') end++;
  if (length > 0 && end == name.length) { /* by its text, so that a long id keeps every digit */
    for (digits.length = length; digits.length > 1 && *digits.text == '0'; digits.length--)
      digits.text++;
    return digits;
  }
  double value = 0;
  return number_parse(name, &(Dialect){.decimal = '.'}, &value) && fabs(value) < NUMBER_EXACT_BELOW
             ? (Field){room, (gsize)number_format(value, room)}
             : name;
}
