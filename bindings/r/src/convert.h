/* Between R's values and the library's. An R error may leave any function at once, so whatever
 * needs freeing is first handed to an external pointer. */
#pragma once

#include <predsub.h>

#define R_NO_REMAP
#include <Rinternals.h>

/* An external pointer that takes over a GObject; NULL for none. */
SEXP wrap_object(gpointer object);

/* The object of an external pointer, which must be of this type. */
gpointer unwrap_object(SEXP pointer, GType type);

/* Raises the error in R, if there is one, with its flags spelt as arguments. */
void raise_if(GError *error);

/* An external pointer to a copy of a character vector, or of a vector or a matrix of numbers or
 * logicals. Only doubles may be NA. */
SEXP to_array(SEXP values, const char *name);

/* The array of such a pointer; NULL for R's NULL. */
PredsubArray *unwrap_array(SEXP pointer);

SEXP from_array(PredsubArray *array);

/* The same for an array that is ours to free. */
SEXP from_own_array(PredsubArray *array);

SEXP from_strings(const char *const *strings);
SEXP from_variant(GVariant *value);
