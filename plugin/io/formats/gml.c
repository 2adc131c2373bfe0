/* GML (Himsolt 1997): keys, each followed by a number, a string or a list in brackets. igraph's
 * reader cannot be interrupted, and takes no id beyond 32 bits. */
#include "draft.h"
#include "entities.h"
#include "opening.h"
#include "xml.h"

typedef struct {
  const char *at;
  gint64 line;
  const ReadOptions *options;
  GString *decoded;
  GArray *pairs; /* of the current node or edge */
  Draft draft;
} Gml;

typedef struct {
  Field key;   /* empty at the end of a list */
  Field value; /* `quoted` for a string; `text` is NULL for a list, which the caller must read */
} Pair;

/* Skips white space and comments. */
static void skip_blanks(Gml *file) {
  for (;; file->at++) {
    if (*file->at == '#') file->at += strcspn(file->at, "\n");
    if (!g_ascii_isspace(*file->at)) return;
    file->line += *file->at == '\n';
  }
}

static Field take_word(Gml *file) {
  Field word = {file->at, strcspn(file->at, " \t\r\n[]\"")};
  file->at += word.length;
  return word;
}

/* Reads the next key and value of a list. `depth` is the number of brackets that are open. */
static gboolean take_pair(Gml *file, int depth, Pair *pair, GError **error) {
  skip_blanks(file);
  *pair = (Pair){take_word(file)};
  if (pair->key.length == 0 && *file->at == (depth > 0 ? ']' : '\0')) {
    file->at += depth > 0;
    return TRUE;
  }
  if (!*file->at && pair->key.length == 0)
    return fail_at(error, file->line,
                   "the file ends before its brackets are closed; it is truncated");
  if (pair->key.length == 0 || g_ascii_isdigit(*pair->key.text))
    return fail_at(error, file->line, "a key should come where %s does",
                   field_shown(pair->key.length > 0 ? pair->key : (Field){file->at, 1}).text);
  skip_blanks(file);
  if (*file->at == '[') {
    file->at++;
    return depth < MOST_NESTING || fail_nesting(file->line, error);
  }
  if (*file->at != '"')
    return (pair->value = take_word(file)).length > 0 ||
           fail_at(error, file->line, "the key %s has no value", field_shown(pair->key).text);
  const char *start = file->at + 1, *end = strchr(start, '"');
  if (!end) return fail_at(error, file->line, "a quote is never closed");
  pair->value = (Field){start, (gsize)(end - start), TRUE};
  file->line += line_number_at(start, end) - 1;
  file->at = end + 1;
  return TRUE;
}

static gboolean skip_list(Gml *file, int depth, GError **error) {
  for (Pair pair; take_pair(file, depth, &pair, error);) {
    if (pair.key.length == 0) return TRUE;
    if (!pair.value.text && !skip_list(file, depth + 1, error)) break;
  }
  return FALSE;
}

static gboolean set_attribute(Gml *file, Attributes *attributes, int64_t row, Pair pair,
                              GError **error) {
  return attributes_set(attributes, pair.key,
                        pair.value.quoted ? PREDSUB_ARRAY_TEXT : PREDSUB_ARRAY_FLOAT64, row,
                        entities_decode(pair.value, file->decoded), error);
}

/* Reads the pairs of a node or an edge into file->pairs. Nested lists, such as "graphics", are
 * skipped. */
static gboolean read_element_pairs(Gml *file, GError **error) {
  enum {
    DEPTH = 2,           /* inside "graph [" and "node [" */
    MOST_PAIRS = 100000, /* ten times the attributes that a graph may have, as keys can repeat */
  };
  g_array_set_size(file->pairs, 0);
  for (Pair pair; take_pair(file, DEPTH, &pair, error);) {
    if (pair.key.length == 0) return TRUE;
    if (file->pairs->len == MOST_PAIRS)
      return fail_at(error, file->line, "a node or an edge has more keys than the limit of %s",
                     grouped(MOST_PAIRS).text);
    if (pair.value.text) g_array_append_val(file->pairs, pair);
    if (!pair.value.text && !skip_list(file, DEPTH + 1, error)) break;
  }
  return FALSE;
}

/* Takes the value of a key out of the pairs gathered. */
static Field take_value(Gml *file, const char *key) {
  for (guint k = 0; k < file->pairs->len; k++) {
    Pair pair = g_array_index(file->pairs, Pair, k);
    if (!field_equals(pair.key, key)) continue;
    g_array_remove_index(file->pairs, k);
    return pair.value;
  }
  return (Field){NULL, 0};
}

static gboolean read_element(Gml *file, gboolean node, GError **error) {
  Draft *draft = &file->draft;
  gint64 line = file->line;
  int64_t row = draft->edges.count;
  if (!read_element_pairs(file, error)) return FALSE;
  if (node) {
    Field id = take_value(file, "id");
    /* A node without an id gets one that starts with a quote, which no id in the file can. */
    g_autofree char *made_up =
        id.text ? NULL : g_strdup_printf("\"%" G_GINT64_FORMAT, draft->ids.list.count);
    if ((row = draft_declare(draft, made_up ? field_of(made_up) : id, line, error)) < 0 ||
        !set_attribute(file, &draft->vertex_attributes, row, (Pair){field_of("id"), id}, error))
      return FALSE;
  } else {
    Field source = take_value(file, "source"), target = take_value(file, "target");
    if (!draft_join(draft, source, target, FALSE, line, error)) return FALSE;
  }
  for (guint k = 0; k < file->pairs->len; k++)
    if (!set_attribute(file, node ? &draft->vertex_attributes : &draft->edge_attributes, row,
                       g_array_index(file->pairs, Pair, k), error))
      return FALSE;
  return TRUE;
}

static gboolean read_graph(Gml *file, GError **error) {
  gboolean directed = FALSE, done = TRUE;
  Pair pair;
  while (done && (done = read_go_on(file->options, error) && take_pair(file, 1, &pair, error)) &&
         pair.key.length > 0) {
    gboolean node = field_equals(pair.key, "node");
    if (!pair.value.text)
      done = node || field_equals(pair.key, "edge") ? read_element(file, node, error)
                                                    : skip_list(file, 2, error);
    else if (field_equals(pair.key, "directed"))
      directed = field_equals(pair.value, "1");
    else if (!field_equals(pair.key, "multigraph"))
      done = set_attribute(file, &file->draft.graph_attributes, 0, pair, error);
  }
  if (directed) draft_make_directed(&file->draft);
  return done && draft_check_declared(&file->draft, error);
}

static gboolean read_top(Gml *file, GError **error) {
  g_autoptr(GPtrArray) graphs = g_ptr_array_new_with_free_func(g_free);
  for (Pair pair; take_pair(file, 0, &pair, error);) {
    if (pair.key.length == 0)
      return graphs->len > 0 ? choose_layer(graphs, "graphs", file->options, &(guint){0}, error)
                             : fail(error, PREDSUB_ERROR_DATA, "a GML file needs \"graph [\"");
    if (pair.value.text) continue;
    gboolean wanted =
        field_equals(pair.key, "graph") && offer_layer(graphs, (Field){NULL, 0}, file->options);
    if (!(wanted ? read_graph(file, error) : skip_list(file, 1, error))) break;
  }
  return FALSE;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  auto_free char *text = input_slurp(&source->input, &(gsize){0}, error);
  g_autoptr(GString) decoded = g_string_new(NULL);
  g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  Gml file = {text, 1, options, decoded, pairs};
  gboolean done = text && read_top(&file, error) &&
                  draft_finish(&file.draft, PREDSUB_ARRAY_FLOAT64, described, error);
  draft_clear(&file.draft);
  return done;
}

static Likeness resembles(const Source *source) {
  return named_and_opens(source, ".gml",
                         PREAMBLE "(?:creator\\s++\"|version\\s++\\d|graph\\s*+\\z)|"
                                  "\\b(?:graph|node|edge)\\s*+\\[");
}

const Format GML_FORMAT = {PREDSUB_FORMAT_GML,
                           "GML",
                           ".gml ",
                           .pattern = PREAMBLE
                           "(?:\\w++\\s++(?:\"[^\"]*+\"|[-\\d.]++)\\s++){0,8}graph\\s*+\\[",
                           .resembles = resembles,
                           .parse = parse,
                           .has_layers = TRUE};
