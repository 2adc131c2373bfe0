#include "json-records.h"

#include "array-private.h"
#include "json-element.h"
#include "layout.h"
#include "opening.h"
#include "render.h"
#include "titles.h"

/* Only for the summary, which says what the table came in. */
static const Format RECORDS_FORMAT = {PREDSUB_FORMAT_JSON, "JSON records"};

typedef struct {
  const ReadOptions *options;
  Attributes columns;
  int64_t rows;
  gboolean titled;
  guint width;    /* of records that are lists */
  char *list_key; /* of a value that is a list, which no cell can hold */
} Records;

static gboolean needs_table(const ReadOptions *options) {
  const char *columns = options->columns;
  return options->layer || options->bipartite || options->stream || options->wants_vertices ||
         (options->format != PREDSUB_FORMAT_AUTO && options->format != PREDSUB_FORMAT_JSON) ||
         columns_name_ends(columns) || (columns && strstr(columns, "vertex="));
}

typedef enum { NO_TABLE, IN_LIST, ON_LINES } Shape;

/* Judges by the first value, and in a list by its first item. If those are damaged or do not end in
 * the first block, the file is left to the parser of graphs. */
static Shape find_shape(const Input *input, const ReadOptions *options) {
  g_auto(JsonWalk) walk = json_walk_begin(input->text);
  char start = json_walk_peek(&walk);
  const char *first = walk.at;
  if (json_walk_skip(&walk, NULL) && json_walk_peek(&walk) == start) return ON_LINES;
  if (start != '[') return NO_TABLE;
  walk.at = first + 1;
  JsonNode *item = json_walk_take(&walk, NULL), *ends[2];
  if (!item || JSON_NODE_HOLDS_VALUE(item)) return NO_TABLE;
  /* Cytoscape's elements may start with a link, and go on with nodes. */
  Element element = element_of(item);
  gboolean link = link_ends(item, ends),
           wrapped = element.objects[1] && (link || element_id((Element){{element.objects[1]}}));
  return wrapped || (link && !needs_table(options)) ? NO_TABLE : IN_LIST;
}

/* The members of an inner object get such titles as "user.id". */
static gboolean add_value(Records *table, const char *title, JsonNode *value, GError **error) {
  if (JSON_NODE_HOLDS_ARRAY(value) && !table->list_key) table->list_key = g_strdup(title);
  if (!JSON_NODE_HOLDS_OBJECT(value))
    return json_set_attribute(&table->columns, title, table->rows, value, error);
  JsonObjectIter members;
  const char *key = NULL;
  json_object_iter_init_ordered(&members, json_node_get_object(value));
  while (json_object_iter_next_ordered(&members, &key, &value)) {
    g_autofree char *inner = g_strconcat(title, *title ? "." : "", key, NULL);
    if (!add_value(table, inner, value, error)) return FALSE;
  }
  return TRUE;
}

static gboolean visit_record(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  Records *table = data;
  JsonNode *record = read_go_on(table->options, error) ? json_walk_take(walk, error) : NULL;
  if (!record) return FALSE;
  if (table->rows == 0) table->titled = JSON_NODE_HOLDS_OBJECT(record);
  if (JSON_NODE_TYPE(record) != (table->titled ? JSON_NODE_OBJECT : JSON_NODE_ARRAY))
    return json_walk_fail(walk, "the records must all be objects, or all be lists", error);
  JsonArray *list = table->titled ? NULL : json_node_get_array(record);
  /* Lists of any length could be the neighbours of each vertex in turn. */
  if (list && table->rows == 0) table->width = json_array_get_length(list);
  if (list && json_array_get_length(list) != table->width)
    return json_walk_fail(walk, "the lists differ in length; write a list of two for each edge",
                          error);
  for (guint k = 0; list && k < json_array_get_length(list); k++) {
    Short title = grouped(k + 1);
    JsonNode *value = json_array_get_element(list, k);
    /* A null must keep its place. */
    if (!(JSON_NODE_HOLDS_NULL(value)
              ? attributes_set(&table->columns, field_of(title.text), PREDSUB_ARRAY_FLOAT64,
                               table->rows, field_of(""), error)
              : add_value(table, title.text, value, error)))
      return FALSE;
  }
  gboolean done = list || add_value(table, "", record, error);
  table->rows++;
  return done;
}

static gboolean read_records(Records *table, Input *input, Shape shape, GError **error) {
  auto_free char *text = input_slurp(input, &(gsize){0}, error);
  if (!text) return FALSE;
  g_auto(JsonWalk) walk = json_walk_begin(text);
  if (shape == IN_LIST && !json_walk_enter(&walk, visit_record, table, error)) return FALSE;
  while (shape == ON_LINES && json_walk_peek(&walk))
    if (!visit_record(&walk, NULL, table, error)) return FALSE;
  return !json_walk_peek(&walk) || json_walk_fail(&walk, "more follows the JSON value", error);
}

/* A list may hold a record's neighbours. The other columns are then no edges, unless their titles
 * or the user say so. */
static gboolean check_lists(const Records *table, GPtrArray *arrays, GError **error) {
  g_autofree const char **titles = g_new0(const char *, arrays->len + 1);
  for (guint k = 0; k < arrays->len; k++) titles[k] = predsub_array_get_name(arrays->pdata[k]);
  const ReadOptions *options = table->options;
  if (!table->list_key || options->columns || options->wants_vertices ||
      titles_roles((char **)titles, (int[ROLES]){0}))
    return arrays->len > 0 || fail(error, PREDSUB_ERROR_DATA, "the JSON records have no values");
  return fail(error, PREDSUB_ERROR_DATA,
              "the JSON records have a list under %s, which is not read; write a record for each "
              "edge, or name the two keys that hold the ends with --columns",
              quoted(table->list_key, -1).text);
}

gboolean json_open_records(Source *source, const ReadOptions *options, GError **error) {
  Shape shape = opens_with(source, JSON_OPENING) ? find_shape(&source->input, options) : NO_TABLE;
  if (shape == NO_TABLE) return TRUE;
  Records table = {options};
  g_autoptr(GPtrArray) arrays = array_list_new();
  gboolean done = read_records(&table, &source->input, shape, error) &&
                  attributes_finish(&table.columns, table.rows, arrays, error) &&
                  check_lists(&table, arrays, error);
  attributes_clear(&table.columns);
  g_free(table.list_key);
  if (!done) return FALSE;
  g_autoptr(Columns) columns = columns_of(NULL);
  for (guint k = 0; k < arrays->len; k++) {
    PredsubArray *array = arrays->pdata[k];
    columns_add(columns, array, table.titled ? predsub_array_get_name(array) : "");
  }
  options->reading->outer = &RECORDS_FORMAT;
  source->rendered = TRUE;
  source->columns = columns; /* the rendering keeps them alive */
  input_clear(&source->input);
  if (!input_open(&source->input, render_columns(columns), NULL, error)) return FALSE;
  source->input.line = line_of_row(-(gint64)table.titled);
  return TRUE;
}
