#include "attributes.h"

#include "array-private.h"
#include "number.h"

#include <float.h>
#include <math.h>

struct Attribute {
  PredsubArrayType type;
  char *fallback; /* the default value, or NULL */
  TextList values;
  int32_t *rows;    /* for each value, the vertex or edge that it belongs to */
  int64_t capacity; /* of `rows` */
};

static void free_attribute(gpointer data) {
  Attribute *attribute = data;
  g_free(attribute->fallback);
  text_list_clear(&attribute->values);
  free(attribute->rows);
  g_free(attribute);
}

Attribute *attributes_get(Attributes *attributes, Field title, PredsubArrayType type,
                          GError **error) {
  enum { MOST_ATTRIBUTES = 10000 }; /* each gets a value for every vertex or edge */
  int32_t number = name_table_add(&attributes->titles, title, 1, error);
  if (number < 0) return NULL;
  if (number >= MOST_ATTRIBUTES) {
    fail(error, PREDSUB_ERROR_DATA, "there are more than the limit of %s",
         counted(MOST_ATTRIBUTES, "attribute", "attributes").text);
    return NULL;
  }
  if (!attributes->all) attributes->all = g_ptr_array_new_with_free_func(free_attribute);
  if ((guint)number == attributes->all->len)
    g_ptr_array_add(attributes->all, g_memdup2(&(Attribute){type}, sizeof(Attribute)));
  Attribute *attribute = attributes->all->pdata[number];
  if (attribute->type != type) attribute->type = PREDSUB_ARRAY_TEXT;
  return attribute;
}

gboolean attribute_set(Attribute *attribute, int64_t row, Field value, GError **error) {
  int64_t count = attribute->values.count;
  if (row >= INT32_MAX || count >= INT32_MAX)
    return fail(error, PREDSUB_ERROR_DATA,
                "there are too many edges for this format; save the graph as an edge list");
  if (!g_utf8_validate_len(value.text, value.length, NULL))
    return fail(error, PREDSUB_ERROR_DATA,
                "the value %s is not UTF-8; name the text's encoding with --encoding",
                field_shown(value).text);
  if (count == attribute->capacity) {
    if (!check_status(ps_resize(&attribute->rows, 2 * count + 16, sizeof(int32_t)), error))
      return FALSE;
    attribute->capacity = 2 * count + 16;
  }
  attribute->rows[count] = (int32_t)row;
  return text_list_add(&attribute->values, value.text, (gssize)value.length, error);
}

gboolean attributes_set(Attributes *attributes, Field title, PredsubArrayType type, int64_t row,
                        Field value, GError **error) {
  if (!value.text) return TRUE;
  Attribute *attribute = attributes_get(attributes, title, type, error);
  return attribute && attribute_set(attribute, row, value, error);
}

const TextList *attribute_values(const Attribute *attribute, const int32_t **rows) {
  *rows = attribute->rows;
  return &attribute->values;
}

void attribute_set_default(Attribute *attribute, Field value) {
  enum { LONGEST = 256 }; /* bytes; a longer default is cut, as it may be copied to every row */
  g_free(attribute->fallback);
  attribute->fallback = g_utf8_make_valid(value.text, (gssize)MIN(value.length, LONGEST));
}

/* Parses a number, "inf" or "infinity". Empty text, "nan" and "NA" give NaN. Any other text
 * gives NaN too, and returns FALSE. */
static gboolean parse_real(const char *text, const Dialect *dialect, double *number) {
  if (number_parse(field_of(text), dialect, number)) return TRUE;
  const char *word = text + (*text == '-' || *text == '+');
  gboolean infinite =
      g_ascii_strcasecmp(word, "inf") == 0 || g_ascii_strcasecmp(word, "infinity") == 0;
  *number = !infinite ? NAN : *text == '-' ? -INFINITY : INFINITY;
  return infinite || !*text || g_ascii_strcasecmp(word, "nan") == 0 || strcmp(text, "NA") == 0;
}

PredsubArray *array_from_text(PredsubArray *texts, PredsubArrayType type, const Dialect *dialect,
                              GError **error) {
  if (type == PREDSUB_ARRAY_TEXT) return predsub_array_ref(texts);
  gint64 rows = predsub_array_get_rows(texts);
  void *data = ps_alloc(rows, array_item_size(type));
  for (gint64 row = 0; data && row < rows; row++) {
    const char *text = predsub_array_get_text(texts, row);
    if (type == PREDSUB_ARRAY_BOOLEAN)
      ((guint8 *)data)[row] = g_ascii_strcasecmp(text, "true") == 0 ||
                              g_ascii_strcasecmp(text, "yes") == 0 ||
                              g_ascii_strtod(text, NULL) != 0;
    else
      parse_real(text, dialect, (double *)data + row);
  }
  return array_take(predsub_array_get_name(texts), type, rows, 0, data, error);
}

/* Whether every text is a number or a missing value, and no integer has more digits than a
 * double is sure to keep. */
static gboolean fits_doubles(PredsubArray *texts) {
  for (gint64 row = 0; row < predsub_array_get_rows(texts); row++) {
    const char *text = predsub_array_get_text(texts, row), *digits = text + (*text == '-');
    gsize length = strspn(digits, "0123456789");
    if (digits[length] ? !parse_real(text, &(Dialect){0}, &(double){0}) : length > DBL_DIG)
      return FALSE;
  }
  return TRUE;
}

/* The array of one attribute, with a value for each row. The default is appended to the values,
 * and the rows that have no value point to it. */
static PredsubArray *finish(Attribute *attribute, const char *title, int64_t rows, GError **error) {
  int32_t count = (int32_t)attribute->values.count;
  auto_free int32_t *value_of = ps_alloc(rows, sizeof(int32_t));
  if (!value_of) fail_memory(error);
  if (!value_of ||
      !text_list_add(&attribute->values, attribute->fallback ? attribute->fallback : "", -1, error))
    return NULL;
  for (int64_t row = 0; row < rows; row++) value_of[row] = count;
  /* Backwards, so that the first value given for a row is the one that remains. */
  for (int32_t k = count - 1; k >= 0; k--)
    if (attribute->rows[k] < rows) value_of[attribute->rows[k]] = k;
  g_autoptr(PredsubArray) values = text_list_finish(&attribute->values, title, error);
  g_autoptr(PredsubArray) texts =
      values ? array_select(values, title, value_of, rows, error) : NULL;
  if (!texts) return NULL;
  gboolean as_text = attribute->type == PREDSUB_ARRAY_FLOAT64 && !fits_doubles(texts);
  return array_from_text(texts, as_text ? PREDSUB_ARRAY_TEXT : attribute->type, &(Dialect){0},
                         error);
}

gboolean attributes_finish(Attributes *attributes, int64_t rows, GPtrArray *arrays,
                           GError **error) {
  guint count = attributes->all ? attributes->all->len : 0;
  const double bytes_per_value = 16; /* an estimate */
  if (!check_memory(bytes_per_value * (double)rows * count, "the attributes", error)) return FALSE;
  for (guint k = 0; k < count; k++) {
    Attribute *attribute = attributes->all->pdata[k];
    if (attribute->values.count == 0 && !attribute->fallback) continue;
    PredsubArray *array = finish(attribute, name_table_text(&attributes->titles, k), rows, error);
    if (!array) return FALSE;
    g_ptr_array_add(arrays, array);
  }
  return TRUE;
}

void attributes_clear(Attributes *attributes) {
  g_clear_pointer(&attributes->all, g_ptr_array_unref);
  name_table_clear(&attributes->titles);
}
