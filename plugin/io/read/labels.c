#include "labels.h"

#include "attributes.h"
#include "number.h"
#include "source.h"
#include "title-words.h"

#include <float.h>

/* Reads all rows into `width` columns. The first row starts `shift` columns in, for a header
 * that has no title above the row names. */
static gboolean read_columns(Input *input, const Sample *sample, TextList *columns, int width,
                             int shift, GError **error) {
  g_auto(Record) record = {0};
  gint64 line = 0;
  for (; record_read(&record, &sample->dialect, input, &line, error); shift = 0) {
    if (record.count == 0) return TRUE;
    if (record.count > width)
      return fail_at(error, line,
                     "the row has %d fields where the first has %d; put text that holds the "
                     "separator in quotes",
                     record.count, width);
    for (int k = 0; k < width; k++) {
      Field field =
          k >= shift && k - shift < record.count ? record.fields[k - shift] : field_of("");
      if (!check_utf8(field.text, field.length, line, error) ||
          !text_list_add(&columns[k], field.text, (gssize)field.length, error))
        return FALSE;
    }
  }
  return FALSE;
}

typedef struct {
  gint64 found;         /* vertices that have a row */
  const char *repeated; /* a name that has two rows, or NULL */
} Match;

/* The column "side" of a two-mode graph's table, as results have it; or NULL. */
static PredsubArray *find_sides(PredsubGraph *graph, GPtrArray *columns) {
  for (guint k = 0; predsub_graph_get_sides(graph) && k < columns->len; k++)
    if (strcmp(predsub_array_get_text(columns->pdata[k], 0), "side") == 0) return columns->pdata[k];
  return NULL;
}

/* Sets rows[vertex] to the table's row for that vertex, or -1, taking column `key` for the
 * names. In a two-mode graph a name matches on both sides, unless the table has a column "side". */
static Match match_rows(PredsubGraph *graph, GPtrArray *columns, guint key, int32_t *rows) {
  PredsubArray *names = columns->pdata[key], *sides = find_sides(graph, columns);
  Match match = {0};
  memset(rows, -1, (gsize)predsub_graph_get_vertex_count(graph) * sizeof(int32_t));
  for (int32_t row = 0; row < predsub_array_get_rows(names); row++)
    for (gboolean right = FALSE; right <= (predsub_graph_get_sides(graph) != NULL); right++) {
      int32_t own = find_row(graph, predsub_array_get_text(names, row), right);
      if (own < 0 || (sides && strcmp(predsub_array_get_text(sides, row), side_word(!right)) == 0))
        continue;
      int32_t vertex = predsub_graph_get_adjacency(graph)->vertex_of[own];
      if (rows[vertex] >= 0) match.repeated = predsub_array_get_text(names, row);
      match.found += rows[vertex] < 0;
      rows[vertex] = row;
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
 * a measurement. */
static PredsubArrayType type_of(PredsubArray *cells, const Dialect *dialect) {
  enum {
    MANY_VALUES = 20,       /* more than a list of codes usually has */
    MOST_REMEMBERED = 2000, /* values whose spelling is kept, which bounds the memory */
  };
  g_autoptr(GHashTable) spellings =
      g_hash_table_new_full(g_double_hash, g_double_equal, g_free, NULL);
  gboolean padded = FALSE;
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
    padded = padded ||
             (!strpbrk(text, "eE") && g_str_has_suffix(text, "0") && would_change(text, number));
  }
  guint values = g_hash_table_size(spellings);
  return values == 0 || (padded && values < MANY_VALUES) ? PREDSUB_ARRAY_TEXT
                                                         : PREDSUB_ARRAY_FLOAT64;
}

/* A first row whose name is no vertex is a header, unless its other fields are like those below. */
static gboolean starts_with_header(PredsubGraph *graph, GPtrArray *columns, guint key) {
  const char *name = predsub_array_get_text(columns->pdata[key], 0);
  if (predsub_graph_find_vertex(graph, name) >= 0) return FALSE;
  if (!*name || (is_title_of_names(name) && !strpbrk(name, "0123456789"))) return TRUE;
  for (guint k = 0; k < columns->len; k++) {
    PredsubArray *column = columns->pdata[k];
    const char *top = predsub_array_get_text(column, 0);
    gboolean recurs = FALSE, numbers = TRUE;
    for (gint64 row = 1; row < predsub_array_get_rows(column) && !recurs; row++) {
      recurs = strcmp(top, predsub_array_get_text(column, row)) == 0;
      numbers = numbers && (!*predsub_array_get_text(column, row) ||
                            number_like(predsub_array_get_text(column, row)));
    }
    if (numbers && *top && !number_like(top)) return TRUE;
    if (*top && (recurs || (numbers && (k == key || strpbrk(top, ".,") || columns->len == 2))))
      return FALSE;
  }
  return TRUE;
}

static gboolean add_labels(PredsubGraph *graph, GPtrArray *columns, guint key, const int32_t *rows,
                           gboolean has_header, const Dialect *dialect, GError **error) {
  for (guint k = 0; k < columns->len; k++) {
    const char *own = has_header ? predsub_array_get_text(columns->pdata[k], 0) : "";
    if (k == key || columns->pdata[k] == find_sides(graph, columns) ||
        (has_header && !*own && k == 0))
      continue;
    g_autofree char *title = *own                ? g_strdup(own)
                             : columns->len == 2 ? g_strdup("label")
                                                 : g_strdup_printf("column%u", k + 1);
    g_autoptr(PredsubArray) cells =
        array_select(columns->pdata[k], title, rows, predsub_graph_get_vertex_count(graph), error);
    g_autoptr(PredsubArray) typed =
        cells ? array_from_text(cells, type_of(cells, dialect), dialect, error) : NULL;
    if (!typed || !predsub_graph_add_attribute(graph, typed, TRUE, error)) return FALSE;
  }
  return TRUE;
}

/* Chooses the column that holds the vertices' names. Row numbers and counts may match names by
 * chance, so a column's score is its number of matches times a weight for how likely it is to
 * hold names. An untitled first column, which is often row numbers, has the lowest weight. */
static guint choose_key(PredsubGraph *graph, GPtrArray *columns, int32_t *rows,
                        const ReadOptions *options) {
  enum { TITLED_AS_NAMES = 6, FIRST_WITH_TITLE = 4, LATER = 2, UNTITLED_FIRST = 1 };
  guint key = 0, first = !*predsub_array_get_text(columns->pdata[0], 0), rivals = 0;
  gint64 best = 0, found = 0;
  for (guint k = 0; k < columns->len; k++) {
    g_autofree char *title = g_ascii_strdown(predsub_array_get_text(columns->pdata[k], 0), -1);
    gboolean titled =
        g_strv_contains((const char *const[]){"name", "id", "vertex", "node", NULL}, title);
    int weight = titled       ? TITLED_AS_NAMES
                 : k == first ? FIRST_WITH_TITLE
                 : k > first  ? LATER
                              : UNTITLED_FIRST;
    gint64 matched = match_rows(graph, columns, k, rows).found, score = matched * weight;
    /* A rival matches as many vertices as any earlier column, and no title has settled it. */
    rivals +=
        matched > 0 && matched >= found && k >= first && best > 0 && best < TITLED_AS_NAMES * found;
    if (score > best) key = k;
    best = MAX(best, score);
    found = MAX(found, matched);
  }
  if (rivals > 0)
    read_notice(options,
                "more than one column of --labels could hold the names; column %u was taken, and a "
                "column titled 'name' would be",
                key + 1);
  return key;
}

static gboolean join(PredsubGraph *graph, GPtrArray *columns, const Dialect *dialect,
                     const ReadOptions *options, GError **error) {
  gint64 vertices = predsub_graph_get_vertex_count(graph);
  auto_free int32_t *rows = ps_alloc(vertices, sizeof(int32_t));
  if (!rows) return fail_memory(error);
  guint key = choose_key(graph, columns, rows, options);
  PredsubArray *names = columns->pdata[key];
  Match match = match_rows(graph, columns, key, rows);
  if (match.found == 0)
    return fail(error, PREDSUB_ERROR_DATA, "no column holds the names of the graph's vertices%s%s",
                vertices > 0 ? ", such as " : "",
                vertices > 0
                    ? quoted(predsub_array_get_text(predsub_graph_get_names(graph), 0), -1).text
                    : "");
  if (match.repeated)
    return fail(error, PREDSUB_ERROR_DATA,
                "the vertex %s has two rows; give each vertex one, and put several labels in "
                "several columns or in one field",
                quoted(match.repeated, -1).text);
  gboolean has_header = starts_with_header(graph, columns, key);
  gint64 unused = MAX(0, predsub_array_get_rows(names) - has_header - match.found);
  if (match.found < vertices || unused > 0)
    read_notice(options, "--labels has no row for %s, and %s no vertex",
                counted(vertices - match.found, "vertex", "vertices").text,
                counted(unused, "row matches", "rows match").text);
  return add_labels(graph, columns, key, rows, has_header, dialect, error);
}

static gboolean read_table(Source *source, PredsubGraph *graph, const ReadOptions *options,
                           GError **error) {
  Input *input = &source->input;
  enum { MOST_COLUMNS = 10000 }; /* each becomes an attribute, with a value for every vertex */
  g_auto(Sample) sample = {0};
  if (!sample_take(&sample, input, source->rendered, &(ReadOptions){.comments = "none"}, error))
    return FALSE;
  if (sample.width < 2 || sample.width > MOST_COLUMNS)
    return fail(error, PREDSUB_ERROR_DATA,
                "a table of labels needs a column of names and from 1 to %d others",
                MOST_COLUMNS - 1);
  guint first = 0;
  gboolean row_names = sample_has_row_names(&sample, 0);
  while (!row_names && first + 1 < sample.head && sample_row(&sample, first)->count < sample.width)
    first++; /* skips a caption above the table */
  int width = MIN(MAX(sample.width, sample_row(&sample, first)->count + row_names), MOST_COLUMNS);
  sample_seek(&sample, first, input);

  g_autoptr(GArray) lists = g_array_new(FALSE, TRUE, sizeof(TextList));
  g_array_set_clear_func(g_array_set_size(lists, (guint)width), (GDestroyNotify)text_list_clear);
  g_autoptr(GPtrArray) columns =
      g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref);
  if (!read_columns(input, &sample, &g_array_index(lists, TextList, 0), width, row_names, error))
    return FALSE;
  for (int k = 0; k < width; k++) {
    PredsubArray *column = text_list_finish(&g_array_index(lists, TextList, k), "column", error);
    if (!column) return FALSE;
    g_ptr_array_add(columns, column);
  }
  return join(graph, columns, &sample.dialect, options, error);
}

gboolean read_labels(const char *path, PredsubGraph *graph, const ReadOptions *options,
                     GError **error) {
  g_autoptr(Reading) reading = reading_new();
  g_auto(Source) source = {0};
  ReadOptions own = *options; /* --member and --sheet apply to the graph's file only */
  own.reading = reading;
  own.member = own.sheet = NULL;
  own.wants_vertices = TRUE;
  return (source_open_text(&source, path, &own, error) &&
          read_table(&source, graph, &own, error)) ||
         blame_file(error, path);
}
