#include "model-private.h"

#include "array-private.h"
#include "attributes/encoding.h"
#include "support.h"

#include <float.h>
#include <math.h>

G_DEFINE_FINAL_TYPE(PredsubModel, predsub_model, G_TYPE_OBJECT)

static void predsub_model_init(PredsubModel *self) {
  self->graph = g_object_new(PREDSUB_TYPE_GRAPH, NULL);
  self->arrays = array_list_new();
}

static void predsub_model_finalize(GObject *object) {
  g_object_unref(PREDSUB_MODEL(object)->graph);
  g_ptr_array_unref(PREDSUB_MODEL(object)->arrays);
  G_OBJECT_CLASS(predsub_model_parent_class)->finalize(object);
}

static void predsub_model_class_init(PredsubModelClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = predsub_model_finalize;
}

/* Zero times a number is zero, unless that number is infinite or NaN. The compiler can vectorise a
 * sum of such products, but not a loop that stops at the first bad number. */
static gboolean all_finite(const double *numbers, gint64 count) {
  enum { LANES = 16 };
  double sums[LANES] = {0}, sum = 0;
  gint64 k = 0;
  for (; k + LANES <= count; k += LANES)
    for (int lane = 0; lane < LANES; lane++) sums[lane] += 0 * numbers[k + lane];
  for (; k < count; k++) sum += 0 * numbers[k];
  for (int lane = 0; lane < LANES; lane++) sum += sums[lane];
  return sum == 0;
}

static gboolean all_finite_floats(GBytes *bytes) {
  gsize size = 0;
  const float *numbers = g_bytes_get_data(bytes, &size);
  int bad = 0;
  for (gsize k = 0; k < size / sizeof(float); k++) bad |= !(fabsf(numbers[k]) <= FLT_MAX);
  return !bad;
}

static gboolean check_array(GPtrArray *arrays, const char *name, PredsubArrayType type, gint64 rows,
                            int columns, GError **error) {
  PredsubArray *array = array_list_find(arrays, name);
  gboolean fits = array && array_has_shape(array, type, rows, columns);
  g_autoptr(GBytes) floats = fits ? array_ref_floats(array) : NULL;
  if (fits && type == PREDSUB_ARRAY_FLOAT64)
    fits =
        floats ? all_finite_floats(floats) : all_finite(array_data(array), rows * MAX(columns, 1));
  return fits || fail(error, PREDSUB_ERROR_DATA,
                      "the model's array '%s' is missing, or does not fit its graph", name);
}

/* Checks the arrays of a model of features that has attributes too. */
static gboolean check_attributes(GPtrArray *arrays, int dim, GError **error) {
  PredsubArray *axes = array_list_find(arrays, "attribute_axes"),
               *keys = array_list_find(arrays, "attribute_key");
  if (!axes) return TRUE;
  gint64 columns = keys ? MIN(predsub_array_get_rows(keys), G_MAXINT32 / PS_CODE_NUMBERS) : 0;
  int count = MAX(1, MIN(predsub_array_get_columns(axes), dim - 1));
  return check_array(arrays, "attribute_key", PREDSUB_ARRAY_TEXT, columns, 0, error) &&
         check_array(arrays, "attribute_code", PREDSUB_ARRAY_FLOAT64, columns, PS_CODE_NUMBERS,
                     error) &&
         check_array(arrays, "attribute_mean", PREDSUB_ARRAY_FLOAT64, count < dim ? count : -1, 0,
                     error) &&
         check_array(arrays, "attribute_axes", PREDSUB_ARRAY_FLOAT64,
                     ps_codes_columns(array_data(array_list_find(arrays, "attribute_code")),
                                      (int32_t)columns),
                     count, error);
}

/* Checks the further arrays that the model's "kind" needs. A model without a kind embeds the
 * adjacency matrix, and needs none. */
static gboolean check_kind(PredsubGraph *graph, GPtrArray *arrays, int dim, GError **error) {
  PredsubArray *kind = array_list_find(arrays, "kind");
  gint64 rows = ps_shape_order(shape_of(graph));
  if (!kind || !array_has_shape(kind, PREDSUB_ARRAY_TEXT, 1, 0)) return TRUE;
  if (g_str_equal(predsub_array_get_text(kind, 0), "laplacian"))
    return check_array(arrays, "tau", PREDSUB_ARRAY_FLOAT64, 1, 0, error) &&
           check_array(arrays, "gain", PREDSUB_ARRAY_FLOAT64, rows, 0, error);
  if (g_str_equal(predsub_array_get_text(kind, 0), "features"))
    return check_array(arrays, "centre", PREDSUB_ARRAY_FLOAT64, dim, 0, error) &&
           check_array(arrays, "message", PREDSUB_ARRAY_FLOAT64, rows, dim, error) &&
           check_attributes(arrays, dim, error);
  return TRUE;
}

static gboolean check_arrays(PredsubGraph *graph, GPtrArray *arrays, GError **error) {
  PredsubArray *x = array_list_find(arrays, "x"), *values = array_list_find(arrays, "eigenvalues");
  gint64 vertices = predsub_graph_get_vertex_count(graph);
  int dim = x ? CLAMP(predsub_array_get_columns(x), 1, PREDSUB_MAX_DIM) : 1;
  if (!check_array(arrays, "x", PREDSUB_ARRAY_FLOAT64, MAX(vertices, 1), dim, error) ||
      !check_array(arrays, "eigenvalues", PREDSUB_ARRAY_FLOAT64, dim, 0, error) ||
      !check_array(arrays, "anchor", PREDSUB_ARRAY_BOOLEAN, vertices, 0, error) ||
      (predsub_graph_is_directed(graph) &&
       !check_array(arrays, "y", PREDSUB_ARRAY_FLOAT64, vertices, dim, error)))
    return FALSE;
  for (int c = 1; c < dim; c++)
    if (predsub_array_get_number(values, c, 0) > 0 &&
        predsub_array_get_number(values, c - 1, 0) <= 0)
      return fail(error, PREDSUB_ERROR_DATA, "the model's positive eigenvalues do not come first");
  return (!array_list_find(arrays, "rotation") ||
          check_array(arrays, "rotation", PREDSUB_ARRAY_FLOAT64, dim, dim, error)) &&
         check_kind(graph, arrays, dim, error);
}

PredsubModel *predsub_model_new(PredsubGraph *graph, GPtrArray *arrays, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(graph), NULL);
  g_return_val_if_fail(arrays != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  if (!check_arrays(graph, arrays, error)) return NULL;
  PredsubModel *self = g_object_new(PREDSUB_TYPE_MODEL, NULL);
  g_set_object(&self->graph, graph);
  array_list_put_all(self->arrays, arrays);
  return self;
}

PredsubGraph *predsub_model_get_graph(PredsubModel *self) {
  g_return_val_if_fail(PREDSUB_IS_MODEL(self), NULL);
  return self->graph;
}

PredsubArray *predsub_model_find_array(PredsubModel *self, const char *name) {
  g_return_val_if_fail(PREDSUB_IS_MODEL(self), NULL);
  return array_list_find(self->arrays, name);
}
