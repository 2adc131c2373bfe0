/* Pajek's networks, alone or in a project file, with Infomap's *Links, *Bipartite and *Intra.
 * Partitions, vectors and times are skipped.
 *
 * igraph's reader is not used. It takes every edge for an arc once it has seen *Arcs, and from
 * 0.10.8 on it drops the rest of a file at a line that it does not know. */
#include "draft.h"
#include "entities.h"
#include "graph-private.h"
#include "lines.h"
#include "number.h"
#include "opening.h"

/* Where the parser is. HEAD is before *Vertices, and OUTSIDE is past the end of the network.
 * PAIRS is *Arcs or *Edges, and LISTS is *Arcslist or *Edgeslist. A line of LAYERS starts with its
 * relation. COUPLINGS join a vertex to itself in another relation, so they are no edges. */
typedef enum { OUTSIDE, HEAD, VERTICES, PAIRS, LISTS, MATRIX, LAYERS, COUPLINGS } Section;

typedef struct {
  const ReadOptions *options;
  Draft draft;
  int64_t left;         /* the number of vertices in the first mode, or 0 */
  gboolean by_relation; /* --layer chooses a relation, as there is one network */
  GPtrArray *relations; /* the name of relation k, at k - 1 */
  Section section;
  gboolean arcs, kept; /* whether the section's edges are directed, and are read */
  gboolean from_zero;  /* the vertices are numbered from 0, as some programs write them */
  gboolean signs;      /* a list has a negative number */
  gint64 owed;         /* the lines that the section's heading promises, and that have not come */
  GString *label;
  int64_t cell; /* the next cell of a matrix, counted row by row */
} Pajek;

/* A drawing parameter that is kept: Pajek's word for it, and igraph's name for the attribute.
 * Its type is doubles unless another is given. */
typedef struct {
  const char *word, *title;
  PredsubArrayType type;
} Parameter;

static const Parameter OF_VERTICES[] = {{"x_fact", "xfact"},
                                        {"y_fact", "yfact"},
                                        {"bw", "framewidth"},
                                        {"lr", "labeldist"},
                                        {"fos", "fontsize"},
                                        {"ic", "color", PREDSUB_ARRAY_TEXT},
                                        {"bc", "framecolor", PREDSUB_ARRAY_TEXT},
                                        {"lc", "labelcolor", PREDSUB_ARRAY_TEXT},
                                        {"font", "font", PREDSUB_ARRAY_TEXT},
                                        {"url", "url", PREDSUB_ARRAY_TEXT},
                                        {NULL}};
static const Parameter OF_EDGES[] = {{"w", "edgewidth"},
                                     {"s", "arrowsize"},
                                     {"fos", "fontsize"},
                                     {"c", "color", PREDSUB_ARRAY_TEXT},
                                     {"p", "linepattern", PREDSUB_ARRAY_TEXT},
                                     {"l", "label", PREDSUB_ARRAY_TEXT},
                                     {"lc", "labelcolor", PREDSUB_ARRAY_TEXT},
                                     {"font", "font", PREDSUB_ARRAY_TEXT},
                                     {NULL}};

static gboolean is_number(Field word) {
  return word.text && !word.quoted && number_parse(word, &(Dialect){0}, &(double){0});
}

static gboolean read_parameters(Line *line, Field word, const Parameter *known,
                                Attributes *attributes, int64_t row, GError **error) {
  for (; word.text; word = line_word(line)) {
    Field value = line_word(line);
    for (const Parameter *each = known; each->word; each++)
      if (field_is_word(word, each->word) &&
          !attributes_set(attributes, field_of(each->title), each->type, row, value, error))
        return FALSE;
  }
  return TRUE;
}

static gboolean find_vertex(const Pajek *file, Field word, gint64 line, int32_t *vertex,
                            GError **error) {
  gint64 number = 0;
  if (!word.text) return fail_at(error, line, "an edge needs two vertices");
  int first = !file->from_zero;
  if (!number_whole(word, &number) || number < first || number - first >= file->draft.numbered)
    return fail_at(error, line, "the vertex %s is not a number from %d to %s",
                   field_shown(word).text, first, grouped(file->draft.numbered - 1 + first).text);
  *vertex = (int32_t)(number - first);
  return TRUE;
}

/* Pajek writes a quote in a label as &#34;. Other programs write \" or leave it bare, so a label
 * ends at the first quote that completes a pair and is followed by a blank. */
static Field take_label(Pajek *file, Line *line) {
  Field label = line_word(line);
  int quotes = 1;
  for (const char *at = label.text; label.quoted && at < line->end; at++) {
    if (*at != '"' || at[-1] == '\\' || ++quotes % 2 != 0 || !g_ascii_isspace(at[1])) continue;
    label.length = (gsize)(at - label.text);
    line->at = at + 1;
    break;
  }
  if (!label.text || !memchr(label.text, '"', label.length))
    return entities_decode(label, file->label);
  g_string_append_len(g_string_truncate(file->label, 0), label.text, (gssize)label.length);
  g_string_replace(file->label, "\\\"", "\"", 0);
  return field_of(file->label->str);
}

static gboolean read_vertex(Pajek *file, Line *line, Field word, GError **error) {
  static const char *const axes[] = {"x", "y", "z"}, *const shapes[] = {"ellipse", "box",
                                                                        "diamond", "triangle",
                                                                        "cross",   "empty"};
  Attributes *attributes = &file->draft.vertex_attributes;
  int32_t vertex = 0;
  file->owed--;
  file->from_zero |= !attributes->all && field_equals(word, "0");
  if (!find_vertex(file, word, line->number, &vertex, error) ||
      !attributes_set(attributes, field_of("name"), PREDSUB_ARRAY_TEXT, vertex,
                      take_label(file, line), error))
    return FALSE;
  word = line_word(line);
  for (gsize axis = 0; is_number(word); axis++, word = line_word(line))
    if (axis < G_N_ELEMENTS(axes) && !attributes_set(attributes, field_of(axes[axis]),
                                                     PREDSUB_ARRAY_FLOAT64, vertex, word, error))
      return FALSE;
  for (gsize k = 0; k < G_N_ELEMENTS(shapes); k++) {
    if (!field_is(word, shapes[k])) continue;
    if (!attributes_set(attributes, field_of("shape"), PREDSUB_ARRAY_TEXT, vertex, word, error))
      return FALSE;
    word = line_word(line);
  }
  return read_parameters(line, word, OF_VERTICES, attributes, vertex, error);
}

/* Notes the relation of this number, and tells whether its edges are read. */
static gboolean keeps_relation(Pajek *file, gint64 number, Field name) {
  enum { MOST_RELATIONS = 10000 }; /* every number below the largest gets a name */
  if (number < 1 || number > MOST_RELATIONS) return !file->by_relation;
  while (file->relations->len < number) g_ptr_array_add(file->relations, g_strdup(""));
  char **own = (char **)&file->relations->pdata[number - 1];
  if (name.text) {
    g_free(*own);
    *own = field_dup(name);
  }
  if (!file->by_relation) return TRUE;
  const char *layer = file->options->layer;
  gint64 wanted = 0;
  gboolean by_number = number_whole(field_of(layer), &wanted);
  /* read_several asks for each relation by its number, which must not be taken for a name. */
  return (by_number && wanted == number) ||
         (!(by_number && file->options->split) && g_ascii_strcasecmp(*own, layer) == 0);
}

/* Reads the neighbours of a vertex. In a signed network, a minus sign marks a negative edge. */
static gboolean read_list(Pajek *file, Line *line, int32_t from, GError **error) {
  for (Field word = line_word(line); word.text; word = line_word(line)) {
    gboolean negative = word.length > 1 && *word.text == '-';
    int32_t to = 0;
    file->signs |= negative;
    if (!find_vertex(file, (Field){word.text + negative, word.length - (gsize)negative},
                     line->number, &to, error) ||
        !draft_add_edge(&file->draft, from, to, file->arcs, error) ||
        (negative && !draft_set_weight(&file->draft, field_of("-1"), error)))
      return FALSE;
  }
  return TRUE;
}

/* Reads a line of edges, whose first word is `word`. A prefix such as "2:" gives its relation. */
static gboolean read_edges(Pajek *file, Line *line, Field word, GError **error) {
  Draft *draft = &file->draft;
  int32_t from = 0, to = 0;
  gint64 relation = 0;
  gboolean kept = file->kept;
  file->owed--;
  gboolean colon = word.length > 1 && word.text[word.length - 1] == ':';
  if ((colon || file->section == LAYERS) &&
      number_whole((Field){word.text, word.length - (gsize)colon}, &relation)) {
    kept = keeps_relation(file, relation, (Field){NULL, 0});
    word = line_word(line);
  }
  if (!kept || file->section == COUPLINGS) return TRUE;
  if (!find_vertex(file, word, line->number, &from, error)) return FALSE;
  if (file->section == LISTS) return read_list(file, line, from, error);
  if (!find_vertex(file, line_word(line), line->number, &to, error) ||
      !draft_add_edge(draft, from, to, file->arcs, error))
    return FALSE;
  word = line_word(line);
  if (is_number(word) && !draft_set_weight(draft, word, error)) return FALSE;
  return read_parameters(line, is_number(word) ? line_word(line) : word, OF_EDGES,
                         &draft->edge_attributes, draft->edges.count - 1, error);
}

/* A two-mode matrix has a row for each vertex of the first mode, and a column for each of the
 * second. */
static int64_t matrix_width(const Pajek *file) { return file->draft.numbered - file->left; }

static int64_t matrix_size(const Pajek *file) {
  return matrix_width(file) * (file->left > 0 ? file->left : file->draft.numbered);
}

static gboolean read_cells(Pajek *file, Line *line, Field word, GError **error) {
  for (; word.text; word = line_word(line), file->cell++) {
    double value = 0;
    if (file->cell >= matrix_size(file))
      return fail_at(error, line->number, "the matrix has more cells than the vertices allow");
    if (!number_read(word, &(Dialect){0}, "entry", line->number, &value, error)) return FALSE;
    if (value != 0 && file->kept &&
        !(draft_add_edge(&file->draft, (int32_t)(file->cell / matrix_width(file)),
                         (int32_t)(file->left + file->cell % matrix_width(file)), file->left == 0,
                         error) &&
          draft_set_weight(&file->draft, word, error)))
      return FALSE;
  }
  return TRUE;
}

static gboolean check_matrix(const Pajek *file, gint64 line, GError **error) {
  return file->section != MATRIX || file->cell == matrix_size(file) ||
         fail_at(error, line, "the matrix above has too few cells");
}

static gboolean read_size(Pajek *file, Line *line, GError **error) {
  Field count = line_word(line), left = line_word(line);
  double vertices = 0;
  if (file->section != HEAD)
    return fail_at(error, line->number,
                   "*Vertices comes a second time; start each network with *Network");
  if (!count.text || !number_parse(count, &(Dialect){0}, &vertices))
    return fail_at(error, line->number, "*Vertices needs their number");
  if (!graph_check_size(vertices, error)) return FALSE;
  file->owed = file->draft.numbered = (int64_t)vertices;
  if (!left.text || !number_whole(left, &file->left) || file->left >= file->draft.numbered)
    file->left = 0;
  file->section = VERTICES;
  return TRUE;
}

/* A heading of edges may name a relation, as in: *Arcs :2 "likes". Or it may count its lines. The
 * number after *Bipartite is the first vertex of the second mode. */
static gboolean open_edges(Pajek *file, Line *line, Field word, GError **error) {
  static const struct {
    const char *word;
    Section section;
  } kinds[] = {{"*arcs", PAIRS},      {"*edges", PAIRS},    {"*links", PAIRS},
               {"*bipartite", PAIRS}, {"*arcslist", LISTS}, {"*edgeslist", LISTS},
               {"*matrix", MATRIX},   {"*intra", LAYERS},   {"*inter", COUPLINGS}};
  file->section = OUTSIDE;
  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++)
    if (field_is_word(word, kinds[k].word)) file->section = kinds[k].section;
  if (file->section == OUTSIDE)
    return fail_at(error, line->number, "the section %s is not known", field_shown(word).text);
  /* Infomap leaves the direction to its user. */
  file->arcs = field_is_word(word, "*links") || file->section == LAYERS
                   ? file->options->directed
                   : g_ascii_tolower(word.text[1]) == 'a';
  file->cell = 0;
  Field mark = line_word(line);
  gint64 relation = 0;
  int32_t second_mode = 0;
  if (field_is_word(word, "*bipartite")) {
    if (mark.text && !find_vertex(file, mark, line->number, &second_mode, error)) return FALSE;
    file->left = second_mode;
    mark = (Field){NULL, 0};
  }
  if (file->section != PAIRS || !number_whole(mark, &file->owed)) file->owed = 0;
  if (!mark.text || *mark.text != ':' ||
      !number_whole((Field){mark.text + 1, mark.length - 1}, &relation))
    relation = 0;
  file->kept = keeps_relation(file, relation, line_word(line));
  return TRUE;
}

/* Reads a line that starts with "*". */
static gboolean read_heading(Pajek *file, Line *line, Field word, GError **error) {
  static const char *const others[] = {"*network",     "*partition", "*vector",
                                       "*permutation", "*cluster",   "*hierarchy"};
  if (!check_matrix(file, line->number, error)) return FALSE;
  if (field_is_word(word, "*vertices") || field_is_word(word, "*nodes"))
    return read_size(file, line, error);
  for (gsize k = 0; k < G_N_ELEMENTS(others); k++)
    if (field_is_word(word, others[k])) {
      file->section = OUTSIDE;
      return TRUE;
    }
  if (field_is_word(word, "*description")) return TRUE;
  if (file->section == HEAD)
    return fail_at(error, line->number, "*Vertices must come before the edges");
  return open_edges(file, line, word, error);
}

/* Reads the network that starts after `line`, up to whatever follows it. */
static gboolean read_network(Pajek *file, const Input *text, Line line, GError **error) {
  while (file->section != OUTSIDE && line_peek(text, &line)) {
    if (line_is_blank_or_comment(line, "%#/")) continue;
    Field word = line_word(&line);
    gboolean heading = *word.text == '*' && !word.quoted;
    /* A title may stand above *Vertices. */
    if (file->section == HEAD && !heading && !(is_number(word) && is_number(line_word(&line))))
      continue;
    if (!read_go_on(file->options, error) ||
        !(heading                     ? read_heading(file, &line, word, error)
          : file->section == HEAD     ? fail_at(error, line.number, "*Vertices must come first")
          : file->section == VERTICES ? read_vertex(file, &line, word, error)
          : file->section == MATRIX   ? read_cells(file, &line, word, error)
                                      : read_edges(file, &line, word, error)))
      return FALSE;
  }
  if (file->section == HEAD ||
      (file->section == VERTICES && file->owed > 0 && file->owed < file->draft.numbered))
    return fail(error, PREDSUB_ERROR_DATA,
                "the file ends before the edges of Pajek; it is truncated");
  if (file->section == PAIRS && file->owed > 0)
    read_notice(file->options, "the last section is %s short of its count; it may be truncated",
                counted(file->owed, "line", "lines").text);
  if (file->signs) read_notice(file->options, "took a minus sign in a list for a weight of -1");
  return check_matrix(file, line.number, error);
}

/* Sets `start` to the heading of the network to read. A file of one network need not have any. */
static gboolean find_network(Pajek *file, const Input *text, Line *start, GError **error) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (Line line = {0}; line_peek(text, &line);)
    if (field_is(line_word(&line), "*network") &&
        (offer_layer(names, line_rest(&line), file->options) || names->len == 1))
      *start = line;
  file->by_relation = file->options->layer && names->len <= 1;
  return names->len <= 1 || choose_layer(names, "networks", file->options, &(guint){0}, error);
}

static gboolean check_relations(const Pajek *file, GError **error) {
  if (file->by_relation || read_all_layers(file->options))
    return choose_layer(file->relations, "relations", file->options, &(guint){0}, error);
  if (file->relations->len > 1)
    read_notice(file->options, "merged %s; --layer reads one",
                counted(file->relations->len, "relation", "relations").text);
  return TRUE;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  gsize length = 0;
  auto_free char *all = input_slurp(&source->input, &length, error);
  if (!all) return FALSE;
  const Input text = {all, all + length, 1};
  g_autoptr(GPtrArray) relations = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GString) label = g_string_new(NULL);
  Pajek file = {options, .relations = relations, .section = HEAD, .label = label};
  Line start = {0};
  gboolean done = find_network(&file, &text, &start, error) &&
                  read_network(&file, &text, start, error) && check_relations(&file, error) &&
                  draft_finish(&file.draft, PREDSUB_ARRAY_TEXT, described, error);
  described->left = file.left;
  described->first_number = !file.from_zero;
  draft_clear(&file.draft);
  return done;
}

static Likeness resembles(const Source *source) {
  return named_and_opens(source, ".net .paj", PREAMBLE "\\*(?:vert|\\w*+\\s*+\\z)");
}

/* A few lines of a title may come first. */
const Format PAJEK_FORMAT = {PREDSUB_FORMAT_PAJEK,
                             "Pajek",
                             ".net .paj ",
                             .pattern = PREAMBLE
                             "(?:\\*(?:vertices|network|partition|vector|permutation|cluster)\\s|"
                             "(?:[^\\n]*+\\n){0,20}?[ \\t]*+\\*(?:vertices|nodes)[ \\t]++\\d)",
                             .resembles = resembles,
                             .parse = parse,
                             .has_layers = TRUE};
