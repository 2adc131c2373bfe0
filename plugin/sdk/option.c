/* Converts options to and from text, and describes them. With these a host can offer an operation
 * that it knows nothing about. */
#include "option-private.h"

#include "support.h"

#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

/* Stored beside a property's PredsubOptionFlags. It tells a declared property that has no flags
 * from one that was never declared. */
enum { DECLARED = 1 << 16 };

static GQuark flags_quark(void) { return g_quark_from_static_string("predsub-option-flags"); }

static guint flags_of(GParamSpec *spec) {
  return GPOINTER_TO_UINT(g_param_spec_get_qdata(spec, flags_quark()));
}

void option_declare(GParamSpec *spec, PredsubOptionFlags flags) {
  g_param_spec_set_qdata(spec, flags_quark(), GUINT_TO_POINTER(flags_of(spec) | flags | DECLARED));
}

gboolean option_has_flag(GParamSpec *spec, PredsubOptionFlags flag) {
  return (flags_of(spec) & flag) != 0;
}

PredsubOptionFlags predsub_operation_get_option_flags(PredsubOperation *self, const char *name) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), PREDSUB_OPTION_PLAIN);
  g_return_val_if_fail(name != NULL, PREDSUB_OPTION_PLAIN);
  GParamSpec *spec = g_object_class_find_property(G_OBJECT_GET_CLASS(self), name);
  return spec ? flags_of(spec) & ~(guint)DECLARED : PREDSUB_OPTION_PLAIN;
}

GPtrArray *options_of(PredsubOperation *operation) {
  guint count = 0;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties(G_OBJECT_GET_CLASS(operation), &count);
  GPtrArray *options = g_ptr_array_new();
  for (int of_base = 0; of_base < 2; of_base++)
    for (guint k = 0; k < count; k++)
      if (flags_of(specs[k]) && (specs[k]->owner_type == PREDSUB_TYPE_OPERATION) == of_base)
        g_ptr_array_add(options, specs[k]);
  return options;
}

/* The values that a numeric option accepts. */
typedef struct {
  double least, most;
  double automatic; /* the value that stands for "auto", or NaN if there is none */
  gboolean whole;
} Range;

/* Returns FALSE if the option is not a number. */
static gboolean range_of(GParamSpec *spec, Range *range) {
  if (G_IS_PARAM_SPEC_INT(spec))
    *range = (Range){G_PARAM_SPEC_INT(spec)->minimum, G_PARAM_SPEC_INT(spec)->maximum, NAN, TRUE};
  else if (G_IS_PARAM_SPEC_INT64(spec))
    *range = (Range){(double)G_PARAM_SPEC_INT64(spec)->minimum,
                     (double)G_PARAM_SPEC_INT64(spec)->maximum, NAN, TRUE};
  else if (G_IS_PARAM_SPEC_DOUBLE(spec))
    *range =
        (Range){G_PARAM_SPEC_DOUBLE(spec)->minimum, G_PARAM_SPEC_DOUBLE(spec)->maximum, NAN, FALSE};
  else
    return FALSE;
  if (option_has_flag(spec, PREDSUB_OPTION_AUTO)) {
    range->automatic = range->least;
    range->least = range->least == -G_MINDOUBLE ? 0 : range->least + range->whole;
  }
  return TRUE;
}

static gboolean parse_number(GParamSpec *spec, Range range, const char *text, GValue *value,
                             GError **error) {
  char *end = NULL;
  gboolean has_auto = !isnan(range.automatic),
           is_auto = has_auto && g_ascii_strcasecmp(text, "auto") == 0;
  double number = is_auto ? range.automatic : g_ascii_strtod(text, &end);
  if (!is_auto && (end == text || *end || !(number >= range.least && number <= range.most) ||
                   number == range.automatic || (range.whole && number != floor(number))))
    return fail(error, PREDSUB_ERROR_USAGE, "--%s takes %sa %s %s %s to %s, not %s", spec->name,
                has_auto ? "auto or " : "", range.whole ? "whole number" : "number",
                range.least == range.automatic ? "above" : "from",
                rounded(range.least, range.whole ? 16 : 6).text,
                rounded(range.most, range.whole ? 16 : 6).text, quoted(text, -1).text);
  g_auto(GValue) real = G_VALUE_INIT;
  g_value_set_double(g_value_init(&real, G_TYPE_DOUBLE), number);
  return g_value_transform(&real, value);
}

static gboolean parse_choice(GParamSpec *spec, const char *text, GValue *value, GError **error) {
  const GEnumClass *choices = G_PARAM_SPEC_ENUM(spec)->enum_class;
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint k = 0; k < choices->n_values; k++) {
    if (g_ascii_strcasecmp(text, choices->values[k].value_nick) == 0) {
      g_value_set_enum(value, choices->values[k].value);
      return TRUE;
    }
    g_string_append_printf(list, "%s%s",
                           k == 0                      ? ""
                           : k + 1 < choices->n_values ? ", "
                                                       : " or ",
                           choices->values[k].value_nick);
  }
  return fail(error, PREDSUB_ERROR_USAGE, "--%s takes %s, not %s", spec->name, list->str,
              quoted(text, -1).text);
}

static gboolean parse(GParamSpec *spec, const char *text, GValue *value, GError **error) {
  Range range;
  if (range_of(spec, &range)) return parse_number(spec, range, text, value, error);
  if (G_IS_PARAM_SPEC_ENUM(spec)) return parse_choice(spec, text, value, error);
  if (G_IS_PARAM_SPEC_STRING(spec))
    g_value_set_string(value, text);
  else if (spec->value_type == G_TYPE_STRV)
    g_value_take_boxed(value, g_strsplit(text, "\n", -1));
  else if (!G_IS_PARAM_SPEC_BOOLEAN(spec))
    return fail(error, PREDSUB_ERROR_USAGE, "'%s' cannot be set from text", spec->name);
  else if (g_ascii_strcasecmp(text, "true") == 0)
    g_value_set_boolean(value, TRUE);
  else if (g_ascii_strcasecmp(text, "false") != 0)
    return fail(error, PREDSUB_ERROR_USAGE, "--%s takes true or false, not %s", spec->name,
                quoted(text, -1).text);
  return TRUE;
}

gboolean predsub_operation_set_option(PredsubOperation *self, const char *name, const char *text,
                                      GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), FALSE);
  g_return_val_if_fail(name != NULL, FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  GParamSpec *spec = g_object_class_find_property(G_OBJECT_GET_CLASS(self), name);
  if (!spec || !flags_of(spec))
    return fail(error, PREDSUB_ERROR_USAGE, "%s has no option %s",
                PREDSUB_OPERATION_GET_CLASS(self)->name, quoted(name, -1).text);
  g_return_val_if_fail(text != NULL || G_IS_PARAM_SPEC_STRING(spec), FALSE);
  g_auto(GValue) value = G_VALUE_INIT;
  if (!parse(spec, text, g_value_init(&value, spec->value_type), error)) return FALSE;
  g_object_set_property(G_OBJECT(self), spec->name, &value);
  return TRUE;
}

/* A value as predsub_operation_set_option takes it, or NULL if it is unset. */
static char *value_text(GParamSpec *spec, const GValue *value) {
  Range range;
  if (range_of(spec, &range)) {
    g_auto(GValue) real = G_VALUE_INIT;
    g_value_transform(value, g_value_init(&real, G_TYPE_DOUBLE));
    double number = g_value_get_double(&real);
    return g_strdup(number == range.automatic ? "auto"
                                              : rounded(number, range.whole ? 16 : 15).text);
  }
  if (G_IS_PARAM_SPEC_ENUM(spec))
    return g_strdup(
        g_enum_get_value(G_PARAM_SPEC_ENUM(spec)->enum_class, g_value_get_enum(value))->value_nick);
  if (G_IS_PARAM_SPEC_BOOLEAN(spec)) return g_strdup(g_value_get_boolean(value) ? "true" : "false");
  if (G_IS_PARAM_SPEC_STRING(spec)) return g_value_dup_string(value);
  return spec->value_type == G_TYPE_STRV && g_value_get_boxed(value)
             ? g_strjoinv("\n", g_value_get_boxed(value))
             : NULL;
}

gboolean option_asks_nothing(GParamSpec *spec, const GValue *value) {
  if (g_value_fits_pointer(value) && !G_IS_PARAM_SPEC_STRING(spec))
    return !g_value_peek_pointer(value);
  g_autofree char *text = value_text(spec, value);
  return !text || g_str_equal(text, G_IS_PARAM_SPEC_BOOLEAN(spec) ? "false" : "auto");
}

char *option_text(PredsubOperation *operation, GParamSpec *spec) {
  g_auto(GValue) value = G_VALUE_INIT;
  g_object_get_property(G_OBJECT(operation), spec->name, &value);
  return value_text(spec, &value);
}

static void describe_values(GParamSpec *spec, JsonObject *out) {
  Range range;
  const char *type = G_IS_PARAM_SPEC_BOOLEAN(spec)            ? "boolean"
                     : spec->value_type == G_TYPE_STRV        ? "list"
                     : spec->value_type == PREDSUB_TYPE_MODEL ? "model"
                                                              : "text";
  if (range_of(spec, &range)) {
    type = range.whole ? "integer" : "number";
    json_object_set_double_member(out, "least", range.least);
    json_object_set_double_member(out, "most", range.most);
    json_object_set_boolean_member(out, "auto", !isnan(range.automatic));
  } else if (G_IS_PARAM_SPEC_ENUM(spec)) {
    const GEnumClass *choices = G_PARAM_SPEC_ENUM(spec)->enum_class;
    JsonArray *list = json_array_new();
    for (guint k = 0; k < choices->n_values; k++)
      json_array_add_string_element(list, choices->values[k].value_nick);
    json_object_set_array_member(out, "choices", list);
    type = "choice";
  }
  json_object_set_string_member(out, "type", type);
}

static JsonObject *describe_option(PredsubOperation *self, GParamSpec *spec) {
  JsonObject *out = json_object_new();
  json_object_set_string_member(out, "name", spec->name);
  json_object_set_string_member(out, "placeholder", g_param_spec_get_nick(spec));
  json_object_set_string_member(out, "help",
                                g_param_spec_get_blurb(spec) ? g_param_spec_get_blurb(spec) : "");
  if (option_is_input(spec)) {
    json_object_set_string_member(out, "type", g_type_name(spec->value_type));
    json_object_set_boolean_member(out, "optional", option_has_flag(spec, PREDSUB_OPTION_OPTIONAL));
    json_object_set_boolean_member(out, "streamed", option_has_flag(spec, PREDSUB_OPTION_STREAMED));
    return out;
  }
  describe_values(spec, out);
  static const struct {
    PredsubOptionFlags flag;
    const char *key;
  } marks[] = {{PREDSUB_OPTION_TABLE, "table"},
               {PREDSUB_OPTION_OUTPUT, "output"},
               {PREDSUB_OPTION_FILES, "files"},
               {PREDSUB_OPTION_HOST, "host"}};
  for (gsize k = 0; k < G_N_ELEMENTS(marks); k++)
    if (option_has_flag(spec, marks[k].flag))
      json_object_set_boolean_member(out, marks[k].key, TRUE);
  json_object_set_boolean_member(out, "given", predsub_operation_is_given(self, spec->name));
  g_autofree char *initial = value_text(spec, g_param_spec_get_default_value(spec));
  g_autofree char *current = option_text(self, spec);
  json_object_set_string_member(out, "default", initial);
  json_object_set_string_member(out, "value", current);
  return out;
}

static JsonArray *describe_tables(const PredsubTableInfo *tables) {
  JsonArray *list = json_array_new();
  for (const PredsubTableInfo *info = tables; info && info->name; info++) {
    JsonObject *table = json_object_new();
    json_object_set_string_member(table, "name", info->name);
    json_object_set_string_member(table, "help", info->help ? info->help : "");
    json_object_set_string_member(table, "option", info->option);
    json_array_add_object_element(list, table);
  }
  return list;
}

char *predsub_operation_describe(PredsubOperation *self) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), NULL);
  static const char *const outputs[] = {[PREDSUB_OUTPUT_VERTICES] = "vertices",
                                        [PREDSUB_OUTPUT_ROWS] = "rows",
                                        [PREDSUB_OUTPUT_GRAPH] = "graph",
                                        [PREDSUB_OUTPUT_MODEL] = "model"};
  PredsubOperationClass *klass = PREDSUB_OPERATION_GET_CLASS(self);
  g_return_val_if_fail((gsize)klass->output < G_N_ELEMENTS(outputs), NULL);
  JsonObject *out = json_object_new();
  JsonArray *inputs = json_array_new(), *options = json_array_new();
  g_autoptr(GPtrArray) specs = options_of(self);
  for (guint k = 0; k < specs->len; k++) {
    GParamSpec *spec = specs->pdata[k], *substitute = option_substitute(specs, k);
    JsonObject *entry = describe_option(self, spec);
    json_array_add_object_element(option_is_input(spec) ? inputs : options, entry);
    if (!substitute) continue;
    json_object_set_string_member(entry, "or_graph", substitute->name);
    k++;
  }
  json_object_set_string_member(out, "name", klass->name);
  json_object_set_string_member(out, "summary", klass->summary ? klass->summary : "");
  json_object_set_string_member(out, "example", klass->example);
  json_object_set_string_member(out, "output", outputs[klass->output]);
  json_object_set_array_member(out, "inputs", inputs);
  json_object_set_array_member(out, "options", options);
  json_object_set_array_member(out, "tables", describe_tables(klass->tables));
  json_object_set_string_member(out, "view", klass->view);
  g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);
  json_node_take_object(node, out);
  return json_to_string(node, FALSE);
}
