#include "titles.h"

#include "pattern.h"
#include "title-words.h"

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
    {END("subject"), END("object")},
    {"^(u|i|row|startnode)$", "^(v|j|col|endnode)$"},
};

enum { MOST_TITLES = 100 }; /* no more are searched for a role */

static gboolean title_matches(const char *title, const char *pattern) {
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

gboolean title_is_relation(const char *title) {
  return title_matches(
      title, "^((rel(ation(ship)?)?|interaction)(type)?|(edge|link)type|predicate|verb)$");
}

gboolean title_is_member(const char *title) {
  return title_matches(title, "^(vertex|node|member|participant)(id|name)?$");
}

static gboolean words_are_paired(const char *first, const char *second) {
  static const char *const pairs[][2] = {
      {"a", "b"},        {"1", "2"},          {"i", "j"},
      {"u", "v"},        {"from", "to"},      {"source", "target"},
      {"src", "dst"},    {"send", "receive"}, {"sender", "receiver"},
      {"left", "right"}, {"pre", "post"}};
  for (gsize k = 0; k < G_N_ELEMENTS(pairs); k++)
    if (strcmp(first, pairs[k][0]) == 0 && strcmp(second, pairs[k][1]) == 0) return TRUE;
  /* One acts on the other: employer and employee, lessor and lessee. */
  gsize stem = strlen(second) - MIN(2, strlen(second));
  return stem >= 3 && strncmp(first, second, stem) == 0 && strcmp(second + stem, "ee") == 0 &&
         (strcmp(first + stem, "er") == 0 || strcmp(first + stem, "or") == 0);
}

gboolean titles_are_paired(const char *first, const char *second) {
  g_auto(GStrv) a = title_words(first), b = title_words(second);
  int paired = 0;
  if (g_strv_length(a) != g_strv_length(b)) return FALSE;
  for (int k = 0; a[k]; k++) {
    if (strcmp(a[k], b[k]) == 0) continue;
    if (!words_are_paired(a[k], b[k])) return FALSE;
    paired++;
  }
  return paired == 1;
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
