#include "help.h"

#include <string.h>

enum { WIDTH = 100, INDENT = 32 };

char *help_usage(const Command *command) {
  GString *usage = g_string_new(member(command->description, "name"));
  for (guint k = 0; k < json_array_get_length(command_inputs(command)); k++) {
    JsonObject *input = json_array_get_object_element(command_inputs(command), k);
    g_string_append_printf(usage,
                           json_object_get_boolean_member(input, "optional") ? " [%s]" : " %s",
                           member(input, "placeholder"));
  }
  if (command_takes_list(command)) g_string_append(usage, "...");
  return g_string_free(g_string_append(usage, " [options]"), FALSE);
}

char *help_flag_form(JsonObject *option) {
  GString *form = g_string_new("--");
  g_string_append(form, member(option, "name"));
  if (has_type(option, "choice")) {
    JsonArray *choices = json_object_get_array_member(option, "choices");
    for (guint k = 0; k < json_array_get_length(choices); k++)
      g_string_append_printf(form, "%c%s", k == 0 ? ' ' : '|',
                             json_array_get_string_element(choices, k));
  } else if (!has_type(option, "boolean")) {
    g_string_append_printf(
        form, " %s%s",
        json_object_get_boolean_member_with_default(option, "auto", FALSE) ? "auto|" : "",
        member(option, "placeholder"));
  }
  return g_string_free(form, FALSE);
}

char *help_flag_text(JsonObject *option) {
  const char *initial = has_type(option, "boolean") ? NULL : member(option, "default");
  if (has_type(option, "list") && !is_marked(option, "table"))
    return g_strconcat(member(option, "help"), " (a file, one a line)", NULL);
  return initial ? g_strdup_printf("%s (default: %s)", member(option, "help"), initial)
                 : g_strdup(member(option, "help"));
}

static const char *group_title(FlagOwner owner) {
  return owner == FLAG_OPERATION ? "Options"
         : owner == FLAG_READER  ? "Reading (a flag given twice goes to each graph in turn)"
                                 : "Output";
}

/* Appends the term of a help entry, such as a flag with its choices. A term that is too long for a
 * line is broken after a "|". Returns the column reached. */
static int add_term(GString *out, const char *term) {
  int margin = 2;
  for (const char *bar = NULL;
       margin + (int)strlen(term) > WIDTH && (bar = g_strrstr_len(term, WIDTH - margin, "|"));
       term = bar + 1, margin = 6)
    g_string_append_printf(out, "%*s%.*s\n", margin, "", (int)(bar + 1 - term), term);
  g_string_append_printf(out, "%*s%s", margin, "", term);
  return margin + (int)strlen(term);
}

/* Appends a term and its text, which is wrapped and starts at the column `indent`. */
static void add_entry(GString *out, const char *term, const char *text, int indent) {
  int column = add_term(out, term);
  g_auto(GStrv) words = g_strsplit(text, " ", -1);
  for (char **word = words; *word; word++) {
    if (word == words ? column + 2 > indent : column + 1 + (int)strlen(*word) > WIDTH) {
      g_string_append_c(out, '\n');
      column = 0;
    }
    int gap = MAX(indent - column, 1);
    g_string_append_printf(out, "%*s%s", gap, "", *word);
    column += gap + (int)strlen(*word);
  }
  g_string_append_c(out, '\n');
}

void help_command(GString *out, const Command *command) {
  g_autofree char *usage = help_usage(command);
  g_string_append_printf(out, "Usage: predsub %s\n\n%s.\n", usage,
                         member(command->description, "summary"));
  for (guint k = 0; k < json_array_get_length(command_inputs(command)); k++) {
    JsonObject *input = json_array_get_object_element(command_inputs(command), k);
    if (k == 0) g_string_append_c(out, '\n');
    add_entry(out, member(input, "placeholder"), member(input, "help"), INDENT);
  }
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    if (k == 0 || flag->owner != command_flag(command, k - 1)->owner)
      g_string_append_printf(out, "\n%s:\n", group_title(flag->owner));
    g_autofree char *form = help_flag_form(flag->option), *text = help_flag_text(flag->option);
    add_entry(out, form, text, INDENT);
  }
  for (guint k = 0;
       command_find(command, "table") && k < json_array_get_length(command_tables(command)); k++) {
    JsonObject *table = json_array_get_object_element(command_tables(command), k);
    if (k == 0) g_string_append(out, "\nTables, for --table:\n");
    add_entry(out, member(table, "name"), member(table, "help"), INDENT);
  }
  if (member(command->description, "example"))
    g_string_append_printf(out, "\nExample:\n  predsub %s %s\n",
                           member(command->description, "name"),
                           member(command->description, "example"));
}

enum { NAME_INDENT = 14 };

static void add_operation(GString *out, const char *name) {
  g_auto(Command) command = {0};
  if (command_init(&command, name, NULL))
    add_entry(out, name, member(command.description, "summary"), NAME_INDENT);
}

void help_overview(GString *out) {
  g_string_append(out, "Usage: predsub COMMAND [options]\n\nFast spectral embedding and two-sample "
                       "tests for large networks.\n\nCommands:\n");
  g_auto(GStrv) names = command_names();
  for (char **name = names; *name; name++) add_operation(out, *name);
  add_entry(out, "list", "Show the loaded modules and their operations", NAME_INDENT);
  g_string_append(out, "\n'predsub COMMAND --help' lists a command's options; 'predsub --version' "
                       "gives the version.\n");
}

void help_modules(GString *out) {
  g_autoptr(JsonObject) all = take_json(predsub_describe_modules());
  JsonArray *modules = json_object_get_array_member(all, "modules");
  for (guint k = 0; k < json_array_get_length(modules); k++) {
    JsonObject *module = json_array_get_object_element(modules, k);
    JsonArray *operations = json_object_get_array_member(module, "operations");
    g_string_append_printf(out, "%s %s (%s)\n", member(module, "name"), member(module, "version"),
                           member(module, "path"));
    for (guint j = 0; j < json_array_get_length(operations); j++)
      add_operation(out, json_array_get_string_element(operations, j));
  }
}
