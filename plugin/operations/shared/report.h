/* Filling in a result. */
#pragma once

#include "analyse/apart.h"
#include "generate/clipping.h"
#include "operations.h"

static inline void report_count(PredsubResult *result, const char *key, gint64 value) {
  predsub_result_set_value(result, key, g_variant_new_int64(value));
}

static inline void report_number(PredsubResult *result, const char *key, double value) {
  predsub_result_set_value(result, key, g_variant_new_double(value));
}

static inline void report_word(PredsubResult *result, const char *key, const char *value) {
  predsub_result_set_value(result, key, g_variant_new_string(value));
}

static inline void report_flag(PredsubResult *result, const char *key, gboolean value) {
  predsub_result_set_value(result, key, g_variant_new_boolean(value));
}

static inline GVariant *variant_of_numbers(const double *values, int count) {
  return g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, values, (gsize)count, sizeof(double));
}

static inline void report_numbers(PredsubResult *result, const char *key, const double *values,
                                  int count) {
  predsub_result_set_value(result, key, variant_of_numbers(values, count));
}

static inline void report_signature(PredsubResult *result, const PsEmbedding *embedding) {
  report_count(result, "dim", embedding->dim);
  report_count(result, "positive", embedding->positive);
  report_count(result, "negative", embedding->dim - embedding->positive);
}

/* Sets "left" and "right", the vertices on each side, if the graph is two-mode. */
void report_sides(PredsubResult *result, PredsubGraph *graph);

void report_warning(PredsubResult *result, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Warns of each of these options that was given. `why` completes "--size has no effect". */
void report_unused(PredsubResult *result, PredsubOperation *operation, const char *const *names,
                   const char *why);

/* Adds a line to the result's text. */
void report_line(PredsubResult *result, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds text that is whole lines. */
void report_lines(PredsubResult *result, const char *lines);

/* Adds the sentence that answers the question, as a line and as "verdict". */
void report_verdict(PredsubResult *result, const char *sentence);

/* Says that vertices were matched by an attribute, and not by their ids. */
void report_matching(PredsubResult *result, const char *attribute);

/* Adds a column, and takes ownership of it. Returns FALSE if it is NULL, so that the call that
 * makes the column can be the argument. */
gboolean report_take_column(PredsubResult *result, PredsubArray *column);

/* Takes ownership of `data`, which has `size` bytes for each of the graph's adjacency rows, and
 * returns them in the order of the vertices. There may be twice as many `rows`, for arcs out and
 * in. NULL without memory, or if `data` is NULL. */
void *order_by_vertex(PredsubGraph *graph, void *data, int64_t rows, size_t size);

/* Adds a column from `data`, and takes ownership of that. `data` is indexed by the adjacency rows
 * of the result's graph, and the column by vertex. If `data` is NULL, this fails for lack of
 * memory. */
gboolean report_column(PredsubResult *result, const char *name, PredsubArrayType type, int columns,
                       void *data, GError **error);

/* The same for doubles, which are marked if they were computed in single precision. */
gboolean report_reals(PredsubResult *result, const char *name, int columns, double *data,
                      gboolean single, GError **error);

/* Adds an array that is not a column of the table, and takes over the caller's reference. NULL
 * stands for an array that could not be made, and gives FALSE. */
gboolean report_take_array(PredsubResult *result, PredsubArray *array);

/* Adds a vector that is not a column of the table, and keeps its order. Ownership and NULL are as
 * for report_column. */
gboolean report_array(PredsubResult *result, const char *name, PredsubArrayType type, int64_t rows,
                      void *data, GError **error);

/* Says so if plain ASE ran in place of the method that was asked for. */
void report_fallback(PredsubResult *result, const PsEmbedOptions *options, const PsFit *fit);

/* Adds the positions as the column "x", and for a directed graph "y" too. It takes them over. */
gboolean report_positions(PredsubResult *result, PsEmbedding *embedding, GError **error);

/* Warns of vertices that are isolated or in small components, if there are any. `outcome` says what
 * became of them, and completes the phrase "3 vertices are". */
void report_apart(PredsubResult *result, PsApart apart, const char *outcome);

/* Sets "clipped", the share of probabilities that lay outside [0, 1], and warns of any. */
void report_clipping(PredsubResult *result, PsClipping clipping);
