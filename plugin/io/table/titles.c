#include "titles.h"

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
    {END("sender|origin|orig|tail|ego|citing"),
     END("receiver|recipient|dest|destination|head|alter|cited")},
    {END("subject"), END("object")},
    {"^(u|i|row|startnode)$", "^(v|j|col|endnode)$"},
    {"^startid(?!x)", "^endid(?!x)"}, /* Neo4j may add the kind of vertex, as in :END_ID(Movie) */
};

enum { MOST_TITLES = 100 }; /* no more are searched for a role */

gboolean title_matches(const char *title, const char *pattern) {
  g_autofree char *bare = plain(title);
  return pattern_end(pattern, bare, strlen(bare)) != NULL;
}

static int find_title(char **titles, const char *pattern) {
  for (int k = 0; titles && titles[k] && k < MOST_TITLES; k++)
    if (title_matches(titles[k], pattern)) return k;
  return -1;
}

/* Whether "person2" is followed by "person3", so that a row holds more than one edge. */
static gboolean series_goes_on(char **titles, int second) {
  g_autofree char *third = g_strdelimit(g_strdup(titles[second]), "2", '3');
  return strcmp(third, titles[second]) != 0 &&
         g_strv_contains((const char *const *)titles, third) &&
         !title_matches(third, "^[vn]3$"); /* V1, V2, V3 are R's default titles */
}

gboolean titles_roles(char **titles, int column[ROLES]) {
  column[ROLE_WEIGHT] = find_title(titles, "^(edge)?weights?$");
  if (column[ROLE_WEIGHT] < 0)
    column[ROLE_WEIGHT] =
        find_title(titles, "^(w|wt|value|count|strength|rating|(combined)?score|freq|frequency)$");
  column[ROLE_TIME] = find_title(titles, "^((unix)?time(stamp)?|t|ts|date|datetime|year)$");
  column[ROLE_LAYER] = find_title(titles, "^layer(id|name)?$");
  column[ROLE_EVENT] = find_title(titles, "^event(id)?$");
  for (gsize k = 0; k < G_N_ELEMENTS(END_PATTERNS); k++) {
    column[ROLE_SOURCE] = find_title(titles, END_PATTERNS[k][0]);
    column[ROLE_TARGET] = column[ROLE_SOURCE] < 0 ? -1 : find_title(titles, END_PATTERNS[k][1]);
    if (column[ROLE_TARGET] >= 0 && !series_goes_on(titles, column[ROLE_TARGET])) return TRUE;
  }
  column[ROLE_SOURCE] = column[ROLE_TARGET] = -1;
  return FALSE;
}

gboolean title_is_time(const char *title) {
  static const char *const times[] = {"time",    "timestamp", "date",  "datetime", "year",
                                      "created", "updated",   "epoch", "onset",    "terminus",
                                      "when",    "datum",     "zeit",  "fecha",    NULL};
  g_auto(GStrv) words = title_words(title);
  for (char **word = words; *word; word++)
    if (g_strv_contains(times, *word) || (word > words && !word[1] && strcmp(*word, "at") == 0))
      return TRUE;
  return title_matches(title, "^(unixtime|t|ts|day|week|month|frame)$");
}

gboolean title_is_about_time(const char *title) {
  return title_is_time(title) || title_matches(title, "^(period|hour|minute)$");
}

static gboolean has_word(const char *title, const char *pattern) {
  g_auto(GStrv) words = title_words(title);
  for (char **word = words; *word; word++)
    if (pattern_end(pattern, *word, strlen(*word))) return TRUE;
  return FALSE;
}

gboolean title_is_amount(const char *title) {
  return has_word(title,
                  "^((weight|value|count|strength|freq|frequency|flow|amount|volume|total|sum|"
                  "quantity|qty|export|import)s?|n|times|trips|passengers|migrants|commuters|"
                  "calls|visits|messages|interactions|synapses)$") &&
         !has_word(title, "^(p|q|e|id|code|type|flag)$");
}

gboolean titles_are_start_and_end(const char *first, const char *second) {
  return has_word(first, "^(start(ed)?|begin|onset|since|first|from|(start|begin)(time|date|year)|"
                         "styear)$") &&
         has_word(second,
                  "^(end(ed)?|stop|finish|terminus|until|last|to|(end|stop)(time|date|year))$");
}

WordKind title_kind(const char *title) {
  g_auto(GStrv) words = title_words(title);
  WordKind kind = WORD_OTHER;
  for (char **word = words; *word; word++) kind = MAX(kind, word_kind(*word));
  return kind;
}

char *title_series(const char *title) {
  static const char counter[] = "^(\\d+|[a-z]|first|second|third|fourth|fifth|sixth)$";
  g_auto(GStrv) words = title_words(title);
  GString *stem = g_string_new(NULL);
  int count = (int)g_strv_length(words), place = count - 1;
  while (place >= 0 && !pattern_end(counter, words[place], strlen(words[place]))) place--;
  if (count == 1 && !g_ascii_isdigit(*words[0])) place = -1; /* "s" and "d" are no series */
  for (int k = 0; k < count; k++) {
    gboolean ending = place >= 0 && k == place + 1 && title_matches(words[k], "^(st|nd|rd|th)$");
    if (k != place && !ending) g_string_append_printf(stem, "%s ", words[k]);
  }
  return g_string_free(stem, FALSE);
}

gboolean title_is_index(const char *title) {
  return title_matches(title,
                       "^((row|edge|record)?(id|index|no|nr|number)|rownames?|edge|unnamed0)$");
}

gboolean title_is_relation(const char *title) {
  return title_matches(
      title, "^((rel(ation(ship)?)?|interaction)(type)?|(edge|link)type|predicate|verb)$");
}

gboolean title_is_member(const char *title) {
  return title_matches(title, "^(vertex|node|member|participant)(id|name)?$");
}

/* Whether two words only tell two of a kind apart. */
static gboolean words_are_counters(const char *first, const char *second) {
  static const char *const pairs[][2] = {{"a", "b"}, {"1", "2"}, {"i", "j"}, {"u", "v"}};
  for (gsize k = 0; k < G_N_ELEMENTS(pairs); k++)
    if (strcmp(first, pairs[k][0]) == 0 && strcmp(second, pairs[k][1]) == 0) return TRUE;
  return FALSE;
}

/* Whether two words name the two parties of a relation. */
static gboolean words_are_parties(const char *first, const char *second) {
  if ((word_kind(first) == WORD_ROLE && word_kind(second) == WORD_ROLE) ||
      (strcmp(first, "o") == 0 && strcmp(second, "d") == 0)) /* origin and destination */
    return TRUE;
  /* One acts on the other: employer and employee, lessor and lessee. */
  gsize stem = strlen(second) - MIN(2, strlen(second));
  return stem >= 3 && strncmp(first, second, stem) == 0 && strcmp(second + stem, "ee") == 0 &&
         (strcmp(first + stem, "er") == 0 || strcmp(first + stem, "or") == 0);
}

/* Whether two titles differ in one word, and those words name parties or, with `counters`, count.
 */
static gboolean differ_as_ends(const char *first, const char *second, gboolean counters) {
  g_auto(GStrv) a = title_words(first), b = title_words(second);
  int paired = 0;
  if (g_strv_length(a) != g_strv_length(b)) return FALSE;
  for (int k = 0; a[k]; k++) {
    if (strcmp(a[k], b[k]) == 0) continue;
    if (!words_are_parties(a[k], b[k]) && !(counters && words_are_counters(a[k], b[k])))
      return FALSE;
    paired++;
  }
  return paired == 1;
}

gboolean titles_are_paired(const char *first, const char *second) {
  return differ_as_ends(first, second, TRUE);
}

gboolean titles_are_parties(const char *first, const char *second) {
  return differ_as_ends(first, second, FALSE);
}

/* The word of a title that says what its vertices are; NULL if none does, or one names a role. */
static char *noun_of(const char *title) {
  g_auto(GStrv) words = title_words(title);
  const char *noun = NULL;
  for (char **word = words; *word; word++) {
    if (word_kind(*word) == WORD_ROLE) return NULL;
    if (word_kind(*word) >= WORD_ACTOR) noun = *word;
  }
  return g_strdup(noun);
}

gboolean titles_are_two_mode(const char *first, const char *second) {
  g_autofree char *a = noun_of(first), *b = noun_of(second);
  return a && b && strcmp(a, b) != 0 && (word_kind(a) == WORD_THING || word_kind(b) == WORD_THING);
}

gboolean titles_are_actor_and_thing(const char *first, const char *second) {
  g_autofree char *a = noun_of(first), *b = noun_of(second);
  return a && b && word_kind(a) == WORD_ACTOR && word_kind(b) == WORD_THING;
}

int titles_find(char **titles, const char *text) {
  g_autofree char *wanted = g_strstrip(g_strdup(text));
  for (int exact = 1; exact >= 0; exact--)
    for (int k = 0; titles && titles[k]; k++)
      if ((exact ? strcmp(titles[k], wanted) : g_ascii_strcasecmp(titles[k], wanted)) == 0)
        return k;
  guint64 number = 0;
  return g_ascii_string_to_unsigned(wanted, 10, 1, INPUT_BLOCK, &number, NULL) ? (int)number - 1
                                                                               : -1;
}
