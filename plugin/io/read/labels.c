#include "labels.h"

#include "attributes.h"
#include "cell-table.h"
#include "columns.h"
#include "label-order.h"
#include "number.h"
#include "title-words.h"

#include <float.h>

typedef struct {
  PredsubGraph *graph;
  GPtrArray *columns;
  gboolean titled;        /* the columns have names; otherwise the first row may hold titles */
  const Dialect *dialect; /* of a file, whose text may be numbers; NULL for typed columns */
  gboolean numeric_names;
} Join;

/* A column's title, or what is its title if the first row holds them. */
static const char *title_of(const Join *join, guint k) {
  PredsubArray *column = join->columns->pdata[k];
  const char *title =
      join->titled ? predsub_array_get_name(column) : predsub_array_get_text(column, 0);
  return title ? title : "";
}

typedef struct {
  gint64 found;   /* vertices that have a row */
  gint64 repeats; /* further rows for those */
  Short on_both;  /* a name that matched on both sides, in quotes; or empty */
  Short stray;    /* the last name that matched no vertex, likewise */
  Short repeated; /* a name that has two rows, in quotes; or empty */
} Match;

/* The column "side" of a two-mode graph's table, as results have it; or NULL. */
static PredsubArray *find_sides(const Join *join) {
  for (guint k = 0; predsub_graph_get_sides(join->graph) && k < join->columns->len; k++)
    if (g_str_equal(title_of(join, k), "side")) return join->columns->pdata[k];
  return NULL;
}

/* Sets rows[vertex] to the table's last row for that vertex, or -1, taking column `key` for the
 * names. Unless `earlier` is NULL, earlier[row] becomes the vertex's row before that one, or -1.
 * In a two-mode graph a name matches on both sides, unless a column "side" or the key's title says
 * which. */
static Match match_rows(const Join *join, guint key, int32_t *rows, int32_t *earlier) {
  PredsubGraph *graph = join->graph;
  PredsubArray *sides = find_sides(join);
  int side = sides ? -1 : side_of_title(title_of(join, key), predsub_graph_get_reading(graph));
  g_autoptr(Columns) names = columns_of(NULL);
  columns_add(names, join->columns->pdata[key], "");
  Match match = {0};
  g_autoptr(GString) name = g_string_new(NULL);
  char room[NUMBER_ROOM], spelling[NUMBER_ROOM];
  memset(rows, -1, (gsize)predsub_graph_get_vertex_count(graph) * sizeof(int32_t));
  for (int32_t row = 0; names->len == 1 && row < columns_rows(names); row++) {
    Field field = column_field(columns_at(names, 0), row, room);
    if (!field.quoted && field_equals(field, "NA")) continue;
    if (join->numeric_names) field = number_as_name(field, spelling);
    g_string_append_len(g_string_truncate(name, 0), field.text, (gssize)field.length);
    int hits = 0;
    for (gboolean right = FALSE; right <= (predsub_graph_get_sides(graph) != NULL); right++) {
      int32_t own = find_row(graph, name->str, right);
      if (own < 0 || side == !right ||
          (sides && g_strcmp0(predsub_array_get_text(sides, row), side_word(!right)) == 0))
        continue;
      int32_t vertex = predsub_graph_get_adjacency(graph)->vertex_of[own];
      if (rows[vertex] >= 0) match.repeated = quoted(name->str, -1);
      match.found += rows[vertex] < 0;
      match.repeats += rows[vertex] >= 0;
      if (earlier) earlier[row] = rows[vertex];
      rows[vertex] = row;
      hits++;
    }
    if (hits == 0 && earlier) match.stray = quoted(name->str, -1);
    if (hits == 2 && earlier) match.on_both = quoted(name->str, -1);
  }
  return match;
}

/* Whether writing a number back would give other text than this, beyond its decimal mark. */
static gboolean would_change(const char *text, double number) {
  char written[NUMBER_ROOM];
  number_format(number, written);
  g_autofree char *typed = g_strdelimit(g_strdup(text), ",", '.');
  return strcmp(typed, written) != 0;
}

/* The type for a column of labels. It is doubles if every cell is a number or empty, unless
 * converting would lose something, as with 007, +44, 1e5, an id of 16 digits, or two spellings
 * of one number.
 *
 * A trailing zero, as in 1.10, depends on the column. Among few distinct values it may be part
 * of a code or a version, so the column stays text. Among many it is taken for the precision of
 * a measurement, and so it is beside numbers that no code has: negative or large ones. */
static PredsubArrayType type_of(PredsubArray *cells, const Dialect *dialect) {
  enum {
    MANY_VALUES = 20,       /* more than a list of codes usually has */
    LARGE = 1000,           /* beyond the codes of diseases, such as 401.10 */
    MOST_REMEMBERED = 2000, /* values whose spelling is kept, which bounds the memory */
  };
  g_autoptr(GHashTable) spellings =
      g_hash_table_new_full(g_double_hash, g_double_equal, g_free, NULL);
  gboolean padded = FALSE, measured = FALSE;
  for (gint64 row = 0; row < predsub_array_get_rows(cells); row++) {
    const char *text = predsub_array_get_text(cells, row), *digits = text + (*text == '-');
    double number = 0;
    if (!*text) continue;
    if (!number_parse(field_of(text), dialect, &number) || *text == '+' ||
        (digits[0] == '0' && g_ascii_isdigit(digits[1])) ||
        strspn(digits, "0123456789") > DBL_DIG || (strpbrk(text, "eE") && !strpbrk(digits, "+-")))
      return PREDSUB_ARRAY_TEXT;
    const char *earlier = g_hash_table_lookup(spellings, &number);
    if (earlier && strcmp(earlier, text) != 0) return PREDSUB_ARRAY_TEXT;
    if (!earlier && g_hash_table_size(spellings) < MOST_REMEMBERED)
      g_hash_table_insert(spellings, g_memdup2(&number, sizeof number), (gpointer)text);
    measured = measured || number < 0 || number >= LARGE;
    padded = padded ||
             (!strpbrk(text, "eE") && g_str_has_suffix(text, "0") && would_change(text, number));
  }
  guint values = g_hash_table_size(spellings);
  return values == 0 || (padded && !measured && values < MANY_VALUES) ? PREDSUB_ARRAY_TEXT
                                                                      : PREDSUB_ARRAY_FLOAT64;
}

/* Each vertex's distinct values in its rows, joined by |. Sets `several` if any has more than one.
 */
static PredsubArray *join_values(PredsubArray *column, const char *title, const int32_t *rows,
                                 const int32_t *earlier, gint64 vertices, gboolean *several,
                                 GError **error) {
  g_autoptr(PredsubArray) texts = array_as_text(column, error);
  g_autoptr(GPtrArray) values = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GString) joined = g_string_new(NULL);
  g_auto(TextList) list = {0};
  for (gint64 vertex = 0; texts && vertex < vertices; vertex++) {
    g_ptr_array_set_size(values, 0);
    g_hash_table_remove_all(seen);
    g_string_truncate(joined, 0);
    for (int32_t row = rows[vertex]; row >= 0; row = earlier[row])
      g_ptr_array_add(values, (gpointer)predsub_array_get_text(texts, row));
    for (guint k = values->len; k-- > 0;)
      if (*(char *)values->pdata[k] && g_hash_table_add(seen, values->pdata[k]))
        g_string_append_printf(joined, "%s%s", joined->len > 0 ? "|" : "",
                               (char *)values->pdata[k]);
    *several = *several || (values->len > 1 && !g_str_equal(joined->str, values->pdata[0]));
    if (!text_list_add(&list, joined->str, (gssize)joined->len, error)) return NULL;
  }
  return texts ? text_list_finish(&list, title, error) : NULL;
}

/* A column's cells for the vertices. It keeps its type if no vertex has two values. `earlier` is
 * NULL if none has two rows. */
static PredsubArray *select_cells(PredsubArray *column, const char *title, const int32_t *rows,
                                  const int32_t *earlier, gint64 vertices, GError **error) {
  gboolean several = FALSE;
  if (earlier && predsub_array_get_columns(column) == 0) {
    g_autoptr(PredsubArray) joined =
        join_values(column, title, rows, earlier, vertices, &several, error);
    if (!joined || several) return g_steal_pointer(&joined);
  }
  return array_select_missing(column, title, rows, vertices, error);
}

/* `key` is beyond the columns if none holds names. */
static gboolean add_labels(const Join *join, guint key, const int32_t *rows, const int32_t *earlier,
                           gboolean has_titles, GError **error) {
  GPtrArray *columns = join->columns;
  for (guint k = 0; k < columns->len; k++) {
    const char *own = has_titles ? title_of(join, k) : "";
    if (k == key || columns->pdata[k] == find_sides(join) || (has_titles && !*own && k == 0))
      continue;
    g_autofree char *title = *own ? g_strdup(own)
                             : columns->len == 1U + (key < columns->len)
                                 ? g_strdup("label")
                                 : g_strdup_printf("column%u", k + 1);
    g_autoptr(PredsubArray) cells =
        select_cells(columns->pdata[k], title, rows, earlier,
                     predsub_graph_get_vertex_count(join->graph), error);
    g_autoptr(PredsubArray) typed =
        !cells ? NULL
        : join->dialect
            ? array_from_text(cells, type_of(cells, join->dialect), join->dialect, error)
            : predsub_array_ref(cells);
    if (!typed || !predsub_graph_add_attribute(join->graph, typed, TRUE, error)) return FALSE;
  }
  return TRUE;
}

/* Chooses the column that holds the vertices' names. Row numbers and counts may match names by
 * chance, so a column's score is its number of matches times a weight for how likely it is to
 * hold names. An untitled first column, which is often row numbers, has the lowest weight. Sets
 * `doubtful` if another column fits as well. */
static guint choose_key(const Join *join, int32_t *rows, gboolean *doubtful) {
  enum { TITLED_AS_NAMES = 6, FIRST_WITH_TITLE = 4, LATER = 2, UNTITLED_FIRST = 1 };
  guint key = 0, first = !*title_of(join, 0) && (join->titled || join->dialect), rivals = 0;
  gint64 best = 0, found = 0;
  for (guint k = 0; k < join->columns->len; k++) {
    gboolean titled = is_title_of_key(title_of(join, k)) ||
                      side_of_title(title_of(join, k), predsub_graph_get_reading(join->graph)) >= 0;
    int weight = titled       ? TITLED_AS_NAMES
                 : k == first ? FIRST_WITH_TITLE
                 : k > first  ? LATER
                              : UNTITLED_FIRST;
    gint64 matched = match_rows(join, k, rows, NULL).found, score = matched * weight;
    /* A rival matches as many vertices as any earlier column, and no title has settled it. */
    rivals +=
        matched > 0 && matched >= found && k >= first && best > 0 && best < TITLED_AS_NAMES * found;
    if (score > best) key = k;
    if (score > best && titled && matched >= found) rivals = 0;
    best = MAX(best, score);
    found = MAX(found, matched);
  }
  *doubtful = rivals > 0;
  return key;
}

/* How many vertices the table would name under --numeric-names. It overwrites `rows`. */
static gint64 count_respelt(Join join, int32_t *rows) {
  join.numeric_names = TRUE;
  return match_rows(&join, choose_key(&join, rows, &(gboolean){0}), rows, NULL).found;
}

static gboolean fail_unmatched(PredsubGraph *graph, gint64 respelt, GError **error) {
  const char *example = predsub_array_get_text(predsub_graph_get_names(graph), 0);
  g_autofree char *advice =
      respelt > 0 ? g_strdup_printf("; with --numeric-names it has %s", grouped(respelt).text)
                  : g_strdup("");
  return fail(error, PREDSUB_ERROR_DATA, "no column holds the names of the graph's vertices%s%s%s",
              example ? ", such as " : "", example ? quoted(example, -1).text : "", advice);
}

/* Gives the vertices the table's rows from `first` on, in their order. */
static gboolean join_in_order(const Join *join, int32_t first, int32_t *rows,
                              const ReadOptions *options, GError **error) {
  for (int32_t vertex = 0; vertex < predsub_graph_get_vertex_count(join->graph); vertex++)
    rows[vertex] = first + vertex;
  read_notice(options,
              "--labels does not name the vertices, so its rows went to them in order, from "
              "vertex %s on",
              predsub_array_get_text(predsub_graph_get_names(join->graph), 0));
  return add_labels(join, join->columns->len, rows, NULL, join->titled || first > 0, error);
}

static gboolean join_table(PredsubTable *table, const Dialect *dialect, PredsubGraph *graph,
                           const ReadOptions *options, GError **error) {
  Join join = {graph, predsub_table_get_columns(table), table_has_titles(table), dialect,
               graph_was_read_with(graph, "numeric_names")};
  gint64 vertices = predsub_graph_get_vertex_count(graph);
  auto_free int32_t *rows = ps_alloc(vertices, sizeof(int32_t));
  auto_free int32_t *earlier = ps_alloc(predsub_table_get_rows(table), sizeof(int32_t));
  if (!rows || !earlier) return fail_memory(error);
  gboolean doubtful = FALSE;
  guint key = choose_key(&join, rows, &doubtful);
  Match match = join.columns->len < 2 ? (Match){0} : match_rows(&join, key, rows, earlier);
  int32_t first = labels_first_in_order(table, key, match.found, match.repeats, graph);
  gint64 respelt = match.found == 0 && join.columns->len > 1 ? count_respelt(join, rows) : 0;
  if (first >= 0 && respelt < vertices) return join_in_order(&join, first, rows, options, error);
  if (join.columns->len < 2)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "a table of labels needs a column of names and at least one other. If the vertices are "
        "numbered, a label for each of the %s will do; this has %s",
        grouped(vertices).text, counted(predsub_table_get_rows(table), "row", "rows").text);
  if (doubtful)
    read_notice(options,
                "more than one column of --labels could hold the names; column %u was taken, and a "
                "column titled 'name' would be",
                key + 1);
  if (match.found == 0) return fail_unmatched(graph, respelt, error);
  if (options->few_labels && *match.on_both.text)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "both sides of the graph have a vertex %s; add a column 'side' that says left or right",
        match.on_both.text);
  if (*match.on_both.text)
    read_notice(
        options,
        "both sides of the graph have a vertex %s, and both got its row of --labels; a column "
        "'side' can say left or right",
        match.on_both.text);
  if (match.repeats > 0)
    read_notice(
        options,
        "--labels has several rows for some vertices, such as %s; their values are joined by |",
        match.repeated.text);
  gboolean has_header = dialect && table_starts_with_header(join.columns, key, graph);
  gint64 unused = MAX(0, predsub_table_get_rows(table) - has_header - match.found - match.repeats);
  if (options->few_labels && unused > 0)
    read_notice(options,
                "%s of --labels went unused, as the graph has no such vertex as %s; names must be "
                "spelt alike",
                counted(unused, "row", "rows").text, match.stray.text);
  int side = find_sides(&join)
                 ? -1
                 : side_of_title(title_of(&join, key), predsub_graph_get_reading(graph));
  gint64 left = predsub_graph_get_adjacency(graph)->left, described = side < 0 ? vertices
                                                                      : side   ? vertices - left
                                                                               : left;
  if (side >= 0)
    read_notice(options, "--labels went to the %s side alone, as its names are titled %s",
                side_word(side), quoted(title_of(&join, key), -1).text);
  if (!options->few_labels && match.found == described && unused > 0)
    read_notice(options, "in --labels, %s no vertex",
                counted(unused, "row matches", "rows match").text);
  if (!options->few_labels && match.found < described)
    read_notice(options, "--labels has no row for %s, and %s no vertex",
                counted(described - match.found, "vertex", "vertices").text,
                counted(unused, "row matches", "rows match").text);
  return add_labels(&join, key, rows, match.repeats > 0 ? earlier : NULL, join.titled || has_header,
                    error);
}

static gboolean join_file(const char *path, PredsubGraph *graph, const ReadOptions *options,
                          GError **error) {
  g_autoptr(Reading) reading = reading_new();
  g_auto(CellTable) cells = {0};
  /* Of the reading flags, only --encoding applies to this file too. */
  ReadOptions own = {options->operation,
                     options->context,
                     options->notices,
                     reading,
                     .encoding = options->encoding,
                     .comments = "#%",
                     .phase = options->phase,
                     .wants_vertices = TRUE};
  if (!cell_table_read(&cells, path, &own, error)) return FALSE;
  return cell_table_check_width(&cells, error) && labels_stand_up(&cells.table, graph, error) &&
         join_table(cells.table, &cells.dialect, graph, options, error);
}

gboolean read_labels(PredsubGraph *graph, const ReadOptions *options, GError **error) {
  g_autofree char *path = NULL;
  g_object_get(options->operation, "labels", &path, NULL);
  if (path) return join_file(path, graph, options, error) || blame_file(error, path);
  g_autoptr(PredsubTable) table = predsub_operation_get_table(options->operation, "labels", NULL);
  if (!table) return TRUE;
  note_unread(table, options);
  if (join_table(table, table_is_raw(table) ? &(Dialect){0} : NULL, graph, options, error))
    return TRUE;
  g_prefix_error(error, "--labels: ");
  return FALSE;
}
