#include "predsub-module.h"

#include "base/platform.h"
#include "support.h"

#include <json-glib/json-glib.h>
#include <string.h>

/* What the modules offer. It is filled once, and then only read. */
typedef struct {
  GPtrArray *names;  /* of operations; NULL-terminated */
  GHashTable *types; /* from each of those names to its GType */
  GHashTable *module_names;
  GPtrArray *problems; /* NULL-terminated */
  JsonArray *modules;
  char *description;
} Registry;

/* Takes over `problem`. */
static void add_problem(Registry *registry, const char *path, char *problem) {
  g_autofree char *text = g_strdup_printf("%s: %s", path, problem);
  g_ptr_array_add(registry->problems, g_utf8_make_valid(text, -1));
  g_free(problem);
}

static void add_operation(Registry *registry, const char *path, GType type, JsonArray *added) {
  gboolean usable = g_type_is_a(type, PREDSUB_TYPE_OPERATION) && !G_TYPE_IS_ABSTRACT(type);
  const PredsubOperationClass *klass = usable ? g_type_class_ref(type) : NULL;
  const char *name = klass ? klass->name : NULL;
  if (!name) {
    add_problem(registry, path, g_strdup("one of its types is not a named operation"));
  } else if ((guint)klass->output > PREDSUB_OUTPUT_MODEL) {
    add_problem(registry, path,
                g_strdup_printf("the output of its operation '%s' is not a PredsubOutput", name));
  } else if (g_hash_table_contains(registry->types, name)) {
    add_problem(registry, path,
                g_strdup_printf("its operation '%s' is hidden by an earlier one", name));
  } else {
    g_hash_table_insert(registry->types, (gpointer)name, GSIZE_TO_POINTER(type));
    g_ptr_array_add(registry->names, (gpointer)name);
    json_array_add_string_element(added, name);
  }
}

static void register_module(Registry *registry, const char *path, const PredsubModuleInfo *info) {
  JsonObject *entry = json_object_new();
  JsonArray *operations = json_array_new();
  for (const PredsubTypeFunc *get_type = info->operations; *get_type; get_type++)
    add_operation(registry, path, (*get_type)(), operations);
  g_autofree char *shown = g_filename_display_name(path);
  json_object_set_string_member(entry, "name", info->name);
  json_object_set_string_member(entry, "version", info->version ? info->version : "");
  json_object_set_string_member(entry, "path", shown);
  json_object_set_array_member(entry, "operations", operations);
  json_array_add_object_element(registry->modules, entry);
}

static void load_module(Registry *registry, const char *path) {
  GModule *module = g_module_open(path, G_MODULE_BIND_LOCAL | G_MODULE_BIND_LAZY);
  if (!module) {
    add_problem(registry, path, g_strdup_printf("cannot be loaded (%s)", g_module_error()));
    return;
  }
  const PredsubModuleInfo *(*query)(void) = NULL;
  const PredsubModuleInfo *info =
      g_module_symbol(module, "predsub_module_query", (gpointer *)&query) && query ? query() : NULL;
  if (info && info->abi != PREDSUB_MODULE_ABI) {
    add_problem(
        registry, path,
        g_strdup_printf(
            "refused: it was built for module ABI %d, and this library has ABI %d; rebuild it",
            info->abi, PREDSUB_MODULE_ABI));
  } else if (!info || !info->name || !info->operations) {
    add_problem(registry, path, g_strdup("not a PredSub module"));
  } else if (!g_hash_table_contains(registry->module_names, info->name)) {
    g_module_make_resident(module);
    g_hash_table_add(registry->module_names, (gpointer)info->name);
    register_module(registry, path, info);
  }
  g_module_close(module);
}

static int compare_paths(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

static void load_folder(Registry *registry, const char *folder) {
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  if (!listing) add_problem(registry, folder, g_strdup("this folder of modules cannot be opened"));
  for (const char *name = NULL; listing && (name = g_dir_read_name(listing));)
    if (g_str_has_suffix(name, "." G_MODULE_SUFFIX))
      g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
  g_ptr_array_sort(paths, compare_paths);
  for (guint k = 0; k < paths->len; k++) load_module(registry, paths->pdata[k]);
}

static gpointer load_all(gpointer data) {
  Registry *registry = data;
  *registry = (Registry){g_ptr_array_new_null_terminated(1, NULL, TRUE),
                         g_hash_table_new(g_str_hash, g_str_equal),
                         g_hash_table_new(g_str_hash, g_str_equal),
                         g_ptr_array_new_null_terminated(1, g_free, TRUE),
                         json_array_new(),
                         NULL};
  const char *extra = g_getenv("PREDSUB_PLUGIN_PATH");
  g_auto(GStrv) folders = g_strsplit(extra ? extra : "", G_SEARCHPATH_SEPARATOR_S, -1);
  for (char **folder = folders; *folder; folder++)
    if (**folder) load_folder(registry, *folder);
  /* The registry is a static variable, so its address tells which file this library is. */
  auto_free char *home = ps_library_folder(registry);
  if (home) {
    g_autofree char *folder = g_build_filename(home, PREDSUB_MODULE_FOLDER, NULL);
    load_folder(registry, folder);
  }

  JsonObject *all = json_object_new();
  JsonArray *problems = json_array_new();
  for (guint k = 0; k < registry->problems->len; k++)
    json_array_add_string_element(problems, registry->problems->pdata[k]);
  json_object_set_array_member(all, "modules", g_steal_pointer(&registry->modules));
  json_object_set_array_member(all, "problems", problems);
  g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);
  json_node_take_object(node, all);
  registry->description = json_to_string(node, FALSE);
  return registry;
}

static const Registry *the_registry(void) {
  static GOnce once = G_ONCE_INIT;
  static Registry registry;
  return g_once(&once, load_all, &registry);
}

PredsubOperation *predsub_operation_new(const char *name, GError **error) {
  g_return_val_if_fail(name != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  const Registry *registry = the_registry();
  GType type = GPOINTER_TO_SIZE(g_hash_table_lookup(registry->types, name));
  if (type) return g_object_new(type, NULL);
  g_autofree char *known = g_strjoinv(", ", (char **)registry->names->pdata);
  g_autofree char *problems = g_strjoinv("\n", (char **)registry->problems->pdata);
  fail(error, PREDSUB_ERROR_USAGE, "there is no operation %s; the modules offer %s%s%s",
       quoted(name, -1).text, *known ? known : "none", *problems ? "\n" : "", problems);
  return NULL;
}

const char *const *predsub_list_operations(void) {
  return (const char *const *)the_registry()->names->pdata;
}

char *predsub_describe_modules(void) { return g_strdup(the_registry()->description); }
