#include "run.h"

#include "inputs.h"
#include "output.h"
#include "terminal.h"

#include <string.h>
#include <unistd.h>

typedef struct {
  const char *flag;
  const char *path;
  PredsubOutput part;
  char *table; /* the name of the table that goes there; NULL for a part of the result itself */
  const char *option; /* that must be set for the result to have that part, or NULL */
} Destination;

static void destination_clear(gpointer destination) { g_free(((Destination *)destination)->table); }

/* The declared table whose `key` has this value, or NULL. */
static JsonObject *find_table(const Command *command, const char *key, const char *value) {
  for (guint k = 0; k < json_array_get_length(command_tables(command)); k++) {
    JsonObject *table = json_array_get_object_element(command_tables(command), k);
    if (g_strcmp0(member(table, key), value) == 0) return table;
  }
  return NULL;
}

/* Completes a destination from a value of --table. An operation that declares no tables may still
 * give some, so the name is then checked after the run. */
static gboolean parse_table(const Command *command, Destination *to, GError **error) {
  const char *equals = strchr(to->path, '=');
  g_autofree char *name = equals ? g_strndup(to->path, (gsize)(equals - to->path)) : NULL;
  JsonObject *declared = name ? find_table(command, "name", name) : NULL;
  guint count = json_array_get_length(command_tables(command));
  if (name && equals[1] && (declared || count == 0)) {
    to->path = equals + 1;
    to->table = g_steal_pointer(&name);
    to->option = declared ? member(declared, "option") : NULL;
    return TRUE;
  }
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint k = 0; k < count; k++)
    g_string_append_printf(
        names, "%s%s", k > 0 ? ", " : "; the tables are ",
        member(json_array_get_object_element(command_tables(command), k), "name"));
  return name && equals[1]
             ? fail_usage(error, "%s has no table '%s'%s", member(command->description, "name"),
                          name, names->str)
             : fail_usage(error, "--table takes NAME=FILE, not '%s'%s", to->path, names->str);
}

/* Sets what a flag of the host writes, and returns FALSE if it writes nothing. */
static gboolean describe_flag(const Command *command, const Flag *flag, Destination *to) {
  PredsubOutput output = PREDSUB_OPERATION_GET_CLASS(command->operation)->output;
  const Destination kinds[] = {
      {"out", NULL, output == PREDSUB_OUTPUT_MODEL ? PREDSUB_OUTPUT_VERTICES : output},
      {"out-vertices", NULL, PREDSUB_OUTPUT_VERTICES},
      {"save", NULL, PREDSUB_OUTPUT_MODEL, NULL, command_find(command, "extend") ? "extend" : NULL},
      {"table", NULL, PREDSUB_OUTPUT_ROWS}};
  const char *name = member(flag->option, "name");
  if (is_marked(flag->option, "output")) {
    JsonObject *declared = find_table(command, "option", name);
    *to = (Destination){name, NULL, PREDSUB_OUTPUT_ROWS,
                        g_strdup(declared ? member(declared, "name") : "second"), name};
    return TRUE;
  }
  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++)
    if (g_str_equal((*to = kinds[k]).flag, name)) return TRUE;
  return FALSE;
}

/* The files that the command line asks for, each with the part of the result that goes there. */
static GArray *list_destinations(const Command *command, GError **error) {
  g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Destination));
  g_array_set_clear_func(all, destination_clear);
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    Destination to = {0};
    for (guint j = 0;
         flag->owner == FLAG_HOST && j < flag->values->len && describe_flag(command, flag, &to);
         j++) {
      to.path = flag->values->pdata[j];
      if (g_str_equal(to.flag, "table") && !parse_table(command, &to, error)) return NULL;
      g_array_append_val(all, to);
    }
  }
  return g_steal_pointer(&all);
}

static gboolean write_to(Destination to, PredsubResult *result, GCancellable *cancellable,
                         GError **error) {
  if (!to.table) return predsub_result_write(result, to.part, to.path, cancellable, error);
  g_autoptr(PredsubTable) table = predsub_result_get_table(result, to.table, error);
  return table && predsub_table_write(table, to.path, cancellable, error);
}

static gboolean is_standard_output(const char *path) {
  return output_descriptor(path) == STDOUT_FILENO;
}

static gboolean is_same_place(const char *a, const char *b) {
  g_autofree char *first = g_canonicalize_filename(a, NULL),
                  *second = g_canonicalize_filename(b, NULL);
  return strcmp(first, second) == 0 || (is_standard_output(a) && is_standard_output(b));
}

static gboolean check_destinations(const Command *command, GArray *all, GError **error) {
  for (guint k = 0; k < all->len; k++) {
    Destination to = g_array_index(all, Destination, k);
    if (inputs_include(command, to.path))
      return fail_usage(error, "--%s would overwrite the input %s", to.flag, to.path);
    for (guint j = 0; j < k; j++)
      if (is_same_place(to.path, g_array_index(all, Destination, j).path))
        return fail_usage(error, "%s is named for two outputs", to.path);
    if (is_standard_output(to.path) && command_value(command, "json"))
      return fail_usage(error, "--json and --%s both want standard output", to.flag);
    gboolean table_only = to.part == PREDSUB_OUTPUT_VERTICES && command_streams(command);
    if (!predsub_check_output_path(table_only ? PREDSUB_OUTPUT_ROWS : to.part, to.path, error))
      return FALSE;
  }
  return TRUE;
}

gboolean run_deliver(const Command *command, PredsubResult *result, GCancellable *cancellable,
                     GError **error) {
  g_autoptr(GArray) all = list_destinations(command, error);
  if (!all) return FALSE;
  g_autoptr(GString) text = g_string_new(predsub_result_get_text(result));
  gboolean piped = FALSE, quiet = command_value(command, "quiet") != NULL;
  for (guint k = 0; k < all->len; k++) {
    Destination to = g_array_index(all, Destination, k);
    /* Printing nothing erases the progress bar, in case the table goes to the terminal. */
    if (!terminal_print("", error) || !write_to(to, result, cancellable, error)) return FALSE;
    piped = piped || is_standard_output(to.path);
    if (!is_standard_output(to.path)) g_string_append_printf(text, "Wrote %s.\n", to.path);
  }
  for (const char *const *warning = predsub_result_get_warnings(result); *warning && !quiet;
       warning++)
    terminal_message("note", *warning);
  if (command_value(command, "json")) {
    g_autofree char *json = predsub_result_to_json(result);
    g_string_printf(text, "%s\n", json);
  } else if (all->len == 0) {
    g_string_append(text, "No file was written; --out FILE writes one.\n");
  }
  if (piped && !quiet) terminal_tell(text->str);
  return piped || terminal_print(text->str, error);
}

PredsubResult *run_compute(const Command *command, GCancellable *cancellable, GError **error) {
  g_autoptr(GArray) destinations = list_destinations(command, error);
  if (!destinations) return NULL;
  for (guint k = 0; k < destinations->len; k++)
    if (g_array_index(destinations, Destination, k).option)
      g_object_set(command->operation, g_array_index(destinations, Destination, k).option, TRUE,
                   NULL);
  gboolean writes = predsub_operation_get_peers(command->operation)->index == 0;
  if ((writes && !check_destinations(command, destinations, error)) ||
      !inputs_read(command, cancellable, error))
    return NULL;
  predsub_operation_set_skip_model(command->operation, !command_value(command, "save"));
  if (!command_value(command, "quiet")) terminal_watch(command->operation);
  return predsub_operation_run(command->operation, cancellable, error);
}
