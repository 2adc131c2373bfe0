#include "format.h"

#include "pattern.h"
#include "predsub-enums.h"

extern const Format PSG_FORMAT, XLSX_FORMAT, NPZ_FORMAT, NPY_FORMAT, MAT_FORMAT, GRAPHML_FORMAT,
    GEXF_FORMAT, MTX_FORMAT, PAJEK_FORMAT, DL_FORMAT, GML_FORMAT, JSON_FORMAT, GDF_FORMAT,
    DIMACS_FORMAT, LGL_FORMAT, METIS_FORMAT, TGF_FORMAT, SIF_FORMAT, ADJLIST_FORMAT, EDGES_FORMAT,
    MATRIX_FORMAT, MEMBERS_FORMAT, BASKETS_FORMAT;

const Format *const FORMATS[] = {&PSG_FORMAT,    &XLSX_FORMAT,    &NPZ_FORMAT,     &NPY_FORMAT,
                                 &MAT_FORMAT,    &GRAPHML_FORMAT, &GEXF_FORMAT,    &MTX_FORMAT,
                                 &PAJEK_FORMAT,  &DL_FORMAT,      &GML_FORMAT,     &JSON_FORMAT,
                                 &GDF_FORMAT,    &DIMACS_FORMAT,  &LGL_FORMAT,     &METIS_FORMAT,
                                 &TGF_FORMAT,    &SIF_FORMAT,     &ADJLIST_FORMAT, &EDGES_FORMAT,
                                 &MATRIX_FORMAT, &MEMBERS_FORMAT, &BASKETS_FORMAT, NULL};

const Format *format_of(PredsubFormat id) {
  const Format *const *format = FORMATS;
  while (*format && (*format)->id != id) format++;
  return *format;
}

const char *format_word(const Format *format) {
  g_autoptr(GEnumClass) formats = g_type_class_ref(PREDSUB_TYPE_FORMAT);
  return g_enum_get_value(formats, (int)format->id)->value_nick;
}

gboolean has_extension(const char *name, const char *extension) {
  const char *found = g_strrstr(name, extension);
  return found && g_strv_contains(
                      (const char *const[]){"", ".gz", ".bz2", ".xz", ".zst", ".lz4", ".txt", NULL},
                      found + strlen(extension));
}

gboolean is_named_for_edges(const char *name) {
  return pattern_end(
             "(^|[^a-z])(edges?|edge.?list|links|ties|arcs|connections|adjacency)([^a-z]|$)", name,
             strlen(name)) != NULL;
}

gboolean is_named_for_vertices(const char *name) {
  return pattern_end("(^|[^a-z])(nodes?|node.?list|vertices|labels|attributes)([^a-z]|$)", name,
                     strlen(name)) != NULL;
}
