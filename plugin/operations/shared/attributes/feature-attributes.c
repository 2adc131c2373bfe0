#include "feature-attributes.h"

#include "fitted.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsComponents, ps_components_clear)

void feature_attributes_clear(FeatureAttributes *self) {
  ps_wide_clear(&self->z);
  g_clear_pointer(&self->arrays, g_ptr_array_unref);
}

int model_attribute_count(PredsubModel *model) {
  PredsubArray *axes = predsub_model_find_array(model, "attribute_axes");
  return axes && fitted_kind(model) == KIND_FEATURES ? predsub_array_get_columns(axes) : 0;
}

gboolean check_attributes_suit(PredsubOperation *operation, PredsubModel *model, GError **error) {
  gboolean given = predsub_operation_is_given(operation, "attributes");
  return given == (model_attribute_count(model) > 0) ||
         fail(error, PREDSUB_ERROR_USAGE, "%s",
              given ? "the model was fitted without attributes; leave out --attributes"
                    : "the model was fitted with attributes; give those of these vertices as "
                      "--attributes");
}

static gboolean load_components(const PsContext *context, PredsubModel *model,
                                PsComponents *components, GError **error) {
  PredsubArray *axes = predsub_model_find_array(model, "attribute_axes");
  const double *values = array_data(axes),
               *means = array_data(predsub_model_find_array(model, "attribute_mean"));
  int64_t dim = predsub_array_get_columns(axes);
  *components = (PsComponents){(int)dim, .reduced = fitted_has(model, "reduced")};
  if (!check_status(
          ps_wide_init_zero(context, &components->axes, predsub_array_get_rows(axes), (int)dim),
          error))
    return FALSE;
  if (!(components->offset = ps_alloc_zero(components->axes.width, sizeof(float))))
    return fail_memory(error);
  for (int64_t k = 0; k < components->axes.rows * dim; k++)
    ps_wide_row(components->axes, k / dim)[k % dim] = (float)values[k];
  for (int c = 0; c < dim; c++) components->offset[c] = (float)means[c];
  return TRUE;
}

/* Adds the first `dim` columns of some rows of floats, as a matrix or with `vector` as a vector. */
static gboolean add_floats(GPtrArray *arrays, const char *name, PsWide rows, int dim,
                           gboolean vector, GError **error) {
  double *values = ps_alloc(rows.rows * dim, sizeof(double));
  for (int64_t k = 0; values && k < rows.rows * dim; k++)
    values[k] = ps_wide_row(rows, k / dim)[k % dim];
  PredsubArray *array = array_take(name, PREDSUB_ARRAY_FLOAT64, vector ? dim : rows.rows,
                                   vector ? 0 : dim, values, error);
  if (array) g_ptr_array_add(arrays, array);
  return array != NULL;
}

static gboolean keep_components(FeatureAttributes *self, const VertexAttributes *attributes,
                                const PsComponents *components, GError **error) {
  GPtrArray *arrays = self->arrays =
      g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref);
  g_ptr_array_add(arrays, predsub_array_ref(attributes->keys));
  g_ptr_array_add(arrays, predsub_array_ref(attributes->codes));
  if (components->reduced) fitted_add_flag(arrays, "reduced");
  return add_floats(arrays, "attribute_axes", components->axes, components->dim, FALSE, error) &&
         add_floats(arrays, "attribute_mean",
                    (PsWide){components->offset, 1, components->axes.width}, components->dim, TRUE,
                    error);
}

gboolean feature_attributes_init(FeatureAttributes *self, VertexAttributes *attributes,
                                 PredsubOperation *operation, PredsubModel *model, int most,
                                 PredsubResult *result, GError **error) {
  *self = (FeatureAttributes){0};
  if (!attributes->records.table) return TRUE;
  PsContext context = context_of(operation);
  g_auto(PsComponents) components = {0};
  PsAttributes *x = &attributes->encoded;
  if (!vertex_attributes_encode(attributes, operation, model, NULL, result, error) ||
      !(model ? load_components(&context, model, &components, error)
              : check_status(ps_components_fit(&context, x, attributes->record_of, most,
                                               seed_of(operation), &components),
                             error)) ||
      !check_status(ps_components_apply(&context, &components, x, attributes->record_of, &self->z),
                    error))
    return FALSE;
  ps_attributes_clear(x);
  self->count = components.dim;
  return keep_components(self, attributes, &components, error);
}
