#include "header.h"

#include "number.h"
#include "survey.h"
#include "title-words.h"
#include "titles.h"

enum { LONG_TITLE = 4 }; /* letters; a shorter title, such as "u", may well be a vertex */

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

/* Whether a row has titles for both ends. Titles such as "u" and "v" could be vertices, so they
 * count only if no edge uses them. */
static gboolean names_the_ends(const Sample *sample, guint row) {
  int column[ROLES];
  if (!titles_roles(sample_row(sample, row)->fields, column)) return FALSE;
  /* A long title such as "source" is less likely to be a vertex, so one of the two may recur. */
  return strlen(sample_field(sample, row, column[ROLE_SOURCE])) >= LONG_TITLE
             ? !(recurs(sample, row, column[ROLE_SOURCE]) &&
                 recurs(sample, row, column[ROLE_TARGET]))
             : !recurs(sample, row, column[ROLE_SOURCE]) &&
                   !recurs(sample, row, column[ROLE_TARGET]);
}

/* Whether a row is words, some of which stand above a column of numbers. */
static gboolean stands_above_numbers(const Sample *sample, guint row, guint first_number) {
  enum { LOOKED_AT = 32 }; /* columns */
  gboolean above = FALSE;
  for (int column = 0; column < MIN(sample_row(sample, row)->count, LOOKED_AT); column++) {
    const char *field = sample_field(sample, row, column);
    if (column < 2 && number_like(field)) return FALSE;
    above =
        above || (!sample_is_gap(sample, row, column) && !number_like(field) &&
                  sample_is_numeric(sample, first_number, column) && !recurs(sample, row, column));
  }
  return above;
}

/* Whether a row is the default header of pandas: 0, 1, 2. It counts as such after an empty title
 * for the index, or above names that are not numbers. */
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

/* The kinds of character in a name, with each run as one: "Ann-12" gives "Aa-9". */
static char *pattern_of(const char *name) {
  GString *out = g_string_new(NULL);
  gboolean valid = g_utf8_validate(name, -1, NULL);
  for (const char *at = name; valid && *at; at = g_utf8_next_char(at)) {
    gunichar letter = g_utf8_get_char(at);
    char kind = (char)(g_unichar_isupper(letter)   ? 'A'
                       : g_unichar_isalpha(letter) ? 'a'
                       : g_unichar_isdigit(letter) ? '9'
                                                   : *at);
    if (out->len == 0 || out->str[out->len - 1] != kind) g_string_append_c(out, kind);
  }
  return g_string_free(out, FALSE);
}

/* Whether the names in the rows below follow a few patterns, and this field follows none. If the
 * names all have about one length, a field of over twice that length is also unlike them. */
static gboolean looks_unlike_names(const Sample *sample, guint row, int column) {
  enum {
    FEW_PATTERNS = 3,     /* names of more shapes are free text, among which any word may be one */
    NAMES_A_PATTERN = 50, /* a long list may have one more shape for so many rows, as strays */
    LEAST_ROWS = 3,       /* fewer show no rule */
    SPARE_LETTERS = 2,    /* so that "Ann" is not unlike "A" and "B" for its length alone */
  };
  g_autoptr(GHashTable) patterns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  gsize shortest = G_MAXSIZE, longest = 0, length = strlen(sample_field(sample, row, column));
  guint rows = sample->rows->len - row - 1;
  for (guint later = row + 1; later < sample->rows->len; later++)
    for (int k = MAX(0, column - 1); k <= column + 1;
         k++) { /* the other end may be on either side */
      const char *name = sample_field(sample, later, k);
      if (sample_is_gap(sample, later, k) || (k != column && number_like(name))) continue;
      g_hash_table_add(patterns, pattern_of(name));
      shortest = MIN(shortest, strlen(name));
      longest = MAX(longest, strlen(name));
    }
  g_autofree char *own = pattern_of(sample_field(sample, row, column));
  if (rows < LEAST_ROWS || g_hash_table_size(patterns) > FEW_PATTERNS + rows / NAMES_A_PATTERN)
    return FALSE;
  return !g_hash_table_contains(patterns, own) ||
         (longest <= shortest + 1 && length > 2 * longest + SPARE_LETTERS - 1);
}

/* Whether a field is made only of words that titles use, beside numbers and single letters. */
static gboolean is_all_title_words(const char *field) {
  g_auto(GStrv) words = title_words(field);
  int known = 0;
  for (char **word = words; *word; word++) {
    gboolean own = word_kind(*word) != WORD_OTHER;
    if (!own && (*word)[1] && !g_ascii_isdigit(**word)) return FALSE;
    known += own;
  }
  return known > 0;
}

/* Whether a field is made of words that titles use, and most fields below it are not of the same
 * sort. So "user1" is no title above "user17", and nor is "prey" in a graph of such words. */
static gboolean is_worded_as_title(const Sample *sample, guint row, int column) {
  enum { LOOKED_AT = 20 }; /* rows; enough to see what most are like */
  const char *field = sample_field(sample, row, column);
  g_autofree char *own = pattern_of(field);
  guint alike = 0, last = MIN(sample->rows->len - 1, row + LOOKED_AT);
  for (guint later = row + 1; later <= last; later++) {
    g_autofree char *theirs = pattern_of(sample_field(sample, later, column));
    alike += strcmp(own, theirs) == 0 && is_all_title_words(sample_field(sample, later, column));
  }
  return is_all_title_words(field) && 2 * alike <= last - row;
}

/* Whether a field stands above dates, or above a few words that each come many times. */
static gboolean stands_above_kinds(const Sample *sample, guint row, int column) {
  enum {
    LEAST_ROWS = 4,  /* two kinds, each twice; enough under a title such as "relation" */
    ROWS_A_KIND = 5, /* without such a title, words must repeat more to be taken for kinds */
  };
  g_auto(Survey) survey = survey_begin(sample, row + 1);
  const Profile *below = survey_column(&survey, column);
  const char *field = sample_field(sample, row, column);
  if (below->dates) return !is_date(field);
  return title_is_relation(field)
             ? below->filled >= LEAST_ROWS && 2 * below->distinct <= below->filled
             : column >= 2 && below->filled > 0 && ROWS_A_KIND * below->distinct <= below->filled;
}

/* Whether a row of words above names is a header. A row with a field that recurs below is not. But
 * the ends of an edge need not recur either, so the evidence must come from the meaning or the
 * shape of the words. `place` records which. */
static gboolean stands_above_names(const Sample *sample, guint row, HeaderPlace *place) {
  enum { LOOKED_AT = 8 }; /* columns; each costs a search of the sample */
  int count = sample_row(sample, row)->count, first = !*sample_field(sample, row, 0), worded = 0,
      unlike = 0;
  if (row + 1 >= sample->rows->len || count < first + 2) return FALSE;
  for (int column = first; column < MIN(count, LOOKED_AT); column++) {
    const char *field = sample_field(sample, row, column);
    if (sample_is_gap(sample, row, column) || number_like(field) || recurs(sample, row, column))
      return FALSE;
    gboolean own = is_worded_as_title(sample, row, column);
    worded += own + 2 * stands_above_kinds(sample, row, column);
    unlike += column < first + 2 && (own || looks_unlike_names(sample, row, column));
  }
  if (first == 1 && *sample_field(sample, row + 1, 0)) return TRUE; /* a corner above an index */
  const char *a = sample_field(sample, row, first), *b = sample_field(sample, row, first + 1);
  gboolean paired = titles_are_paired(a, b) && (unlike > 0 || g_str_has_suffix(b, "ee"));
  place->by_words = worded >= 2 || paired;
  place->by_looks = !place->by_words && unlike == 2;
  return place->by_words || place->by_looks;
}

/* Whether a row titles groups of columns, as merged cells above a header do. */
static gboolean titles_groups(const Sample *sample, guint row) {
  int empty = 0, count = sample_row(sample, row)->count;
  for (int column = 0; column < count; column++) {
    if (number_like(sample_field(sample, row, column))) return FALSE;
    empty += !*sample_field(sample, row, column);
  }
  return 2 * empty >= count && row + 2 < sample->head &&
         stands_above_numbers(sample, row + 1, row + 2);
}

/* Whether a row is a further one of titles, with units or a longer wording. It has words above the
 * numbers that start in row `data`, and before them no field of those rows. */
static gboolean is_further_header(const Sample *sample, guint row, guint data) {
  enum { LOOKED_AT = 32 }; /* columns */
  gboolean above = FALSE;
  for (int column = 0; column < MIN(sample_row(sample, row)->count, LOOKED_AT); column++) {
    const char *field = sample_field(sample, row, column);
    if (sample_is_gap(sample, row, column)) continue;
    if (number_like(field) || is_date(field)) return FALSE;
    for (guint later = data; !above && later < sample->rows->len; later++)
      if (g_strv_contains((const char *const *)sample_row(sample, later)->fields, field))
        return FALSE;
    above = above || sample_is_numeric(sample, data, column);
  }
  return above;
}

/* The first row of data below the titles in `top`. */
static guint find_data(const Sample *sample, guint top) {
  enum { MOST_HEADERS = 4, LEAST_ROWS = 3 }; /* fewer rows of data show no kind of column */
  for (guint data = top + MOST_HEADERS; data > top + 1; data--) {
    gboolean headers = data + LEAST_ROWS <= sample->head;
    for (guint row = data - 1; headers && row > top; row--)
      headers = is_further_header(sample, row, data);
    if (headers) return data;
  }
  /* Above names alone, it must be worded as a header. */
  HeaderPlace second = {0};
  gboolean worded =
      top + 2 + LEAST_ROWS <= sample->head && stands_above_names(sample, top + 1, &second) &&
      (second.by_words || (second.by_looks && is_title_of_names(sample_field(sample, top + 1, 0)) &&
                           is_title_of_names(sample_field(sample, top + 1, 1))));
  return top + 1 + (guint)worded;
}

/* The header that starts in row `top`. Of several rows, the fullest has the titles. */
static HeaderPlace header_from(const Sample *sample, guint top, HeaderPlace place) {
  int most = -1;
  place.first_row = find_data(sample, top);
  for (guint row = top; row < place.first_row; row++) {
    int filled = 0;
    for (int column = 0; column < sample_row(sample, row)->count; column++)
      filled += *sample_field(sample, row, column) != '\0';
    if (filled > most) place.row = (int)row;
    most = MAX(most, filled);
  }
  return place;
}

gboolean header_is_above_sif(const Sample *sample) {
  return sample->head > 1 && sample_row(sample, 0)->count == 3 &&
         title_is_relation(sample_field(sample, 0, 1)) && !recurs(sample, 0, 0) &&
         !recurs(sample, 0, 1) && !recurs(sample, 0, 2);
}

/* Tries titles that name both ends first. Failing those, it passes any caption and judges the row
 * that follows by the rows below it. */
HeaderPlace header_find(const Sample *sample, Header wish) {
  guint rows = MIN(sample->rows->len, MOST_TITLE_ROWS);
  HeaderPlace place = {-1, 0};
  if (wish == HEADER_NO || rows == 0) return place;
  for (guint row = 0; row < rows; row++) {
    if (row > 0 && sample_row(sample, row - 1)->count == sample->width &&
        number_like(sample_field(sample, row - 1, 0)))
      break;
    /* Below a row of the usual width, short titles could be one more edge. They count only if they
     * stand above numbers. */
    if (!names_the_ends(sample, row) ||
        (row > 0 && sample_row(sample, row - 1)->count == sample->width &&
         strlen(sample_field(sample, row, 0)) < LONG_TITLE &&
         !sample_is_numeric(sample, row + 1, 0)))
      continue;
    return (HeaderPlace){(int)row, find_data(sample, row)};
  }
  guint titles = 0;
  while (titles + 1 < rows && sample_row(sample, titles)->count != sample->width &&
         !number_like(sample_field(sample, titles, 0)) && !sample_has_row_names(sample, titles) &&
         !(sample_row(sample, titles)->count > sample->width && wish == HEADER_YES))
    titles++;
  titles += (guint)titles_groups(sample, titles);
  guint data = find_data(sample, titles), widest = 0;
  for (guint row = 1; row < titles; row++)
    if (sample_row(sample, row)->count > sample_row(sample, widest)->count) widest = row;
  if (wish == HEADER_YES || is_pandas_default(sample, titles) ||
      (data > titles + 1 && is_further_header(sample, titles, data)) ||
      stands_above_numbers(sample, titles, titles + 1) ||
      stands_above_names(sample, titles, &place)) {
    place = header_from(sample, titles, place);
  } else if (sample_row(sample, widest)->count > sample->width && widest < titles &&
             (stands_above_numbers(sample, widest, find_data(sample, widest)) ||
              stands_above_names(sample, widest, &place))) {
    place = header_from(sample, widest, place); /* its last columns are mostly empty */
  } else if (titles > 0 && sample_is_numeric(sample, titles, 0) &&
             sample_is_numeric(sample, titles, 1)) {
    place.first_row = titles;
  }
  return place;
}

/* The ends of the rows below the first. */
typedef struct {
  gint64 distinct, least, most; /* the last two are -1 unless all are whole numbers */
} Ends;

static Ends survey_ends(const Sample *sample) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  Ends ends = {0, G_MAXINT64, 0};
  gboolean whole = TRUE;
  for (guint row = 1; row < sample->rows->len; row++)
    for (int k = 0; k < 2; k++) {
      gint64 number = 0;
      ends.distinct += g_hash_table_add(names, (gpointer)sample_field(sample, row, k));
      whole = whole && number_whole(field_of(sample_field(sample, row, k)), &number);
      ends.least = MIN(ends.least, number);
      ends.most = MAX(ends.most, number);
    }
  return whole ? ends : (Ends){ends.distinct, -1, -1};
}

Counts header_counts(const Sample *sample) {
  enum { LEAST_ROWS = 4 }; /* with fewer, an edge fits too often by chance */
  const Counts none = {0};
  gint64 numbers[3] = {0}, rows = (gint64)sample->rows->len - 1;
  int count = rows > 1 && sample->width > 1 && !sample->konect ? sample_row(sample, 0)->count : 0;
  for (int k = 0; k < count; k++)
    if (k == 3 || !number_whole(field_of(sample_field(sample, 0, k)), &numbers[k])) return none;
  gint64 n = numbers[0], m = count > 1 ? numbers[count - 1] : -1;
  gboolean could_be_edge = count >= sample->width;
  if (n < 2 || n > PREDSUB_MAX_VERTICES || (count == 3 && numbers[1] != n) ||
      (count == sample->width && rows < LEAST_ROWS))
    return none;
  /* n is the number of vertices and m that of the edges. The file may list each edge both ways. */
  if (count > 1 && (sample->complete ? m != rows && 2 * m != rows
                                     : 2 * m < rows || (could_be_edge && m <= n + 1)))
    return none;
  Ends ends = survey_ends(sample);
  gboolean numbered = ends.most >= 0 && ends.most <= n && ends.distinct <= n;
  /* A single number may count the edges instead. */
  if (count == 1 && n == rows && !numbered) return (Counts){ends.distinct, n, -1};
  /* "5 4" above a tree on the vertices 0 to 4 may as well be one more edge of the tree. */
  if (could_be_edge && count == 2 && m <= ends.most && ends.distinct <= n && n > ends.most)
    return none;
  if (!numbered && !(sample->complete && ends.distinct == n)) return none;
  return (Counts){n, m, !numbered || !sample->complete ? -1 : ends.least > 0};
}
