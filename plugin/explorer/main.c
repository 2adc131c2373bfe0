/* `predsub explore`: a second host of the plugin, which shows results in the browser. */
#include "inputs.h"
#include "output.h"
#include "page.h"
#include "process.h"
#include "server.h"
#include "terminal.h"

#include <string.h>

static const char *const VIEWS[] = {"groups", "series", "graph", "pair"};

static gboolean mentions(char **arguments, const Flag *flag) {
  g_autofree char *word = g_strconcat("--", member(flag->option, "name"), NULL);
  for (; *arguments && strcmp(*arguments, "--") != 0; arguments++)
    if (g_str_has_prefix(*arguments, word) && strchr("=", (*arguments)[strlen(word)])) return TRUE;
  return FALSE;
}

/* Sets `view` to the first that has a flag among the arguments which no other view has. */
static gboolean find_called_for(char **arguments, const char **view, GError **error) {
  enum { COUNT = G_N_ELEMENTS(VIEWS) };
  Command commands[COUNT] = {0};
  gboolean done = TRUE;
  for (int k = 0; done && k < COUNT; k++)
    done = command_init_explorer(&commands[k], VIEWS[k], error);
  /* The flags of a pair choose nothing, as the number of graphs must be known then. */
  for (int k = 0; done && !*view && k < COUNT - 1; k++)
    for (guint j = 0; j < commands[k].flags->len; j++) {
      const Flag *flag = command_flag(&commands[k], j);
      int owners = 0;
      for (int other = 0; other < COUNT; other++)
        owners += command_find(&commands[other], member(flag->option, "name")) != NULL;
      if (mentions(arguments, flag) &&
          (owners == 1 ||
           (g_str_equal(VIEWS[k], "series") && flag == command_find(&commands[k], "series"))))
        *view = VIEWS[k];
    }
  for (int k = 0; k < COUNT; k++) command_clear(&commands[k]);
  return done;
}

/* Where no flag chooses the view, the number of graphs does. Parsing the arguments as those for a
 * pair tells that number. */
static gboolean parse(Command *command, char **arguments, GError **error) {
  const char *view = NULL;
  if (!find_called_for(arguments, &view, error)) return FALSE;
  if (!view) {
    if (!command_init_explorer(command, "pair", error) || !command_parse(command, arguments, error))
      return FALSE;
    if (inputs_count(command) == 2) return TRUE;
    view = inputs_count(command) > 2 ? "series" : "graph";
    command_clear(command);
  }
  return command_init_explorer(command, view, error) && command_parse(command, arguments, error);
}

static gboolean check_flags(const Command *command, guint64 *port, GError **error) {
  const char *out = command_value(command, "out"), *number = command_value(command, "port");
  if (number && !g_ascii_string_to_unsigned(number, 10, 0, G_MAXUINT16, port, NULL))
    return fail_usage(error, "--port takes a number up to 65535, not '%s'", number);
  const char *groups = command_value(command, "groups");
  if (groups && g_ascii_string_to_unsigned(groups, 10, 0, G_MAXUINT, NULL, NULL) &&
      !g_file_test(groups, G_FILE_TEST_EXISTS))
    return fail_usage(
        error, "here --groups takes a table of graphs; did you mean --communities %s?", groups);
  if (command_value(command, "communities") && inputs_count(command) > 1)
    return fail_usage(error, "--communities is for one graph; for several, see --ties-by");
  if (!out) return TRUE;
  if (inputs_include(command, out))
    return fail_usage(error, "--out would overwrite the input %s", out);
  if (!g_str_has_suffix(out, ".html") && !g_str_has_suffix(out, ".htm"))
    return fail_usage(error, "--out writes a page, so its name must end in .html");
  return predsub_check_output_path(PREDSUB_OUTPUT_MODEL, out,
                                   error); /* any name will do for that */
}

static gboolean export(Session *session, const char *path, GCancellable *cancellable,
                       GError **error) {
  g_autoptr(GOutputStream) out = g_memory_output_stream_new_resizable();
  if (!page_write(out, session, cancellable, error)) return FALSE;
  GMemoryOutputStream *page = G_MEMORY_OUTPUT_STREAM(out);
  g_autofree char *line = g_strdup_printf("Wrote %s.\n", path);
  g_autoptr(Output) file = output_open(path, cancellable, error);
  if (!file) return FALSE;
  output_bytes(file, g_memory_output_stream_get_data(page),
               g_memory_output_stream_get_data_size(page));
  return output_commit(file, error) && terminal_print(line, error);
}

/* GIO could do this too, but it would load the desktop's modules, which do not suit the wheel's own
 * GLib. */
static void open_browser(const char *address) {
#ifdef __APPLE__
  const char *commands[][4] = {{"open", address}};
#else
  const char *commands[][4] = {{"xdg-open", address}, {"gio", "open", address}};
  if (!g_getenv("DISPLAY") && !g_getenv("WAYLAND_DISPLAY")) return;
#endif
  for (gsize k = 0; k < G_N_ELEMENTS(commands); k++)
    if (g_spawn_async(NULL, (char **)commands[k], NULL,
                      G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL, NULL))
      return;
  terminal_message("note", "no browser could be started; open the address yourself");
}

static gboolean quit(GCancellable *cancellable, gpointer loop) {
  g_main_loop_quit(loop);
  return G_SOURCE_REMOVE;
}

static gboolean serve(Session *session, guint port, GCancellable *cancellable, GError **error) {
  g_autoptr(Server) server = server_new(session, port, error);
  if (!server) return FALSE;
  g_autofree char *address = server_address(server),
                  *lines = g_strdup_printf("Exploring at %s\nPress Ctrl-C to stop.\n", address);
  if (!terminal_print(lines, error)) return FALSE;
  if (!command_value(session->command, "no-open")) open_browser(address);

  g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
  g_autoptr(GSource) stop = g_cancellable_source_new(cancellable);
  g_source_set_callback(stop, G_SOURCE_FUNC(quit), loop, NULL);
  g_source_attach(stop, NULL);
  g_main_loop_run(loop);
  return TRUE;
}

static void watch(PredsubOperation *operation, gpointer unused) { terminal_watch(operation); }

static gboolean explore(char **arguments, GError **error) {
  g_auto(Command) command = {0};
  g_auto(Session) session = {0};
  GCancellable *cancellable = terminal_catch_signals();
  guint64 port = 0;
  if (!parse(&command, arguments, error) || !check_flags(&command, &port, error) ||
      !inputs_read(&command, cancellable, error))
    return FALSE;
  const char *out = command_value(&command, "out");
  Runner runner = {cancellable, command_value(&command, "quiet") ? NULL : watch};
  if (!session_init(&session, &command, out != NULL, &runner, error)) return FALSE;
  return out ? export(&session, out, cancellable, error)
             : serve(&session, (guint)port, cancellable, error);
}

int main(int argc, char **argv) {
  g_autoptr(GError) error = NULL;
  process_tune();
  return explore(argv + 1, &error) ? EXIT_SUCCESS : terminal_fail(error, "explore");
}
