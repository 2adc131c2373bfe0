#include "forms.h"

#include "graph-private.h"
#include "name-order.h"
#include "titles.h"

#include <math.h>

enum {
  USUAL_EDGE = 3,  /* fields: source, target and weight */
  WIDEST_EDGE = 5, /* layer, source, target, weight and time */
};

void form_clear(Form *form) {
  g_clear_pointer(&form->columns, g_array_unref);
  for (int k = 0; k < 2; k++) g_clear_pointer(&form->names[k], predsub_array_unref);
}

static guint count_type(const Columns *columns, PredsubArrayType type) {
  guint count = 0;
  for (guint k = 0; k < columns->len; k++) count += columns_at(columns, k)->type == type;
  return count;
}

static gboolean is_numeric(const Columns *columns) {
  return columns->len > 0 && count_type(columns, PREDSUB_ARRAY_TEXT) == 0;
}

/* Whether the first `rows` rows of the first `width` columns hold only 0 and 1. */
static gboolean is_binary(const Columns *columns, guint width, gint64 rows) {
  for (guint k = 0; k < width; k++)
    for (gint64 row = 0; row < rows; row++) {
      double value = column_number(columns_at(columns, k), row);
      if (value != 0 && value != 1) return FALSE;
    }
  return TRUE;
}

/* Whether the first two columns hold only whole numbers, and with `gaps` missing values. */
static gboolean has_whole_ends(const Columns *columns, gboolean gaps) {
  for (guint k = 0; k < MIN(2, columns->len); k++) {
    const ColumnView *column = columns_at(columns, k);
    for (gint64 row = 0; column->type == PREDSUB_ARRAY_FLOAT64 && row < column->rows; row++) {
      double value = column_number(column, row);
      if (isnan(value) ? !gaps : isinf(value) || value != floor(value)) return FALSE;
    }
  }
  return TRUE;
}

/* Whether an array is an adjacency matrix, and not a list of edges. An array of two rows without
 * titles has an edge in each column, as PyTorch Geometric's edge_index has. */
static gboolean array_is_matrix(const Columns *columns, const ReadOptions *options) {
  gint64 rows = columns_rows(columns), width = columns->len;
  if (!is_numeric(columns) || options->columns || options->format != PREDSUB_FORMAT_AUTO)
    return is_numeric(columns) && options->format == PREDSUB_FORMAT_MATRIX;
  if (count_type(columns, PREDSUB_ARRAY_BOOLEAN) == width || (rows == width && rows > 2))
    return TRUE;
  if (width > (options->bipartite ? USUAL_EDGE : WIDEST_EDGE) &&
      (rows != 2 || columns_are_titled(columns)))
    return TRUE;
  return options->bipartite && ((rows * width > 4 && is_binary(columns, columns->len, rows)) ||
                                !has_whole_ends(columns, FALSE));
}

/* Whether three columns may be a narrow adjacency matrix, to judge by the first rows. That is so if
 * the first two columns hold only 0 and 1, or are both 0 more than once. */
static gboolean may_be_narrow_matrix(const Columns *columns) {
  enum { LOOKED_AT = 100 };
  gint64 rows = MIN(LOOKED_AT, columns_rows(columns)), zeros = 0;
  if (!is_numeric(columns) || columns->len != USUAL_EDGE || rows <= USUAL_EDGE) return FALSE;
  for (gint64 row = 0; row < rows; row++)
    zeros += column_number(columns_at(columns, 0), row) == 0 &&
             column_number(columns_at(columns, 1), row) == 0;
  return zeros > 1 || is_binary(columns, 2, rows);
}

/* The titles as names, or for a table without any, its columns' numbers. */
static PredsubArray *list_titles(const Given *given, const Columns *columns, GError **error) {
  if (!columns_are_titled(columns))
    return graph_number_names(columns->len, given->first_number, error);
  g_auto(TextList) titles = {0};
  for (guint k = 0; k < columns->len; k++)
    if (!text_list_add(&titles, columns_at(columns, k)->title, -1, error)) return NULL;
  return text_list_finish(&titles, "name", error);
}

/* The row names as text, or for a table without any, its rows' numbers. */
static PredsubArray *list_row_names(const Given *given, GError **error) {
  return given->names[0]
             ? array_as_text(given->names[0], error)
             : graph_number_names(predsub_table_get_rows(given->table), given->first_number, error);
}

static gboolean share_a_name(PredsubArray *rows, PredsubArray *titles) {
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  for (gint64 k = 0; k < predsub_array_get_rows(titles); k++)
    g_hash_table_add(known, (gpointer)predsub_array_get_text(titles, k));
  for (gint64 k = 0; k < predsub_array_get_rows(rows); k++)
    if (g_hash_table_contains(known, predsub_array_get_text(rows, k))) return TRUE;
  return FALSE;
}

static gboolean are_numbers(PredsubArray *names) {
  for (gint64 k = 0; k < predsub_array_get_rows(names); k++)
    if (!name_is_number(predsub_array_get_text(names, k), strlen(predsub_array_get_text(names, k))))
      return FALSE;
  return TRUE;
}

/* Puts the row names before the columns, as a file of a matrix has them. */
static void prepend_row_names(Form *form, PredsubArray *names, PredsubArray *titles,
                              const ReadOptions *options) {
  Columns *all = columns_of(NULL);
  columns_add(all, names, "");
  for (guint k = 0; k < form->columns->len; k++) {
    ColumnView view = *columns_at(form->columns, k);
    predsub_array_ref(view.array);
    view.title = g_strdup(predsub_array_get_text(titles, k));
    g_array_append_val(all, view);
  }
  g_array_unref(form->columns);
  form->columns = all;
  options->reading->row_names = TRUE;
}

/* A data frame is an adjacency matrix if it is square and numbers name its columns. Otherwise its
 * row names become a first column if they may be those of a matrix. Unnamed integers are what is
 * left of a frame's own numbering, and count only if they are among the titles. */
static gboolean decide_frame(Form *form, const Given *given, const ReadOptions *options,
                             GError **error) {
  PredsubArray *index = given->names[0];
  gint64 rows = columns_rows(form->columns), width = form->columns->len;
  gboolean numeric = is_numeric(form->columns), titled = columns_are_titled(form->columns),
           numbered = !index || (predsub_array_get_element_type(index) == PREDSUB_ARRAY_INT32 &&
                                 !*predsub_array_get_name(index)),
           labelled = numeric && !numbered;
  if (options->columns || (rows > 2 * width && !labelled)) return TRUE;
  g_autoptr(PredsubArray) titles = list_titles(given, form->columns, error);
  g_autoptr(PredsubArray) names = titles ? list_row_names(given, error) : NULL;
  if (!names) return FALSE;
  gboolean shared = rows <= 2 * width && share_a_name(names, titles);
  /* A small frame without titles may be square by chance. */
  form->is_matrix =
      numeric && rows == width && are_numbers(titles) && (titled || rows > USUAL_EDGE) &&
      (shared || !numbered || options->bipartite) &&
      (options->format == PREDSUB_FORMAT_AUTO || options->format == PREDSUB_FORMAT_MATRIX);
  if (form->is_matrix) {
    form->names[0] = g_steal_pointer(&names);
    if (titled || shared) form->names[1] = g_steal_pointer(&titles);
  } else if (labelled || (shared && (titled || !numbered))) {
    prepend_row_names(form, names, titles, options);
  }
  return TRUE;
}

static gboolean name_matrix(Form *form, const Given *given, GError **error) {
  form->is_matrix = TRUE;
  return (!given->names[0] || (form->names[0] = list_row_names(given, error))) &&
         (!columns_are_titled(form->columns) ||
          (form->names[1] = list_titles(given, form->columns, error)));
}

/* Rows of two or three fields without titles are (source, target, weight), unless they may be the
 * rows of a matrix. */
static void choose_roles(Form *form, const Given *given, const ReadOptions *options) {
  guint width = form->columns->len;
  gboolean array = given->form == PREDSUB_TABLE_FORM_ARRAY,
           in_doubt = array ? may_be_narrow_matrix(form->columns)
                            : width == USUAL_EDGE && columns_rows(form->columns) == width;
  if (width < 2 || width > USUAL_EDGE || options->format != PREDSUB_FORMAT_AUTO || options->layer ||
      options->columns ||
      (given->form != PREDSUB_TABLE_FORM_TUPLES && (in_doubt || options->bipartite)))
    return;
  gboolean timed = read_time_flag(options) || g_strcmp0(options->unit, "event") == 0;
  form->roles =
      array && width == USUAL_EDGE && is_numeric(form->columns) && !timed ? "1,2,3" : "1,2";
}

static gboolean titles_name_ends(const Columns *columns) {
  g_autofree char **titles = g_new0(char *, columns->len + 1);
  int roles[ROLES];
  for (guint k = 0; k < columns->len; k++) titles[k] = columns_at(columns, k)->title;
  return titles_roles(titles, roles);
}

static gboolean decide_rows(Form *form, const Given *given, const ReadOptions *options,
                            GError **error) {
  gboolean array = given->form == PREDSUB_TABLE_FORM_ARRAY, wide = form->columns->len > USUAL_EDGE;
  if ((array || (given->form == PREDSUB_TABLE_FORM_LISTS && wide)) &&
      array_is_matrix(form->columns, options))
    return name_matrix(form, given, error);
  if (columns_are_titled(form->columns)) {
    if (!decide_frame(form, given, options, error)) return FALSE;
    /* Named tuples are read by position too, unless their fields name the ends. */
    if (given->form == PREDSUB_TABLE_FORM_TUPLES && !options->reading->row_names &&
        !titles_name_ends(form->columns))
      choose_roles(form, given, options);
    return TRUE;
  }
  GPtrArray *arrays = predsub_table_get_columns(given->table);
  if (wide && arrays->len == 1 && columns_rows(form->columns) == 2) {
    g_array_unref(form->columns);
    form->columns = columns_of_rows(arrays->pdata[0]);
  }
  choose_roles(form, given, options);
  return !array || options->columns || has_whole_ends(form->columns, TRUE) ||
         fail(error, PREDSUB_ERROR_DATA,
              "the ends of the edges must be whole numbers or names; if this is a rectangular "
              "matrix, give --bipartite");
}

gboolean form_decide(Form *form, const Given *given, const ReadOptions *options, GError **error) {
  *form = (Form){columns_of(predsub_table_get_columns(given->table))};
  if (given->kind == GIVEN_TABLE) return TRUE;
  if (given->names[0] && predsub_array_get_rows(given->names[0]) != columns_rows(form->columns))
    return fail(error, PREDSUB_ERROR_USAGE, "the row names must be one for each row");
  return (given->form == PREDSUB_TABLE_FORM_FRAME ? decide_frame : decide_rows)(form, given,
                                                                                options, error);
}
