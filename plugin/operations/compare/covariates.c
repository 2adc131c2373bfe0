/* The columns of --trend and --adjust, as numbers. */
#include "design-private.h"
#include "report.h"
#include "text-numbers.h"

#include <math.h>

static gboolean read_number(const char *text, double *value) {
  return text_as_number(text, TRUE, value) && isfinite(*value);
}

/* Whether a cell was surely meant as a number, though it may not be one, as in 12,5 or 89+. */
static gboolean looks_like_number(const char *text) {
  return strpbrk(text, "0123456789") && !text[strspn(text, "0123456789+-.,<>% ")];
}

/* Sets `values`, and returns the first cell that is not a number, or NULL. `like_numbers` counts
 * the cells that look like one. */
static const char *read_numbers(const DesignSource *source, int column, double *values,
                                guint *like_numbers) {
  const char *other = NULL;
  for (guint k = 0; k < source->rows->len; k++) {
    const char *cell = source_cell(source, k, column);
    gboolean is_number = read_number(cell, &values[k]);
    *like_numbers += is_number || looks_like_number(cell);
    if (!is_number && !other) other = cell;
  }
  return other;
}

/* Tables of phenotypes often have -9999 or the like for a gap. Such a code lies far from all other
 * values. */
static void warn_of_codes(const DesignSource *source, const char *title, const double *values) {
  static const double codes[] = {-99999, -9999, -999, -99, 999, 9999, 99999};
  for (const double *code = codes; code < codes + G_N_ELEMENTS(codes); code++) {
    double largest = 0;
    int count = 0;
    for (guint k = 0; k < source->rows->len; k++)
      if (values[k] == *code)
        count++;
      else if (values[k] * *code > 0)
        largest = fmax(largest, fabs(values[k]));
    if (count > 0 && 2 * largest < fabs(*code))
      report_warning(source->result,
                     "%s is %.0f for %s, and that was taken for a number; if it stands for a gap, "
                     "leave those cells empty",
                     quoted(title, -1).text, *code, counted(count, "graph", "graphs").text);
  }
}

/* Sites and scanners are often numbered 1, 2, 3 and so on. */
static void warn_of_numbering(const DesignSource *source, const char *title, const double *values,
                              guint distinct) {
  enum { MOST = 40 };
  double least = INFINITY, most = -INFINITY;
  for (guint k = 0; k < source->rows->len; k++) {
    if (values[k] != floor(values[k])) return;
    least = fmin(least, values[k]);
    most = fmax(most, values[k]);
  }
  if (distinct > 2 && distinct <= MOST && 3 * distinct <= source->rows->len &&
      (least == 0 || least == 1) && most - least + 1 == distinct)
    report_warning(
        source->result,
        "%s has the values %.0f to %.0f, and was taken for a quantity; if they are codes, "
        "write factor:%s",
        quoted(title, -1).text, least, most, title);
}

/* A number rounded, or a date as it was written. */
static Short value_shown(const DesignSource *source, guint graph, double value) {
  const char *cell = source_cell(source, graph, source->predictor);
  return text_as_number(cell, FALSE, &(double){0}) ? quoted(cell, -1) : rounded(value, 6);
}

static char *describe_range(const DesignSource *source, const double *values) {
  guint least = 0, most = 0;
  for (guint k = 0; k < source->rows->len; k++) {
    if (values[k] < values[least]) least = k;
    if (values[k] > values[most]) most = k;
  }
  return g_strdup_printf("from %s to %s", value_shown(source, least, values[least]).text,
                         value_shown(source, most, values[most]).text);
}

gboolean design_read_trend(Design *self, const DesignSource *source, GError **error) {
  double *values = g_new0(double, source->rows->len);
  guint like_numbers = 0;
  self->cohort.trend = values;
  const char *other = read_numbers(source, source->predictor, values, &like_numbers);
  if (other)
    return fail(error, PREDSUB_ERROR_DATA, "--trend needs numbers, but %s has %s; %s",
                quoted(self->title, -1).text, quoted(other, -1).text,
                2 * like_numbers > source->rows->len ? "correct that cell, or leave it empty"
                                                     : "--by compares categories");
  warn_of_codes(source, self->title, values);
  self->range = describe_range(source, values);
  return TRUE;
}

/* Makes room for a term's covariates, and returns the first. They are zero. */
static double *add_covariates(Design *self, Term *term, int count, GError **error) {
  PsCohort *cohort = &self->cohort;
  int64_t graphs = design_graphs(self);
  term->first = cohort->covariates;
  term->count = count;
  if (!check_status(ps_resize((void *)&cohort->covariate, ps_max(1, (term->first + count) * graphs),
                              sizeof(double)),
                    error))
    return NULL;
  cohort->covariates += count;
  return memset((double *)cohort->covariate + term->first * graphs, 0,
                (gsize)(count * graphs) * sizeof(double));
}

static gboolean read_term(Design *self, const DesignSource *source, const GroupColumn *column,
                          Term *term, GError **error) {
  guint graphs = source->rows->len, like_numbers = 0;
  g_autofree double *values = g_new0(double, graphs);
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  g_autofree int32_t *category =
      group_table_number_values(&source->table, source->rows, column, 1, names);
  const char *other = read_numbers(source, column->index, values, &like_numbers);
  if (other && !column->factor && 2 * like_numbers > graphs)
    return fail(error, PREDSUB_ERROR_DATA,
                "%s of --adjust has mostly numbers, but also %s; correct such cells or leave them "
                "empty, or write factor:%s for a category",
                quoted(term->title, -1).text, quoted(other, -1).text, term->title);
  if (names->len == 1)
    report_warning(source->result, "%s is the same for all the graphs, so it adjusts nothing",
                   quoted(term->title, -1).text);
  term->categories = other || column->factor ? (int)names->len : 0;
  double *rows = add_covariates(self, term, MAX(1, term->categories - 1), error);
  if (!rows) return FALSE;
  for (guint k = 0; k < graphs; k++)
    if (term->categories == 0)
      rows[k] = values[k];
    else if (category[k] > 0)
      rows[(gsize)(category[k] - 1) * graphs + k] = 1;
  if (term->categories > 0) return TRUE;
  warn_of_codes(source, term->title, values);
  warn_of_numbering(source, term->title, values, names->len);
  return TRUE;
}

gboolean design_read_covariates(Design *self, const DesignSource *source, GError **error) {
  for (guint k = 0; k < source->adjust->len; k++) {
    const GroupColumn *column = &g_array_index(source->adjust, GroupColumn, k);
    g_array_append_vals(self->terms, &(Term){group_table_title(&source->table, column->index)}, 1);
    if (!read_term(self, source, column, &g_array_index(self->terms, Term, k), error)) return FALSE;
  }
  return TRUE;
}
