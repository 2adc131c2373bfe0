/* The `predsub` command: a host that knows no operation by name. */
#include "base/platform.h"
#include "help.h"
#include "launcher.h"
#include "process.h"
#include "run.h"
#include "terminal.h"

#include <string.h>
#include <unistd.h>

static void report_module_problems(void) {
  g_autoptr(JsonObject) all = take_json(predsub_describe_modules());
  JsonArray *problems = json_object_get_array_member(all, "problems");
  for (guint k = 0; k < json_array_get_length(problems); k++)
    terminal_message("note", json_array_get_string_element(problems, k));
}

static gboolean list(char **arguments, GString *out, GError **error) {
  gboolean json = FALSE;
  for (; *arguments; arguments++) {
    if (strcmp(*arguments, "--json") == 0) {
      json = TRUE;
    } else if (strcmp(*arguments, "--help") == 0 || strcmp(*arguments, "-h") == 0) {
      g_string_append(out, "Usage: predsub list [--json]\n\nShow the loaded modules and their "
                           "operations. PREDSUB_PLUGIN_PATH adds folders of modules.\n");
      return TRUE;
    } else if (arguments[1] &&
               (strcmp(*arguments, "--seed") == 0 || strcmp(*arguments, "--threads") == 0)) {
      arguments++; /* every command takes these */
    } else {
      return fail_usage(error, "unexpected argument '%s'", *arguments);
    }
  }
  report_module_problems();
  g_autofree char *description = predsub_describe_modules();
  if (json)
    g_string_append_printf(out, "%s\n", description);
  else
    help_modules(out);
  return TRUE;
}

static const char *started_as; /* the first word of the command line */

/* The explorer and the host for mpirun are programs beside this one, so that no other command loads
 * a server or MPI. Returns only if there is no such program. */
static gboolean exec_program(const char *name, const char *feature, char **arguments,
                             GError **error) {
  char *folder = ps_program_folder(started_as);
  g_autofree char *program = g_build_filename(folder ? folder : ".", name, NULL);
  free(folder);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, program);
  g_strv_builder_addv(builder, (const char **)arguments);
  g_auto(GStrv) all = g_strv_builder_end(builder);
  execv(program, all);
  g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
              "this build has no %s; configure it with -D%s=enabled", name, feature);
  return FALSE;
}

/* `words` starts with the name of the command. */
static gboolean run_command(char **words, GString *out, GError **error) {
  gboolean runs = !g_strv_contains((const char **)words, "--help") &&
                  !g_strv_contains((const char **)words, "-h");
  if (runs && strcmp(words[0], "explore") == 0)
    return exec_program("predsub-explore", "explorer", words + 1, error);
  if (runs && launcher_find().may_be_several && !exec_program("predsub-mpi", "mpi", words, error)) {
    g_prefix_error(error, "the tasks of this job cannot share the work; start one task, or set "
                          "PREDSUB_MPI=off to run them separately: ");
    return FALSE;
  }
  g_auto(Command) command = {0};
  if (!command_init(&command, words[0], error) || !command_parse(&command, words + 1, error))
    return FALSE;
  if (command_value(&command, "help")) {
    help_command(out, &command);
    return TRUE;
  }
  GCancellable *cancellable = terminal_catch_signals();
  g_autoptr(PredsubResult) result = run_compute(&command, cancellable, error);
  return result && run_deliver(&command, result, cancellable, error);
}

static gboolean dispatch(char **arguments, GString *out, GError **error) {
  const char *name = arguments[0];
  gboolean wants_help = g_strv_contains((const char *const[]){"help", "--help", "-h", NULL}, name);
  if (wants_help && arguments[1] && arguments[1][0] != '-' && strcmp(arguments[1], "help") != 0)
    return dispatch((char *[]){arguments[1], "--help", NULL}, out, error);
  if (wants_help)
    help_overview(out);
  else if (strcmp(name, "--version") == 0)
    g_string_append_printf(out, "predsub %s\n", predsub_get_version());
  else
    return strcmp(name, "list") == 0 ? list(arguments + 1, out, error)
                                     : run_command(arguments, out, error);
  return TRUE;
}

int main(int argc, char **argv) {
  g_autoptr(GString) out = g_string_new(NULL);
  g_autoptr(GError) error = NULL;
  process_tune();
  if (argc < 2) {
    help_overview(out);
    terminal_tell(out->str);
    return EXIT_USAGE;
  }
  started_as = argv[0];
  if (dispatch(argv + 1, out, &error) && terminal_print(out->str, &error)) return EXIT_SUCCESS;
  return terminal_fail(error, g_strv_contains(predsub_list_operations(), argv[1]) ? argv[1] : NULL);
}
