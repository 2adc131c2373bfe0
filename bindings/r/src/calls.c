/* The routines that the R code calls. */
#include "convert.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Utils.h>

static const char *text_of(SEXP value) { return Rf_translateCharUTF8(Rf_asChar(value)); }

static const char *path_of(SEXP value) {
  return R_ExpandFileName(Rf_translateChar(Rf_asChar(value)));
}

/* Wraps the object that a call of the library returned, or raises its error. The error is passed by
 * address, as the call that sets it is another argument. */
static SEXP wrap_or_raise(gpointer object, GError **error) {
  raise_if(*error);
  return wrap_object(object);
}

enum { FIRST_NUMBER = 1 }; /* R counts from 1 */

/* A table of the vectors or matrices of a list, under their titles. */
static SEXP new_table(SEXP vectors, SEXP titles) {
  PredsubTable *table = predsub_table_new(NULL);
  SEXP out = PROTECT(wrap_object(table));
  for (R_xlen_t k = 0; k < XLENGTH(vectors); k++) {
    GError *error = NULL;
    SEXP column = to_array(VECTOR_ELT(vectors, k), Rf_translateCharUTF8(STRING_ELT(titles, k)));
    predsub_table_add_column(table, unwrap_array(column), &error);
    raise_if(error);
  }
  UNPROTECT(1);
  return out;
}

/* `form` is "array" or "frame". */
static SEXP set_frame(SEXP pointer, SEXP table, SEXP form, SEXP row_names) {
  PredsubReader *reader = unwrap_object(pointer, PREDSUB_TYPE_READER);
  gboolean array = g_str_equal(text_of(form), "array");
  row_names = PROTECT(to_array(row_names, ""));
  predsub_reader_set_frame(reader, unwrap_object(table, PREDSUB_TYPE_TABLE),
                           array ? PREDSUB_TABLE_FORM_ARRAY : PREDSUB_TABLE_FORM_FRAME,
                           unwrap_array(row_names), FIRST_NUMBER);
  UNPROTECT(1);
  return R_NilValue;
}

static SEXP set_matrix(SEXP pointer, SEXP size, SEXP places, SEXP values, SEXP rows, SEXP columns) {
  PredsubReader *reader = unwrap_object(pointer, PREDSUB_TYPE_READER);
  places = PROTECT(to_array(places, "places"));
  values = PROTECT(to_array(values, "values"));
  rows = PROTECT(to_array(rows, "name"));
  columns = PROTECT(to_array(columns, "name"));
  predsub_reader_set_matrix(reader, INTEGER(size)[0], INTEGER(size)[1], unwrap_array(places),
                            unwrap_array(values), unwrap_array(rows), unwrap_array(columns),
                            FIRST_NUMBER);
  UNPROTECT(4);
  return R_NilValue;
}

/* `tables` has the attributes of the vertices, of the edges and of the graph. */
static SEXP set_graph(SEXP pointer, SEXP vertices, SEXP edges, SEXP directed, SEXP tables) {
  PredsubReader *reader = unwrap_object(pointer, PREDSUB_TYPE_READER);
  PredsubTable *parts[3];
  for (int k = 0; k < 3; k++) parts[k] = unwrap_object(VECTOR_ELT(tables, k), PREDSUB_TYPE_TABLE);
  edges = PROTECT(to_array(edges, "edges"));
  predsub_reader_set_graph(reader, Rf_asInteger(vertices), unwrap_array(edges),
                           Rf_asLogical(directed) == TRUE, parts[0], parts[1], parts[2],
                           FIRST_NUMBER);
  UNPROTECT(1);
  return R_NilValue;
}

static SEXP prepare_reader(SEXP reader, SEXP operation, SEXP graphs) {
  predsub_reader_prepare(unwrap_object(reader, PREDSUB_TYPE_READER),
                         unwrap_object(operation, PREDSUB_TYPE_OPERATION),
                         (guint)Rf_asInteger(graphs));
  return R_NilValue;
}

static SEXP read_table(SEXP path) {
  GError *error = NULL;
  SEXP reader = PROTECT(wrap_object(predsub_reader_new()));
  PredsubTable *table =
      predsub_reader_read_table(unwrap_object(reader, PREDSUB_TYPE_READER), path_of(path), &error);
  UNPROTECT(1);
  return wrap_or_raise(table, &error);
}

static SEXP graph_list(SEXP graphs, SEXP titles) {
  GListStore *list = g_list_store_new(PREDSUB_TYPE_GRAPH);
  SEXP out = PROTECT(wrap_object(list));
  for (R_xlen_t k = 0; k < XLENGTH(graphs); k++) {
    PredsubGraph *graph = unwrap_object(VECTOR_ELT(graphs, k), PREDSUB_TYPE_GRAPH);
    predsub_graph_set_title(graph, Rf_translateCharUTF8(STRING_ELT(titles, k)));
    g_list_store_append(list, graph);
  }
  UNPROTECT(1);
  return out;
}

static SEXP graph_edges(SEXP graph) {
  GError *error = NULL;
  PredsubArray *edges =
      predsub_graph_list_edges(unwrap_object(graph, PREDSUB_TYPE_GRAPH), NULL, &error);
  raise_if(error);
  return from_own_array(edges);
}

static SEXP load_model(SEXP path) {
  GError *error = NULL;
  return wrap_or_raise(predsub_model_load(path_of(path), &error), &error);
}

static SEXP probe_model(SEXP path) { return Rf_ScalarLogical(predsub_model_probe(path_of(path))); }

static SEXP save_model(SEXP model, SEXP path) {
  GError *error = NULL;
  predsub_model_save(unwrap_object(model, PREDSUB_TYPE_MODEL), path_of(path), NULL, &error);
  raise_if(error);
  return R_NilValue;
}

static SEXP write_graph(SEXP pointer, SEXP path) {
  PredsubResult *result = unwrap_object(pointer, PREDSUB_TYPE_RESULT);
  GError *error = NULL;
  predsub_result_write(result, PREDSUB_OUTPUT_GRAPH, path_of(path), NULL, &error);
  raise_if(error);
  return R_NilValue;
}

/* A pointer that has been serialised comes back empty. */
static SEXP is_alive(SEXP pointer) {
  return Rf_ScalarLogical(TYPEOF(pointer) == EXTPTRSXP && R_ExternalPtrAddr(pointer));
}

static SEXP in_keywords(SEXP messages) {
  SEXP out = PROTECT(Rf_allocVector(STRSXP, XLENGTH(messages)));
  for (R_xlen_t k = 0; k < XLENGTH(messages); k++) {
    g_autofree char *text =
        predsub_spell_as_keywords(Rf_translateCharUTF8(STRING_ELT(messages, k)));
    SET_STRING_ELT(out, k, Rf_mkCharCE(text, CE_UTF8));
  }
  UNPROTECT(1);
  return out;
}

static SEXP list_operations(void) { return from_strings(predsub_list_operations()); }

/* An operation by name, or for NULL the reader. */
static SEXP new_operation(SEXP name) {
  GError *error = NULL;
  return wrap_or_raise(Rf_isNull(name) ? (gpointer)predsub_reader_new()
                                       : predsub_operation_new(text_of(name), &error),
                       &error);
}

/* The type of each property, under its name, in the order of declaration. */
static SEXP property_types(SEXP operation) {
  guint count = 0;
  GObjectClass *klass = G_OBJECT_GET_CLASS(unwrap_object(operation, PREDSUB_TYPE_OPERATION));
  g_autofree GParamSpec **specs = g_object_class_list_properties(klass, &count);
  SEXP types = PROTECT(Rf_allocVector(STRSXP, count)),
       names = PROTECT(Rf_allocVector(STRSXP, count));
  for (guint k = 0; k < count; k++) {
    SET_STRING_ELT(types, k, Rf_mkChar(g_type_name(specs[k]->value_type)));
    SET_STRING_ELT(names, k, Rf_mkChar(specs[k]->name));
  }
  Rf_setAttrib(types, R_NamesSymbol, names);
  UNPROTECT(2);
  return types;
}

/* Whether a property takes a table, is only for files, stands in for a model, or is a model that is
 * given by name. */
static SEXP option_kind(SEXP operation, SEXP name) {
  PredsubOptionFlags flags = predsub_operation_get_option_flags(
      unwrap_object(operation, PREDSUB_TYPE_OPERATION), text_of(name));
  SEXP kind = Rf_mkNamed(LGLSXP, (const char *[]){"table", "files", "instead", "named", ""});
  LOGICAL(kind)[0] = (flags & PREDSUB_OPTION_TABLE) != 0;
  LOGICAL(kind)[1] = (flags & PREDSUB_OPTION_FILES) != 0;
  LOGICAL(kind)[2] = (flags & PREDSUB_OPTION_INSTEAD) != 0;
  LOGICAL(kind)[3] = (flags & PREDSUB_OPTION_NAMED) != 0;
  return kind;
}

static SEXP set_property(SEXP pointer, SEXP name, SEXP value) {
  PredsubOperation *operation = unwrap_object(pointer, PREDSUB_TYPE_OPERATION);
  GParamSpec *spec = g_object_class_find_property(G_OBJECT_GET_CLASS(operation), text_of(name));
  GType type = spec ? spec->value_type : G_TYPE_NONE;
  GError *error = NULL;
  if (TYPEOF(value) == EXTPTRSXP && !g_type_is_a(type, G_TYPE_OBJECT))
    predsub_operation_set_table(operation, text_of(name), unwrap_object(value, PREDSUB_TYPE_TABLE),
                                &error);
  else if (g_type_is_a(type, G_TYPE_OBJECT))
    g_object_set(operation, text_of(name), unwrap_object(value, type), NULL);
  else if (type == PREDSUB_TYPE_ARRAY)
    g_object_set(operation, text_of(name), unwrap_array(to_array(value, "pairs")), NULL);
  else
    predsub_operation_set_option(operation, text_of(name), text_of(value), &error);
  raise_if(error);
  return R_NilValue;
}

static void check_interrupt(void *unused) { R_CheckUserInterrupt(); }

/* Progress arrives on R's thread, which can then check for an interrupt. R handles one by a long
 * jump, which would skip the run's clean-up. So R_ToplevelExec catches the jump, and the run is
 * cancelled instead. */
static void on_progress(PredsubOperation *operation, const char *phase, double fraction,
                        double left, GCancellable *cancellable) {
  if (!g_cancellable_is_cancelled(cancellable) && !R_ToplevelExec(check_interrupt, NULL))
    g_cancellable_cancel(cancellable);
}

/* The result, or NULL after an interrupt. */
static SEXP run(SEXP pointer) {
  PredsubOperation *operation = unwrap_object(pointer, PREDSUB_TYPE_OPERATION);
  GError *error = NULL;
  GCancellable *cancellable = g_cancellable_new();
  gulong handler = g_signal_connect(operation, "progress", G_CALLBACK(on_progress), cancellable);
  PredsubResult *result = predsub_operation_run(operation, cancellable, &error);
  g_signal_handler_disconnect(operation, handler);
  g_object_unref(cancellable);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) g_clear_error(&error);
  return wrap_or_raise(result, &error);
}

static SEXP from_arrays(GPtrArray *arrays) {
  SEXP out = PROTECT(Rf_allocVector(VECSXP, arrays->len)),
       names = PROTECT(Rf_allocVector(STRSXP, arrays->len));
  for (guint k = 0; k < arrays->len; k++) {
    SET_VECTOR_ELT(out, k, from_array(arrays->pdata[k]));
    SET_STRING_ELT(names, k, Rf_mkCharCE(predsub_array_get_name(arrays->pdata[k]), CE_UTF8));
  }
  Rf_setAttrib(out, R_NamesSymbol, names);
  UNPROTECT(2);
  return out;
}

/* The columns of a table, which this takes over. */
static SEXP from_own_table(PredsubTable *table) {
  PROTECT(wrap_object(table));
  SEXP out = from_arrays(predsub_table_get_columns(table));
  UNPROTECT(1);
  return out;
}

static SEXP result_tables(PredsubResult *result) {
  char **list = predsub_result_list_tables(result);
  SEXP names = PROTECT(from_strings((const char *const *)list));
  g_strfreev(list);
  SEXP out = PROTECT(Rf_allocVector(VECSXP, XLENGTH(names)));
  for (R_xlen_t k = 1; k < XLENGTH(names); k++) { /* the main table is made from its columns */
    GError *error = NULL;
    PredsubTable *table = predsub_result_get_table(result, CHAR(STRING_ELT(names, k)), &error);
    raise_if(error);
    SET_VECTOR_ELT(out, k, from_own_table(table));
  }
  Rf_setAttrib(out, R_NamesSymbol, names);
  UNPROTECT(2);
  return out;
}

/* A graph's edges and attributes, as a named list. */
static SEXP graph_parts(SEXP graph) {
  const char *parts[] = {"ends", "directed", "vertices", "edges", "whole", ""};
  GError *error = NULL;
  gboolean directed = FALSE;
  PredsubTable *tables[3];
  SEXP out = PROTECT(Rf_mkNamed(VECSXP, parts));
  PredsubArray *ends =
      predsub_graph_to_tables(unwrap_object(graph, PREDSUB_TYPE_GRAPH), NULL, &directed, &tables[0],
                              &tables[1], &tables[2], &error);
  raise_if(error);
  SET_VECTOR_ELT(out, 0, from_own_array(ends));
  SET_VECTOR_ELT(out, 1, Rf_ScalarLogical(directed));
  for (int k = 0; k < 3; k++) SET_VECTOR_ELT(out, 2 + k, from_own_table(tables[k]));
  UNPROTECT(1);
  return out;
}

/* A result as a named R list. The indices below follow `parts`. */
static SEXP unpack(SEXP pointer) {
  const char *parts[] = {"columns", "summary", "text",   "warnings", "is_graph", "model",
                         "graph",   "names",   "second", "tables",   "labels",   ""};
  PredsubResult *result = unwrap_object(pointer, PREDSUB_TYPE_RESULT);
  PredsubGraph *graph = predsub_result_get_graph(result);
  PredsubModel *model = predsub_result_get_model(result);
  SEXP out = PROTECT(Rf_mkNamed(VECSXP, parts));
  g_autoptr(GVariant) summary = predsub_result_get_summary(result);
  SET_VECTOR_ELT(out, 0, from_arrays(predsub_result_get_columns(result)));
  SET_VECTOR_ELT(out, 1, from_variant(summary));
  SET_VECTOR_ELT(out, 2,
                 from_strings((const char *const[]){predsub_result_get_text(result), NULL}));
  SET_VECTOR_ELT(out, 3, from_strings(predsub_result_get_warnings(result)));
  SET_VECTOR_ELT(out, 4,
                 Rf_ScalarLogical(predsub_result_get_output(result) == PREDSUB_OUTPUT_GRAPH));
  if (model) SET_VECTOR_ELT(out, 5, wrap_object(g_object_ref(model)));
  if (graph) SET_VECTOR_ELT(out, 6, wrap_object(g_object_ref(graph)));
  if (graph) SET_VECTOR_ELT(out, 7, from_array(predsub_graph_get_names(graph)));
  SET_VECTOR_ELT(out, 9, result_tables(result));
  if (graph) SET_VECTOR_ELT(out, 10, from_arrays(predsub_graph_get_labels(graph)));
  if (predsub_result_get_second(result))
    SET_VECTOR_ELT(out, 8,
                   from_arrays(predsub_result_get_columns(predsub_result_get_second(result))));
  UNPROTECT(1);
  return out;
}

#define CALL(name, count)                                                                          \
  { #name, (DL_FUNC)(void (*)(void))(name), count }

void R_init_predsub(DllInfo *info) {
  static const R_CallMethodDef calls[] = {
      CALL(new_table, 2),      CALL(set_frame, 4),       CALL(option_kind, 2),
      CALL(graph_parts, 1),    CALL(set_matrix, 6),      CALL(set_graph, 5),
      CALL(graph_edges, 1),    CALL(load_model, 1),      CALL(save_model, 2),
      CALL(in_keywords, 1),    CALL(list_operations, 0), CALL(new_operation, 1),
      CALL(property_types, 1), CALL(set_property, 3),    CALL(run, 1),
      CALL(unpack, 1),         CALL(prepare_reader, 3),  CALL(read_table, 1),
      CALL(graph_list, 2),     CALL(is_alive, 1),        CALL(write_graph, 2),
      CALL(probe_model, 1),    {NULL, NULL, 0}};
  R_registerRoutines(info, NULL, calls, NULL, NULL);
  R_useDynamicSymbols(info, FALSE);
}
