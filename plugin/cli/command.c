#include "command.h"

#include <string.h>

gboolean fail_usage(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error,
                    g_error_new_valist(PREDSUB_ERROR, PREDSUB_ERROR_USAGE, format, arguments));
  va_end(arguments);
  return FALSE;
}

JsonObject *take_json(char *text) {
  g_autoptr(JsonNode) node = json_from_string(text, NULL);
  g_free(text);
  return json_node_dup_object(node);
}

static void clear_flag(gpointer data) {
  Flag *flag = data;
  json_object_unref(flag->option);
  g_ptr_array_unref(flag->values);
}

Flag *command_find(const Command *command, const char *name) {
  for (guint k = 0; k < command->flags->len; k++)
    if (strcmp(member(command_flag(command, k)->option, "name"), name) == 0)
      return command_flag(command, k);
  return NULL;
}

/* Adds a flag unless there is one of that name. So "seed" and "threads" belong to the operation,
 * and not to the reader. */
static void add_flag(Command *command, FlagOwner owner, JsonObject *option) {
  if (command_find(command, member(option, "name"))) return;
  Flag flag = {owner, json_object_ref(option), g_ptr_array_new()};
  g_array_append_val(command->flags, flag);
}

static void add_host_flag(Command *command, const char *name, const char *placeholder,
                          const char *help) {
  g_autoptr(JsonObject) option = json_object_new();
  json_object_set_string_member(option, "name", name);
  json_object_set_string_member(option, "placeholder", placeholder);
  json_object_set_string_member(option, "help", help);
  json_object_set_string_member(option, "type", placeholder ? "text" : "boolean");
  add_flag(command, FLAG_HOST, option);
}

/* Whether an option of the reader becomes a flag. "stream" does only if the operation can stream.
 */
static gboolean is_reading_flag(const Command *command, JsonObject *option) {
  return !is_marked(option, "host") &&
         (!g_str_equal(member(option, "name"), "stream") ||
          is_marked(json_array_get_object_element(command_inputs(command), 0), "streamed"));
}

static void add_flags_of(Command *command, FlagOwner owner, JsonObject *description) {
  JsonArray *options = json_object_get_array_member(description, "options");
  for (guint k = 0; k < json_array_get_length(options); k++) {
    JsonObject *option = json_array_get_object_element(options, k);
    if (owner == FLAG_READER ? is_reading_flag(command, option) : !is_marked(option, "output"))
      add_flag(command, owner, option);
  }
}

/* An option that asks for a table becomes a flag that names its file. */
static void add_output_flags(Command *command) {
  JsonArray *options = json_object_get_array_member(command->description, "options");
  for (guint k = 0; k < json_array_get_length(options); k++) {
    JsonObject *option = json_array_get_object_element(options, k);
    if (!is_marked(option, "output")) continue;
    add_host_flag(command, member(option, "name"), "FILE", member(option, "help"));
    json_object_set_boolean_member(command_find(command, member(option, "name"))->option, "output",
                                   TRUE);
  }
}

/* Whether any input needs the reader, as all do but a model. */
static gboolean needs_reader(const Command *command) {
  for (guint k = 0; k < json_array_get_length(command_inputs(command)); k++) {
    JsonObject *input = json_array_get_object_element(command_inputs(command), k);
    if (!has_type(input, "PredsubModel") || member(input, "or_graph")) return TRUE;
  }
  return FALSE;
}

static gboolean add_operation(Command *command, const char *name, GError **error) {
  *command = (Command){.operation = predsub_operation_new(name, error)};
  if (!command->operation) return FALSE;
  command->description = take_json(predsub_operation_describe(command->operation));
  command->paths = g_ptr_array_new();
  command->flags = g_array_new(FALSE, FALSE, sizeof(Flag));
  g_array_set_clear_func(command->flags, clear_flag);

  add_flags_of(command, FLAG_OPERATION, command->description);
  if (needs_reader(command)) {
    g_autoptr(PredsubReader) reader = predsub_reader_new();
    g_autoptr(JsonObject) reading =
        take_json(predsub_operation_describe(PREDSUB_OPERATION(reader)));
    add_flags_of(command, FLAG_READER, reading);
  }
  return TRUE;
}

static void add_common_flags(Command *command) {
  add_host_flag(command, "quiet", NULL, "Show no progress and no notices");
  add_host_flag(command, "help", NULL, "Show this help");
}

/* The name of the first operation that has this view, or NULL. */
static const char *find_by_view(const char *view) {
  for (const char *const *name = predsub_list_operations(); *name; name++) {
    g_autoptr(PredsubOperation) operation = predsub_operation_new(*name, NULL);
    if (g_strcmp0(PREDSUB_OPERATION_GET_CLASS(operation)->view, view) == 0) return *name;
  }
  return NULL;
}

gboolean command_init_explorer(Command *command, const char *view, GError **error) {
  const char *operation = find_by_view(view);
  *command = (Command){0};
  if (!operation) return fail_usage(error, "no module has an operation for the view '%s'", view);
  if (!add_operation(command, operation, error)) return FALSE;
  /* The page needs the edges in memory, and shows only the vertices and the axes of its own run. */
  for (const char *const *name = (const char *const[]){"stream", "attributes", "from", NULL}; *name;
       name++) {
    const Flag *flag = command_find(command, *name);
    if (flag) g_array_remove_index(command->flags, (guint)(flag - command_flag(command, 0)));
  }
  if (g_str_equal(view, "graph"))
    add_host_flag(command, "communities", "auto|K|COLUMN",
                  "For one graph: how many communities to find, or a column of --labels that "
                  "numbers them, with 0 for none");
  add_host_flag(command, "series", NULL,
                "Take the graphs, or the layers of one file, as a series in time");
  add_host_flag(command, "port", "N", "The port to serve on; by default any free one");
  add_host_flag(command, "no-open", NULL, "Print the address without opening a browser");
  add_host_flag(command, "out", "PAGE.html", "Write one self-contained page, and serve nothing");
  add_common_flags(command);
  return TRUE;
}

/* The command "explore" as help shows it. It has its own description and inputs. The flags of the
 * operations are left out, and the inputs' help refers to them. The JSON is written with single
 * quotes, to spare escapes. */
static gboolean init_explorer_help(Command *command, GError **error) {
  if (!command_init_explorer(command, "graph", error)) return FALSE;
  while (command_flag(command, 0)->owner == FLAG_OPERATION) g_array_remove_index(command->flags, 0);
  json_object_unref(command->description);
  command->description = take_json(g_strdelimit(
      g_strdup(
          "{'name': 'explore', 'summary': 'Explore the communities of a graph, or what differs "
          "between graphs, in the browser', 'example': 'edges.csv --labels vertices.csv', "
          "'inputs': ["
          "{'placeholder': 'GRAPH', 'optional': false, 'help': 'The graph; the options of "
          "embed apply'},"
          "{'placeholder': 'GRAPH2...', 'optional': true, 'help': 'With a second graph the "
          "options of test apply. With more, or with --every or --series, those of track do, "
          "and with --groups those of compare'}]}"),
      "'", '"'));
  return TRUE;
}

GStrv command_names(void) {
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  g_strv_builder_addv(names, (const char **)predsub_list_operations());
  g_strv_builder_add(names, "explore");
  return g_strv_builder_end(names);
}

gboolean command_init(Command *command, const char *name, GError **error) {
  if (strcmp(name, "explore") == 0) return init_explorer_help(command, error);
  if (!add_operation(command, name, error)) return FALSE;
  add_host_flag(command, "out", "FILE",
                "Write the result here, in the format of its extension; - is CSV on standard "
                "output. It may be given more than once, and as -o");
  if (PREDSUB_OPERATION_GET_CLASS(command->operation)->output == PREDSUB_OUTPUT_GRAPH)
    add_host_flag(command, "out-vertices", "FILE", "Write the table of the graph's vertices here");
  if (PREDSUB_OPERATION_GET_CLASS(command->operation)->output == PREDSUB_OUTPUT_MODEL)
    add_host_flag(command, "save", "MODEL",
                  "Save the model here, for predict, links, similar and generate");
  if (command_find(command, "extend"))
    add_host_flag(command, "save", "MODEL", "Save the model of --extend here, which it implies");
  add_output_flags(command);
  add_host_flag(command, "table", "NAME=FILE",
                "Write one of the result's tables here. It may be given more than once");
  add_host_flag(command, "json", NULL, "Print the summary as one JSON object");
  add_common_flags(command);
  return TRUE;
}

void command_clear(Command *command) {
  g_clear_object(&command->operation);
  g_clear_pointer(&command->description, json_object_unref);
  g_clear_pointer(&command->flags, g_array_unref);
  g_clear_pointer(&command->paths, g_ptr_array_unref);
}

static gboolean fail_unknown(const Command *command, const char *argument, const char *name,
                             GError **error) {
  enum { SAME_START = 3 }; /* a flag is suggested if it shares so many leading letters */
  if (strcmp(name, "stream") == 0 && !command_find(command, name))
    return fail_usage(error, "there is no flag %s here: this command needs its input in memory",
                      argument);
  for (guint k = 0; k < command->flags->len; k++) {
    const char *known = member(command_flag(command, k)->option, "name");
    if (strncmp(known, name, SAME_START) == 0)
      return fail_usage(error, "there is no flag %s; did you mean --%s?", argument, known);
  }
  return fail_usage(error, "there is no flag %s", argument);
}

gboolean command_parse(Command *command, char **arguments, GError **error) {
  for (gboolean only_paths = FALSE; *arguments; arguments++) {
    const char *argument = strcmp(*arguments, "-h") == 0   ? "--help"
                           : strcmp(*arguments, "-o") == 0 ? "--out"
                                                           : *arguments;
    if (only_paths || argument[0] != '-' || !argument[1]) {
      g_ptr_array_add(command->paths, *arguments);
      continue;
    }
    only_paths = strcmp(argument, "--") == 0;
    if (only_paths) continue;
    const char *start = argument + strspn(argument, "-"), *equals = strchr(start, '=');
    g_autofree char *name = g_strndup(start, strcspn(start, "="));
    Flag *flag = start == argument + 2 ? command_find(command, name) : NULL;
    if (!flag) return fail_unknown(command, argument, name, error);
    gboolean is_switch = has_type(flag->option, "boolean");
    if (is_switch && equals && flag->owner == FLAG_HOST)
      return fail_usage(error, "--%s takes no value", name);
    if (!equals && !is_switch && (!arguments[1] || g_str_has_prefix(arguments[1], "--")))
      return fail_usage(error, "--%s needs a value", name);
    g_ptr_array_add(flag->values, (gpointer)(equals      ? equals + 1
                                             : is_switch ? "true"
                                                         : *++arguments));
  }
  return TRUE;
}

gboolean command_streams(const Command *command) {
  return g_strcmp0(command_value(command, "stream"), "true") == 0;
}

const char *command_value(const Command *command, const char *name) {
  const Flag *flag = command_find(command, name);
  return flag && flag->values->len > 0 ? flag->values->pdata[flag->values->len - 1] : NULL;
}
