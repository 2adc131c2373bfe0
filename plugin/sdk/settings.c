#include "settings.h"

#include "option-private.h"
#include "released.h"
#include "support.h"

static void setting_free(gpointer data) {
  Setting *setting = data;
  g_value_unset(&setting->value);
  g_clear_object(&setting->table);
  g_free(setting);
}

GHashTable *settings_new(void) { return g_hash_table_new_full(NULL, NULL, NULL, setting_free); }

void settings_put(GHashTable *settings, GParamSpec *spec, const GValue *value,
                  PredsubTable *table) {
  Setting *setting = g_new0(Setting, 1);
  g_value_copy(value, g_value_init(&setting->value, spec->value_type));
  g_set_object(&setting->table, table);
  g_hash_table_insert(settings, spec, setting);
}

static GListStore *copy_list(GListModel *list) {
  GListStore *copy = g_list_store_new(g_list_model_get_item_type(list));
  for (guint k = 0; k < g_list_model_get_n_items(list); k++) {
    g_autoptr(GObject) item = g_list_model_get_object(list, k);
    g_list_store_append(copy, item);
  }
  return copy;
}

GHashTable *settings_snapshot(GHashTable *settings) {
  GHashTable *snapshot = settings_new();
  GHashTableIter all;
  GParamSpec *spec = NULL;
  Setting *setting = NULL;
  g_hash_table_iter_init(&all, settings);
  while (g_hash_table_iter_next(&all, (gpointer *)&spec, (gpointer *)&setting)) {
    settings_put(snapshot, spec, &setting->value, setting->table);
    GValue *value = &((Setting *)g_hash_table_lookup(snapshot, spec))->value;
    if (spec->value_type == G_TYPE_LIST_MODEL && g_value_get_object(value))
      g_value_take_object(value, copy_list(g_value_get_object(value)));
  }
  return snapshot;
}

static GParamSpec *find_spec(PredsubOperation *self, const char *name) {
  return g_object_class_find_property(G_OBJECT_GET_CLASS(self), name);
}

gboolean predsub_operation_is_given(PredsubOperation *self, const char *name) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), FALSE);
  g_return_val_if_fail(name != NULL, FALSE);
  GParamSpec *spec = find_spec(self, name);
  const Setting *setting = g_hash_table_lookup(settings_lock(self), spec);
  gboolean given = setting && (setting->table || !option_asks_nothing(spec, &setting->value));
  settings_unlock(self);
  return given;
}

gboolean predsub_operation_set_table(PredsubOperation *self, const char *name, PredsubTable *table,
                                     GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), FALSE);
  g_return_val_if_fail(name != NULL, FALSE);
  g_return_val_if_fail(PREDSUB_IS_TABLE(table), FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  GParamSpec *spec = find_spec(self, name);
  if (!spec || !option_has_flag(spec, PREDSUB_OPTION_TABLE))
    return fail(error, PREDSUB_ERROR_USAGE, "%s has no option %s that takes a table",
                PREDSUB_OPERATION_GET_CLASS(self)->name, quoted(name, -1).text);
  g_auto(GValue) value = G_VALUE_INIT;
  g_value_init(&value, spec->value_type);
  if (spec->value_type == G_TYPE_STRV) g_value_take_boxed(&value, released_rows_of_table(table));
  settings_put(settings_lock(self), spec, &value, table);
  settings_unlock(self);
  g_object_notify_by_pspec(G_OBJECT(self), spec);
  return TRUE;
}

PredsubTable *predsub_operation_get_table(PredsubOperation *self, const char *name,
                                          GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), NULL);
  g_return_val_if_fail(name != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  const Setting *setting = g_hash_table_lookup(settings_lock(self), find_spec(self, name));
  char **rows = setting && G_VALUE_HOLDS(&setting->value, G_TYPE_STRV)
                    ? g_value_get_boxed(&setting->value)
                    : NULL;
  PredsubTable *table = setting && setting->table ? g_object_ref(setting->table)
                        : rows                    ? released_table_of_rows(rows, error)
                                                  : NULL;
  settings_unlock(self);
  return table;
}
