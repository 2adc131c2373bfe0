#include "declare.h"

void add_input(PredsubOperationClass *klass, const char *name, const char *placeholder,
               const char *help, GType type, PredsubOptionFlags flags) {
  predsub_operation_class_add_option(
      klass,
      (G_TYPE_IS_BOXED(type) ? g_param_spec_boxed : g_param_spec_object)(name, placeholder, help,
                                                                         type, G_PARAM_READWRITE),
      flags);
}

void add_graph_or_model(PredsubOperationClass *klass, const char *help) {
  add_input(klass, "model", "GRAPH|MODEL", help, PREDSUB_TYPE_MODEL, PREDSUB_OPTION_PLAIN);
  add_input(klass, "graph", "GRAPH", help, PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_INSTEAD);
}

static void add_plain(PredsubOperationClass *klass, GParamSpec *spec) {
  predsub_operation_class_add_option(klass, spec, PREDSUB_OPTION_PLAIN);
}

void add_flag(PredsubOperationClass *klass, const char *name, const char *help) {
  add_plain(klass, g_param_spec_boolean(name, NULL, help, FALSE, G_PARAM_READWRITE));
}

void add_output(PredsubOperationClass *klass, const char *name, const char *help) {
  predsub_operation_class_add_option(
      klass, g_param_spec_boolean(name, NULL, help, FALSE, G_PARAM_READWRITE),
      PREDSUB_OPTION_OUTPUT);
}

void add_integer(PredsubOperationClass *klass, const char *name, const char *placeholder,
                 const char *help, int least, int most, int initial) {
  add_plain(klass,
            g_param_spec_int(name, placeholder, help, least, most, initial, G_PARAM_READWRITE));
}

void add_number(PredsubOperationClass *klass, const char *name, const char *placeholder,
                const char *help, double least, double most, double initial) {
  add_plain(klass,
            g_param_spec_double(name, placeholder, help, least, most, initial, G_PARAM_READWRITE));
}

void add_text(PredsubOperationClass *klass, const char *name, const char *placeholder,
              const char *help, const char *initial) {
  add_plain(klass, g_param_spec_string(name, placeholder, help, initial, G_PARAM_READWRITE));
}

void add_list(PredsubOperationClass *klass, const char *name, const char *placeholder,
              const char *help) {
  add_plain(klass, g_param_spec_boxed(name, placeholder, help, G_TYPE_STRV, G_PARAM_READWRITE));
}

void add_table_file(PredsubOperationClass *klass, const char *name, const char *help) {
  predsub_operation_class_add_option(
      klass, g_param_spec_string(name, "FILE", help, NULL, G_PARAM_READWRITE),
      PREDSUB_OPTION_TABLE);
}

void add_auto_integer(PredsubOperationClass *klass, const char *name, const char *placeholder,
                      const char *help, int least, int most) {
  predsub_operation_class_add_option(
      klass,
      g_param_spec_int(name, placeholder, help, least - 1, most, least - 1, G_PARAM_READWRITE),
      PREDSUB_OPTION_AUTO);
}

void add_enum(PredsubOperationClass *klass, const char *name, const char *help,
              const char *const *words, int count) {
  add_plain(klass, enum_spec(klass, name, help, words, count));
}

GParamSpec *enum_spec(PredsubOperationClass *klass, const char *name, const char *help,
                      const char *const *words, int count) {
  /* The values are never freed, as a type is never unregistered. */
  GEnumValue *values = g_new0(GEnumValue, (gsize)count + 1);
  for (int k = 0; k < count; k++) {
    g_assert(words[k] != NULL); /* a designated initialiser skipped this value */
    values[k] = (GEnumValue){k, words[k], words[k]};
  }
  g_autofree char *type_name = g_strdup_printf("%s-%s", G_OBJECT_CLASS_NAME(klass), name);
  return g_param_spec_enum(name, NULL, help, g_enum_register_static(type_name, values), 0,
                           G_PARAM_READWRITE);
}
