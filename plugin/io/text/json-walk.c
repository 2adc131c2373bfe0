#include "json-walk.h"

#include "xml.h"

JsonWalk json_walk_begin(const char *text) {
  return (JsonWalk){text, text, 0, json_parser_new_immutable(), g_string_new(NULL)};
}

void json_walk_clear(JsonWalk *walk) {
  g_object_unref(walk->parser);
  g_string_free(walk->value, TRUE);
}

gboolean json_walk_fail(const JsonWalk *walk, const char *problem, GError **error) {
  return fail_at(error, line_number_at(walk->text, walk->at), "%s", problem);
}

static gboolean fail_syntax(const JsonWalk *walk, GError **error) {
  if (*walk->at && strchr("'(", *walk->at))
    return json_walk_fail(walk,
                          "this is a printed Python value, not JSON, which has no tuples or single "
                          "quotes; write it with json.dump",
                          error);
  return json_walk_fail(walk,
                        *walk->at ? "the JSON is malformed"
                                  : "the JSON ends before its brackets are closed; it is truncated",
                        error);
}

char json_walk_peek(JsonWalk *walk) {
  walk->at += strspn(walk->at, " \t\r\n");
  return *walk->at;
}

/* The UTF-16 unit of an escape such as \u00e9, or -1. */
static int escaped_unit(const char *at) {
  int unit = 0;
  if (at[0] != '\\' || at[1] != 'u') return -1;
  for (int k = 2; k < 6; k++) {
    if (!g_ascii_isxdigit(at[k])) return -1;
    unit = 16 * unit + g_ascii_xdigit_value(at[k]);
  }
  return unit;
}

/* The length of a valid escape, or 0. Escapes are checked here because json-glib trusts them, and
 * half a surrogate pair would stop it. An escaped NUL is refused too. */
static int escape_length(const char *at) {
  enum { HIGH = 0xd800, LOW = 0xdc00, SURROGATE_MASK = 0xfc00 };
  int unit = escaped_unit(at);
  if (unit < 0) return at[1] && strchr("\"\\/bfnrt", at[1]) ? 2 : 0;
  if ((unit & SURROGATE_MASK) == HIGH)
    return (escaped_unit(at + 6) & SURROGATE_MASK) == LOW ? 12 : 0;
  return (unit & SURROGATE_MASK) == LOW || unit == 0 ? 0 : 6;
}

static gboolean pass_string(JsonWalk *walk, GError **error) {
  for (walk->at++; *walk->at != '"';) {
    int length = *walk->at == '\\' ? escape_length(walk->at) : *walk->at != '\0';
    if (length == 0) return fail_syntax(walk, error);
    walk->at += length;
  }
  walk->at++;
  return TRUE;
}

/* Moves past a number or a word such as true, and appends it to `copy` unless that is NULL. */
static gboolean copy_word(JsonWalk *walk, GString *copy, GError **error) {
  enum { EXACT_DIGITS = 15 }; /* a double holds every integer of so many digits */
  Field word = {walk->at, 0};
  while (g_ascii_isalnum(word.text[word.length]) ||
         (word.text[word.length] && strchr("+-.", word.text[word.length])))
    word.length++;
  if (word.length == 0) return fail_syntax(walk, error);
  walk->at += word.length;
  gsize sign = *word.text == '-';
  if (!copy) return TRUE;
  if (word.text[sign] == 'N' || word.text[sign] == 'I')
    g_string_append(copy, "null");
  else if (word.length - sign > EXACT_DIGITS &&
           strspn(word.text + sign, "0123456789") == word.length - sign)
    g_string_append_c(
        g_string_append_len(g_string_append_c(copy, '"'), word.text, (gssize)word.length), '"');
  else
    g_string_append_len(copy, word.text, (gssize)word.length);
  return TRUE;
}

/* Moves past the current value, and copies it unless `copy` is NULL. */
static gboolean pass_value(JsonWalk *walk, GString *copy, GError **error) {
  enum { MOST_MIB = 64 };
  int depth = 0;
  do {
    char letter = json_walk_peek(walk);
    const char *start = walk->at;
    gboolean mark = letter && strchr("[]{},:", letter);
    depth += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
    if (mark && (depth < 0 || (depth == 0 && letter != ']' && letter != '}')))
      return fail_syntax(walk, error);
    if (walk->depth + depth > MOST_NESTING)
      return fail_nesting(line_number_at(walk->text, start), error);
    walk->at += mark;
    if (!mark && !(letter == '"' ? pass_string(walk, error) : copy_word(walk, copy, error)))
      return FALSE;
    if (copy && (gsize)(walk->at - start) + copy->len > (gsize)MOST_MIB << 20)
      return json_walk_fail(walk, "a node or an edge is larger than the limit of 64 MiB", error);
    if (copy && (mark || letter == '"')) g_string_append_len(copy, start, walk->at - start);
    if (copy && !mark) g_string_append_c(copy, ' ');
  } while (depth > 0);
  return TRUE;
}

gboolean json_walk_skip(JsonWalk *walk, GError **error) { return pass_value(walk, NULL, error); }

JsonNode *json_walk_take(JsonWalk *walk, GError **error) {
  if (!pass_value(walk, g_string_assign(walk->value, "["), error)) return NULL;
  g_string_append_c(walk->value, ']');
  if (json_parser_load_from_data(walk->parser, walk->value->str, (gssize)walk->value->len, NULL))
    return json_array_get_element(json_node_get_array(json_parser_get_root(walk->parser)), 0);
  json_walk_fail(walk, "the JSON is malformed", error);
  return NULL;
}

static gboolean expect(JsonWalk *walk, char letter, GError **error) {
  if (json_walk_peek(walk) != letter) return fail_syntax(walk, error);
  walk->at++;
  return TRUE;
}

gboolean json_walk_enter(JsonWalk *walk, JsonVisit visit, gpointer data, GError **error) {
  gboolean object = json_walk_peek(walk) == '{';
  if (!expect(walk, object ? '{' : '[', error)) return FALSE;
  if (++walk->depth > MOST_NESTING)
    return fail_nesting(line_number_at(walk->text, walk->at), error);
  for (gboolean first = TRUE; json_walk_peek(walk) != (object ? '}' : ']'); first = FALSE) {
    g_autofree char *key = NULL;
    if (!first && !expect(walk, ',', error)) return FALSE;
    if (object) {
      if (g_ascii_isalnum(json_walk_peek(walk)))
        return json_walk_fail(walk,
                              "a key has no double quotes, so this is printed Python or "
                              "JavaScript, not JSON; write it with json.dump or JSON.stringify",
                              error);
      if (json_walk_peek(walk) != '"') return fail_syntax(walk, error);
      JsonNode *name = json_walk_take(walk, error);
      if (!name || !expect(walk, ':', error)) return FALSE;
      key = json_node_dup_string(name);
    }
    if (!visit(walk, key, data, error)) return FALSE;
  }
  walk->at++;
  walk->depth--;
  return TRUE;
}
