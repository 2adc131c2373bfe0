/* `predsub explore`: a second host of the plugin, which shows results in the browser. */
#include "inputs.h"
#include "output.h"
#include "page.h"
#include "process.h"
#include "server.h"
#include "terminal.h"

/* Whether the arguments have one of the flags that embed has and test lacks. */
static gboolean only_embed_fits(char **arguments) {
  for (; *arguments; arguments++)
    if (g_str_has_prefix(*arguments, "--kind") || g_str_has_prefix(*arguments, "--regularize"))
      return TRUE;
  return FALSE;
}

/* Otherwise the arguments are parsed as the test's, which tells how many graphs there are. */
static gboolean parse(Command *command, char **arguments, GError **error) {
  if (!only_embed_fits(arguments)) {
    if (!command_init_explorer(command, "test", error) || !command_parse(command, arguments, error))
      return FALSE;
    if (inputs_count(command) > 1) return TRUE;
    command_clear(command);
  }
  return command_init_explorer(command, "embed", error) && command_parse(command, arguments, error);
}

static gboolean check_flags(const Command *command, guint64 *port, GError **error) {
  const char *out = command_value(command, "out"), *number = command_value(command, "port");
  if (number && !g_ascii_string_to_unsigned(number, 10, 0, G_MAXUINT16, port, NULL))
    return fail_usage(error, "--port takes a number up to 65535, not '%s'", number);
  if (!out) return TRUE;
  if (inputs_include(command, out))
    return fail_usage(error, "--out would overwrite the input %s", out);
  if (!g_str_has_suffix(out, ".html") && !g_str_has_suffix(out, ".htm"))
    return fail_usage(error, "--out writes a page, so its name must end in .html");
  return predsub_check_output_path(PREDSUB_OUTPUT_MODEL, out,
                                   error); /* any name will do for that */
}

static gboolean export(const Session *session, const char *path, GCancellable *cancellable,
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

static void open_browser(const char *address) {
  if (!g_getenv("DISPLAY") && !g_getenv("WAYLAND_DISPLAY")) return;
  if (!g_app_info_launch_default_for_uri(address, NULL, NULL))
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

static gboolean explore(char **arguments, GError **error) {
  g_auto(Command) command = {0};
  g_auto(Session) session = {0};
  GCancellable *cancellable = terminal_catch_signals();
  guint64 port = 0;
  if (!parse(&command, arguments, error) || !check_flags(&command, &port, error) ||
      !inputs_read(&command, cancellable, error))
    return FALSE;
  if (!command_value(&command, "quiet")) terminal_watch(command.operation);
  if (!session_init(&session, &command, cancellable, error)) return FALSE;
  const char *out = command_value(&command, "out");
  return out ? export(&session, out, cancellable, error)
             : serve(&session, (guint)port, cancellable, error);
}

int main(int argc, char **argv) {
  g_autoptr(GError) error = NULL;
  process_tune();
  return explore(argv + 1, &error) ? EXIT_SUCCESS : terminal_fail(error, "explore");
}
