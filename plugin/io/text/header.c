#include "header.h"

#include "number.h"
#include "pattern.h"

/* A title without case, spaces and punctuation. */
static char *plain(const char *title) {
  GString *out = g_string_new(NULL);
  for (; *title; title++)
    if (g_ascii_isalnum(*title) || (unsigned char)*title >= 0x80)
      g_string_append_c(out, g_ascii_tolower(*title));
  return g_string_free(out, FALSE);
}

/* Titles of the two ends count only in these pairs, the likeliest first. */
#define END(word) "^(" word ")(node|vertex)?(id|name|label)?$"
#define THING "node|vertex|id|name|user|person|protein|gene|interactor|actor|author"
static const char *const END_PATTERNS[][2] = {
    {END("source|src"), END("target|tgt|dst|dest|destination")},
    {END("from"), END("to")},
    {"^((" THING ")(id)?|v|n|numericid)1$", "^((" THING ")(id)?|v|n|numericid)2$"},
    {"^(" THING ")(id)?(a|i|from)$", "^(" THING ")(id)?(b|j|to)$"},
    {END("sender|origin|tail|ego|citing"),
     END("receiver|recipient|dest|destination|head|alter|cited")},
    {"^(u|i|row|startnode)$", "^(v|j|col|endnode)$"},
};

static int find_title(char **titles, const char *pattern) {
  enum { MOST_TITLES = 100 };
  for (int k = 0; titles && titles[k] && k < MOST_TITLES; k++) {
    g_autofree char *title = plain(titles[k]);
    if (pattern_end(pattern, title, strlen(title))) return k;
  }
  return -1;
}

gboolean header_roles(char **titles, int column[ROLES]) {
  column[ROLE_WEIGHT] = find_title(titles, "^(edge)?weights?$");
  if (column[ROLE_WEIGHT] < 0)
    column[ROLE_WEIGHT] =
        find_title(titles, "^(w|wt|value|count|strength|rating|(combined)?score|freq|frequency)$");
  column[ROLE_TIME] = find_title(titles, "^((unix)?time(stamp)?|t|ts|date|datetime|year)$");
  column[ROLE_LAYER] = find_title(titles, "^layer(id|name)?$");
  for (gsize k = 0; k < G_N_ELEMENTS(END_PATTERNS); k++) {
    column[ROLE_SOURCE] = find_title(titles, END_PATTERNS[k][0]);
    column[ROLE_TARGET] = column[ROLE_SOURCE] < 0 ? -1 : find_title(titles, END_PATTERNS[k][1]);
    if (column[ROLE_TARGET] >= 0) return TRUE;
  }
  return FALSE;
}

int header_column(char **titles, const char *text, gsize length) {
  g_autofree char *wanted = g_strstrip(g_strndup(text, length));
  for (int exact = 1; exact >= 0; exact--)
    for (int k = 0; titles && titles[k]; k++)
      if ((exact ? strcmp(titles[k], wanted) : g_ascii_strcasecmp(titles[k], wanted)) == 0)
        return k;
  guint64 number = 0;
  return g_ascii_string_to_unsigned(wanted, 10, 1, INPUT_BLOCK, &number, NULL) ? (int)number - 1
                                                                               : -1;
}

/* Whether a field of `row` is also a field of a later row that is not its copy. */
static gboolean recurs(const Sample *sample, guint row, int column) {
  const SampleRow *own = sample_row(sample, row);
  for (guint later = row + 1; later < sample->rows->len; later++) {
    const char *const *fields = (const char *const *)sample_row(sample, later)->fields;
    if (g_strv_contains(fields, own->fields[column]) &&
        !g_strv_equal(fields, (const char *const *)own->fields))
      return TRUE;
  }
  return FALSE;
}

/* Titles such as "u" and "v" could be vertices, so they count only if no edge uses them. */
static gboolean names_the_ends(const Sample *sample, guint row) {
  int column[ROLES];
  if (!header_roles(sample_row(sample, row)->fields, column)) return FALSE;
  return strlen(sample_field(sample, row, column[ROLE_SOURCE])) >= 4
             ? !(recurs(sample, row, column[ROLE_SOURCE]) &&
                 recurs(sample, row, column[ROLE_TARGET]))
             : !recurs(sample, row, column[ROLE_SOURCE]) &&
                   !recurs(sample, row, column[ROLE_TARGET]);
}

/* Whether a row is words, some of which stand above a column of numbers. */
static gboolean stands_above_numbers(const Sample *sample, guint row, guint first_number) {
  gboolean above = FALSE;
  for (int column = 0; column < MIN(sample_row(sample, row)->count, 32); column++) {
    const char *field = sample_field(sample, row, column);
    if (column < 2 && number_like(field)) return FALSE;
    above =
        above || (*field && !number_like(field) &&
                  sample_is_numeric(sample, first_number, column) && !recurs(sample, row, column));
  }
  return above;
}

/* pandas titles columns 0, 1, 2 for want of better: after an empty title for its index, or above
 * names that are not numbers. */
static gboolean is_pandas_default(const Sample *sample, guint row) {
  int first = !*sample_field(sample, row, 0);
  if (strcmp(sample_field(sample, row, first), "0") != 0 ||
      strcmp(sample_field(sample, row, first + 1), "1") != 0)
    return FALSE;
  gboolean words = row + 1 < sample->rows->len;
  for (guint later = row + 1; later < sample->rows->len; later++)
    words = words && !number_like(sample_field(sample, later, 0)) &&
            !number_like(sample_field(sample, later, 1));
  return first == 1 || words;
}

int header_find(const Sample *sample, Header wish, guint *first_row) {
  enum { MOST_TITLE_ROWS = 10 };
  guint rows = MIN(sample->rows->len, MOST_TITLE_ROWS);
  *first_row = 0;
  if (wish == HEADER_NO || rows == 0) return -1;
  for (guint row = 0; row < rows; row++) {
    if (row > 0 && sample_row(sample, row - 1)->count == sample->width &&
        number_like(sample_field(sample, row - 1, 0)))
      break;
    /* Below other rows, only a plain header shows them to be a title and not edges. */
    if (!names_the_ends(sample, row) ||
        (row > 0 && sample_row(sample, row - 1)->count == sample->width &&
         strlen(sample_field(sample, row, 0)) < 4 && !sample_is_numeric(sample, row + 1, 0)))
      continue;
    *first_row = row + 1;
    return (int)row;
  }
  guint titles = 0;
  while (titles + 1 < rows && sample_row(sample, titles)->count != sample->width &&
         !number_like(sample_field(sample, titles, 0)))
    titles++;
  if (wish == HEADER_YES || is_pandas_default(sample, titles) ||
      stands_above_numbers(sample, titles, titles + 1)) {
    *first_row = titles + 1;
    return (int)titles;
  }
  if (titles > 0 && sample_is_numeric(sample, titles, 0) && sample_is_numeric(sample, titles, 1))
    *first_row = titles;
  return -1;
}
