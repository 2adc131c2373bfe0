#include "convert.h"

#include <stdint.h>
#include <string.h>

static void finalize_object(SEXP pointer) { g_object_unref(R_ExternalPtrAddr(pointer)); }

static void finalize_array(SEXP pointer) { predsub_array_unref(R_ExternalPtrAddr(pointer)); }

static SEXP wrap(gpointer address, R_CFinalizer_t finalize) {
  if (!address) return R_NilValue;
  SEXP pointer = PROTECT(R_MakeExternalPtr(
      address, Rf_install(finalize == finalize_object ? "predsub" : "predsub_array"), R_NilValue));
  R_RegisterCFinalizer(pointer, finalize);
  UNPROTECT(1);
  return pointer;
}

SEXP wrap_object(gpointer object) { return wrap(object, finalize_object); }

gpointer unwrap_object(SEXP pointer, GType type) {
  if (TYPEOF(pointer) != EXTPTRSXP || R_ExternalPtrTag(pointer) != Rf_install("predsub"))
    Rf_error("a %s is needed", g_type_name(type));
  gpointer object = R_ExternalPtrAddr(pointer);
  if (!object)
    Rf_error("this object came from another R process; keep models with predsub_save_model()");
  if (!G_TYPE_CHECK_INSTANCE_TYPE(object, type))
    Rf_error("a %s is needed, not a %s", g_type_name(type), G_OBJECT_TYPE_NAME(object));
  return object;
}

PredsubArray *unwrap_array(SEXP pointer) {
  return Rf_isNull(pointer) ? NULL : R_ExternalPtrAddr(pointer);
}

void raise_if(GError *error) {
  if (!error) return;
  char message[2000];
  char *spelt = predsub_spell_as_keywords(error->message);
  g_strlcpy(message, spelt, sizeof message);
  g_free(spelt);
  g_error_free(error);
  Rf_errorcall(R_NilValue, "%s", message);
}

static PredsubArray *text_array(SEXP values, const char *name, GError **error) {
  size_t size = 0, at = 0;
  for (R_xlen_t k = 0; k < XLENGTH(values); k++)
    size += strlen(Rf_translateCharUTF8(STRING_ELT(values, k))) + 1;
  char *text = R_alloc(size + 1, 1);
  for (R_xlen_t k = 0; k < XLENGTH(values); k++)
    at += g_strlcpy(text + at, Rf_translateCharUTF8(STRING_ELT(values, k)), size - at) + 1;
  g_autoptr(GBytes) bytes = g_bytes_new(text, size);
  return predsub_array_new(name, PREDSUB_ARRAY_TEXT, XLENGTH(values), 0, bytes, error);
}

/* Copies a vector or a matrix. R stores a matrix by columns, and the library by rows. */
static PredsubArray *number_array(SEXP values, const char *name, GError **error) {
  PredsubArrayType type = TYPEOF(values) == REALSXP  ? PREDSUB_ARRAY_FLOAT64
                          : TYPEOF(values) == LGLSXP ? PREDSUB_ARRAY_BOOLEAN
                                                     : PREDSUB_ARRAY_INT32;
  int columns = Rf_isMatrix(values) ? Rf_ncols(values) : 0;
  R_xlen_t rows = Rf_isMatrix(values) ? Rf_nrows(values) : XLENGTH(values), width = MAX(columns, 1);
  const void *from = type == PREDSUB_ARRAY_FLOAT64   ? (const void *)REAL(values)
                     : type == PREDSUB_ARRAY_BOOLEAN ? (const void *)LOGICAL(values)
                                                     : (const void *)INTEGER(values);
  PredsubArray *array = predsub_array_new_blank(name, type, rows, columns, error);
  void *to = array ? (void *)(uintptr_t)predsub_array_get_address(array) : NULL;
  for (R_xlen_t row = 0; to && XLENGTH(values) > 0 && row < rows; row++)
    for (R_xlen_t column = 0; column < width; column++) {
      R_xlen_t here = row * width + column, there = column * rows + row;
      if (type == PREDSUB_ARRAY_FLOAT64) ((double *)to)[here] = ((const double *)from)[there];
      if (type == PREDSUB_ARRAY_INT32) ((int *)to)[here] = ((const int *)from)[there];
      if (type == PREDSUB_ARRAY_BOOLEAN) ((guint8 *)to)[here] = ((const int *)from)[there] != 0;
    }
  return array;
}

SEXP to_array(SEXP values, const char *name) {
  GError *error = NULL;
  if (Rf_isNull(values)) return R_NilValue;
  PredsubArray *array = TYPEOF(values) == STRSXP ? text_array(values, name, &error)
                                                 : number_array(values, name, &error);
  raise_if(error);
  return wrap(array, finalize_array);
}

SEXP from_array(PredsubArray *array) {
  static const SEXPTYPE types[] = {[PREDSUB_ARRAY_FLOAT64] = REALSXP,
                                   [PREDSUB_ARRAY_INT32] = INTSXP,
                                   [PREDSUB_ARRAY_BOOLEAN] = LGLSXP,
                                   [PREDSUB_ARRAY_TEXT] = STRSXP};
  SEXPTYPE type = types[predsub_array_get_element_type(array)];
  R_xlen_t rows = predsub_array_get_rows(array);
  int columns = predsub_array_get_columns(array);
  SEXP out =
      PROTECT(columns > 0 ? Rf_allocMatrix(type, (int)rows, columns) : Rf_allocVector(type, rows));
  for (int column = 0; column < MAX(columns, 1); column++)
    for (R_xlen_t row = 0; row < rows; row++) {
      if (type == STRSXP)
        SET_STRING_ELT(out, row, Rf_mkCharCE(predsub_array_get_text(array, row), CE_UTF8));
      else if (type == REALSXP)
        REAL(out)[column * rows + row] = predsub_array_get_number(array, row, column);
      else
        (type == INTSXP ? INTEGER(out) : LOGICAL(out))[column * rows + row] =
            (int)predsub_array_get_number(array, row, column);
    }
  UNPROTECT(1);
  return out;
}

SEXP from_own_array(PredsubArray *array) {
  PROTECT(wrap(array, finalize_array));
  SEXP out = from_array(array);
  UNPROTECT(1);
  return out;
}

SEXP from_strings(const char *const *strings) {
  SEXP out = PROTECT(Rf_allocVector(STRSXP, g_strv_length((char **)strings)));
  for (R_xlen_t k = 0; strings[k]; k++) SET_STRING_ELT(out, k, Rf_mkCharCE(strings[k], CE_UTF8));
  UNPROTECT(1);
  return out;
}

/* An array of doubles becomes a numeric vector, a dictionary a named list, and anything else a
 * list. */
static SEXP from_container(GVariant *value) {
  R_xlen_t count = (R_xlen_t)g_variant_n_children(value);
  gboolean named = g_variant_is_of_type(value, G_VARIANT_TYPE("a{s*}")),
           real = g_variant_is_of_type(value, G_VARIANT_TYPE("ad"));
  SEXP out = PROTECT(Rf_allocVector(real ? REALSXP : VECSXP, count)),
       names = PROTECT(Rf_allocVector(STRSXP, named ? count : 0));
  for (R_xlen_t k = 0; k < count; k++) {
    g_autoptr(GVariant) child = g_variant_get_child_value(value, (gsize)k), inner = NULL;
    const char *key = NULL;
    if (named) g_variant_get(child, "{&s*}", &key, &inner);
    if (named) SET_STRING_ELT(names, k, Rf_mkCharCE(key, CE_UTF8));
    if (real)
      REAL(out)[k] = g_variant_get_double(child);
    else
      SET_VECTOR_ELT(out, k, from_variant(named ? inner : child));
  }
  if (named) Rf_setAttrib(out, R_NamesSymbol, names);
  UNPROTECT(2);
  return out;
}

SEXP from_variant(GVariant *value) {
  g_autoptr(GVariant) inner = NULL;
  switch (g_variant_classify(value)) {
  case G_VARIANT_CLASS_BOOLEAN:
    return Rf_ScalarLogical(g_variant_get_boolean(value));
  case G_VARIANT_CLASS_INT32:
    return Rf_ScalarInteger(g_variant_get_int32(value));
  case G_VARIANT_CLASS_INT64:
    return Rf_ScalarReal((double)g_variant_get_int64(value));
  case G_VARIANT_CLASS_DOUBLE:
    return Rf_ScalarReal(g_variant_get_double(value));
  case G_VARIANT_CLASS_STRING:
    return from_strings((const char *const[]){g_variant_get_string(value, NULL), NULL});
  case G_VARIANT_CLASS_VARIANT:
    return from_variant(inner = g_variant_get_variant(value));
  default:
    return g_variant_is_container(value) ? from_container(value) : R_NilValue;
  }
}
