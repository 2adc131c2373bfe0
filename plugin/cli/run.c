#include "run.h"

#include "inputs.h"
#include "output.h"
#include "terminal.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  const char *flag;
  const char *path;
  PredsubOutput part;
  gboolean second; /* it takes the result's second table */
} Destination;

/* The files that the command line asks for, each with the part of the result that goes there. */
static GArray *list_destinations(const Command *command) {
  PredsubOutput main_output = PREDSUB_OPERATION_GET_CLASS(command->operation)->output;
  const Destination kinds[] = {
      {"out", NULL, main_output == PREDSUB_OUTPUT_MODEL ? PREDSUB_OUTPUT_VERTICES : main_output},
      {"out-vertices", NULL, PREDSUB_OUTPUT_VERTICES},
      {"save", NULL, PREDSUB_OUTPUT_MODEL}};
  GArray *all = g_array_new(FALSE, FALSE, sizeof(Destination));
  for (const Flag *flag = command_flag(command, 0);
       flag < command_flag(command, 0) + command->flags->len; flag++) {
    Destination to = {member(flag->option, "name"), NULL, PREDSUB_OUTPUT_ROWS,
                      is_marked(flag->option, "output")};
    gboolean writes = to.second;
    for (gsize k = 0; !writes && flag->owner == FLAG_HOST && k < G_N_ELEMENTS(kinds); k++)
      if ((writes = strcmp(kinds[k].flag, to.flag) == 0)) to = kinds[k];
    for (guint j = 0; writes && j < flag->values->len; j++) {
      to.path = flag->values->pdata[j];
      g_array_append_val(all, to);
    }
  }
  return all;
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
  g_autoptr(GArray) all = list_destinations(command);
  g_autoptr(GString) text = g_string_new(predsub_result_get_text(result));
  gboolean piped = FALSE, quiet = command_value(command, "quiet") != NULL;
  for (guint k = 0; k < all->len; k++) {
    Destination to = g_array_index(all, Destination, k);
    PredsubResult *table = to.second ? predsub_result_get_second(result) : result;
    if (!table) return fail_usage(error, "the operation gave no table for --%s", to.flag);
    /* Printing nothing erases the progress bar, in case the table goes to the terminal. */
    if (!terminal_print("", error) ||
        !predsub_result_write(table, to.part, to.path, cancellable, error))
      return FALSE;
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
  if (piped && !quiet) (void)fputs(text->str, stderr);
  return piped || terminal_print(text->str, error);
}

PredsubResult *run_compute(const Command *command, GCancellable *cancellable, GError **error) {
  g_autoptr(GArray) destinations = list_destinations(command);
  gboolean writes = predsub_operation_get_peers(command->operation)->index == 0;
  if ((writes && !check_destinations(command, destinations, error)) ||
      !inputs_read(command, cancellable, error))
    return NULL;
  predsub_operation_set_skip_model(command->operation, !command_value(command, "save"));
  if (!command_value(command, "quiet")) terminal_watch(command->operation);
  return predsub_operation_run(command->operation, cancellable, error);
}
