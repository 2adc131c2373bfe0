#include "inputs.h"

#include "base/platform.h"
#include "output.h"
#include "pipe.h"
#include "terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static gboolean set_list(const Command *command, JsonObject *option, const char *path,
                         GError **error) {
  const char *name = member(option, "name");
  g_autoptr(PredsubReader) reader = predsub_reader_new();
  if (is_marked(option, "table")) {
    g_autoptr(PredsubTable) table = predsub_reader_read_table(reader, path, error);
    if (!table) g_prefix_error(error, "--%s takes a file with a table: ", name);
    return table && predsub_operation_set_table(command->operation, name, table, error);
  }
  g_auto(GStrv) items = predsub_reader_read_lines(reader, path, error);
  if (items)
    g_object_set(command->operation, name, items, NULL);
  else
    g_prefix_error(error, "--%s takes a file with a name on each line: ", name);
  return items != NULL;
}

static gboolean set_model(const Command *command, const char *name, const char *path,
                          GError **error) {
  g_autoptr(PredsubModel) model = predsub_model_load(path, error);
  if (model) g_object_set(command->operation, name, model, NULL);
  return model != NULL;
}

static gboolean set_options(const Command *command, GError **error) {
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    const char *name = member(flag->option, "name"), *value = command_value(command, name);
    if (flag->owner != FLAG_OPERATION || !value) continue;
    if (!(has_type(flag->option, "list") ? set_list(command, flag->option, value, error)
          : has_type(flag->option, "model")
              ? set_model(command, name, value, error)
              : predsub_operation_set_option(command->operation, name, value, error)))
      return FALSE;
  }
  return TRUE;
}

/* The reading flag that was given most often. */
static const Flag *most_repeated(const Command *command) {
  const Flag *most = NULL;
  for (guint k = 0; k < command->flags->len; k++)
    if (command_flag(command, k)->owner == FLAG_READER &&
        (!most || command_flag(command, k)->values->len > most->values->len))
      most = command_flag(command, k);
  return most;
}

/* On failure it sets errno. */
static gboolean copy_pipe(int from, int to) {
  char block[1 << 16];
  while (!terminal_interrupted()) {
    if (!pipe_wait(from, POLLIN)) continue;
    gssize count = read(from, block, sizeof block);
    if (count == 0) return TRUE;
    if (count > 0 ? !write_fully(to, block, (gsize)count, NULL) : errno != EAGAIN) return FALSE;
  }
  errno = EINTR;
  return FALSE;
}

/* Copies a pipe to a scratch file, so that it can be read more than once. Each of the paths that is
 * `piped` becomes the path of that file. "-" is standard input. */
static gboolean spool(GPtrArray *paths, const char *piped, GError **error) {
  gboolean standard = g_str_equal(piped, "-");
  int from = standard ? STDIN_FILENO : open(piped, O_RDONLY | O_CLOEXEC),
      fd = from < 0 ? -1 : ps_open_in_memory();
  gboolean copied = fd >= 0 && copy_pipe(from, fd);
  if (!copied)
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "cannot hold %s: %s",
                standard ? "standard input" : piped, g_strerror(errno));
  if (!standard && from >= 0) close(from);
  g_autofree char *path = g_strdup_printf("/dev/fd/%d", fd);
  for (guint k = 0; k < paths->len; k++)
    if (g_str_equal(paths->pdata[k], piped)) paths->pdata[k] = (gpointer)g_intern_string(path);
  return copied;
}

static gboolean is_pipe(const char *path) {
  struct stat status;
  return g_str_equal(path, "-") || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

/* Checks that there is a path for each input. Several graphs may come from one file, as with
 * "--layer 1 --layer 2". The file need then be named only once, and its path is repeated here. */
static gboolean complete_paths(const Command *command, GError **error) {
  JsonArray *inputs = command_inputs(command);
  GPtrArray *paths = command->paths;
  const Flag *repeated = most_repeated(command);
  guint count = json_array_get_length(inputs), graphs = 0, piped = 0;
  for (guint k = 0; k < count; k++)
    graphs += (guint)has_type(json_array_get_object_element(inputs, k), "PredsubGraph");
  if (command_takes_list(command) && paths->len > 0)
    count = graphs = paths->len > 1 || !repeated || has_type(repeated->option, "boolean")
                         ? paths->len
                         : MAX(1, repeated->values->len);
  if (repeated && repeated->values->len > MAX(graphs, 1) && !has_type(repeated->option, "boolean"))
    return fail_usage(error, "--%s is given more often than there are graphs",
                      member(repeated->option, "name"));
  while (repeated && graphs == count && paths->len > 0 &&
         paths->len < MIN(repeated->values->len, count))
    g_ptr_array_add(paths, paths->pdata[paths->len - 1]);

  if (command_streams(command) && paths->len > 0) return TRUE;
  if (paths->len > count)
    return fail_usage(error, "unexpected argument '%s'%s", (char *)paths->pdata[count],
                      access(paths->pdata[count], F_OK) != 0 ? "; an output goes after --out"
                      : command_find(command, "stream")
                          ? "; a graph in several files needs --stream"
                          : "");
  if (paths->len < count && !json_object_get_boolean_member(
                                json_array_get_object_element(inputs, paths->len), "optional"))
    return fail_usage(
        error, "%s is missing%s",
        member(json_array_get_object_element(inputs, paths->len), "placeholder"),
        graphs == count && paths->len > 0
            ? "; name another file, or give --layer, --window, --sheet or --member twice"
            : "");
  for (guint k = 0; k < paths->len; k++) piped += strcmp(paths->pdata[k], "-") == 0;
  return piped < 2 || spool(paths, "-", error);
}

/* The reader for input `index`. A reading flag that is given once holds for every graph. One that
 * is repeated gives its values to the graphs in turn. */
static PredsubReader *new_reader(const Command *command, guint index, GError **error) {
  g_autoptr(PredsubReader) reader = predsub_reader_new();
  predsub_reader_prepare(reader, command->operation, command->paths->len);
  if (command_streams(command)) {
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint k = 1; k < command->paths->len; k++)
      g_strv_builder_add(builder, command->paths->pdata[k]);
    g_auto(GStrv) others = g_strv_builder_end(builder);
    g_object_set(reader, "more-paths", others, NULL);
  }
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    if (flag->owner == FLAG_READER && flag->values->len > 0 &&
        !predsub_operation_set_option(PREDSUB_OPERATION(reader), member(flag->option, "name"),
                                      flag->values->pdata[MIN(index, flag->values->len - 1)],
                                      error))
      return NULL;
  }
  if (!command_value(command, "quiet")) terminal_watch(PREDSUB_OPERATION(reader));
  return g_steal_pointer(&reader);
}

const Flag *inputs_dividing_flag(const Command *command) {
  GPtrArray *paths = command->paths;
  const Flag *flag = most_repeated(command);
  gboolean one_file = paths->len > 1 && flag->values->len == paths->len &&
                      strcmp(paths->pdata[0], paths->pdata[paths->len - 1]) == 0;
  return one_file ? flag : NULL;
}

static const char *title_of(const Command *command, guint index) {
  const Flag *flag = inputs_dividing_flag(command);
  return (flag ? flag->values : command->paths)->pdata[index];
}

static gboolean read_list(const Command *command, GCancellable *cancellable, GError **error) {
  g_autoptr(GListStore) list = g_list_store_new(PREDSUB_TYPE_GRAPH);
  for (guint k = 0; k < command->paths->len; k++) {
    g_autoptr(PredsubReader) reader = new_reader(command, k, error);
    g_autoptr(PredsubGraph) graph =
        reader ? predsub_reader_read(reader, command->paths->pdata[k], cancellable, error) : NULL;
    if (!graph) return FALSE;
    predsub_graph_set_title(graph, title_of(command, k));
    g_list_store_append(list, graph);
  }
  g_object_set(command->operation,
               member(json_array_get_object_element(command_inputs(command), 0), "name"), list,
               NULL);
  return TRUE;
}

static gboolean read_input(const Command *command, guint index, GCancellable *cancellable,
                           GError **error) {
  JsonObject *input = json_array_get_object_element(command_inputs(command), index);
  const char *name = member(input, "name"), *substitute = member(input, "or_graph");
  if (substitute && is_pipe(command->paths->pdata[index]) &&
      !spool(command->paths, command->paths->pdata[index], error))
    return FALSE;
  const char *path = command->paths->pdata[index];
  g_autoptr(PredsubReader) reader = new_reader(command, index, error);
  if (!reader) return FALSE;
  if (has_type(input, "PredsubModel") && (!substitute || predsub_model_probe(path)))
    return set_model(command, name, path, error);
  if (has_type(input, "PredsubArray")) {
    g_autoptr(PredsubArray) pairs = predsub_reader_read_pairs(reader, path, error);
    if (pairs) g_object_set(command->operation, name, pairs, NULL);
    return pairs != NULL;
  }
  if (!substitute && !has_type(input, "PredsubGraph"))
    return fail_usage(error, "the command cannot read a %s", member(input, "type"));
  g_autoptr(PredsubGraph) graph = predsub_reader_read(reader, path, cancellable, error);
  if (graph) g_object_set(command->operation, substitute ? substitute : name, graph, NULL);
  return graph != NULL;
}

gboolean inputs_read(const Command *command, GCancellable *cancellable, GError **error) {
  if (!complete_paths(command, error) || !set_options(command, error)) return FALSE;
  if (command_takes_list(command)) return read_list(command, cancellable, error);
  for (guint k = 0; k < (command_streams(command) ? 1 : command->paths->len); k++)
    if (!read_input(command, k, cancellable, error)) return FALSE;
  return TRUE;
}

/* Whether two paths are the same regular file. "-" stands for standard input as `input`, and for
 * standard output as `output`. */
static gboolean same_file(const char *input, const char *output) {
  struct stat first, second;
  return (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &first) : stat(input, &first)) == 0 &&
         (strcmp(output, "-") == 0 ? fstat(STDOUT_FILENO, &second) : stat(output, &second)) == 0 &&
         S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

gboolean inputs_include(const Command *command, const char *path) {
  gboolean found =
      g_ptr_array_find_with_equal_func(command->paths, path, (GEqualFunc)same_file, NULL);
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    if (flag->owner != FLAG_HOST && g_str_has_suffix(member(flag->option, "placeholder"), "FILE"))
      found = found ||
              g_ptr_array_find_with_equal_func(flag->values, path, (GEqualFunc)same_file, NULL);
  }
  return found;
}

guint inputs_count(const Command *command) {
  const Flag *repeated = most_repeated(command);
  return MAX(command->paths->len, repeated ? repeated->values->len : 0);
}
