/* Prints the man page, the bash completion or the reference page, from what the operations declare.
 * It is run by the build and not installed. */
#include "help.h"

#include <stdio.h>
#include <string.h>

/* A page is its start, then for each command a heading and its flags, then its end. */
typedef struct {
  const char *name;
  const char *start;
  const char *heading; /* takes the usage and the summary */
  const char *flag;    /* takes the form and the help */
  const char *special; /* a character to escape with a backslash */
  const char *bar;     /* what stands for the bar between two choices */
  const char *end;
} Style;

static const Style STYLES[] = {
    {"man",
     ".TH PREDSUB 1 \"\" \"PredSub " PREDSUB_VERSION
     "\"\n.nh\n.ad l\n.SH NAME\npredsub \\- fast spectral embedding and two-sample tests for large "
     "networks\n"
     ".SH SYNOPSIS\n.B predsub\n.I command\n[\\fIarguments\\fP] [\\fIoptions\\fP]\n.SH COMMANDS\n",
     ".SS \"%s\"\n%s.\n", ".TP\n.B %s\n%s\n", "-", "|\\:",
     ".SH EXIT STATUS\n0 on success, 1 for bad data or a failure, 2 for bad usage.\n.SH "
     "ENVIRONMENT\n.TP\n.B PREDSUB_PLUGIN_PATH\nFurther folders of modules, between colons.\n"
     ".SH SEE ALSO\nKumar, Tang and Sengupta, Predictive Subsampling for Scalable Inference in "
     "Large Networks, arXiv:2602.16041.\n"},
    {"markdown",
     "# Reference\n\nEvery flag is also a property of the operation, and a keyword in Python and "
     "R. Results go to `--out`, the\nsummary to standard output, and progress, notices and errors "
     "to standard error. "
     "The exit status is 0 on\nsuccess, 1 for bad data or a failure, and 2 for bad usage.\n\nThis "
     "page is made from the operations: `build/plugin/cli/write-manual markdown > "
     "docs/reference.md`.\n",
     "\n## %s\n\n%s.\n\n| flag | what it does |\n|---|---|\n", "| `%s` | %s |\n", "|", "|", ""},
};

static void print_escaped(const Style *style, const char *format, const char *first,
                          const char *second) {
  g_autoptr(GString) a = g_string_new(first), b = g_string_new(second);
  g_autofree char *escaped = g_strconcat("\\", style->special, NULL);
  g_string_replace(a, style->special, escaped, 0);
  g_string_replace(b, style->special, escaped, 0);
  g_string_replace(a, "|", style->bar, 0);
  printf(format, a->str, b->str);
}

static void print_flags(const Style *style, const Command *command, gboolean reading) {
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    g_autofree char *form = help_flag_form(flag->option), *text = help_flag_text(flag->option);
    /* --table gets a line for each table. */
    if ((flag->owner == FLAG_READER) == reading && flag != command_find(command, "table"))
      print_escaped(style, style->flag, form, text);
  }
}

static void print_page(const Style *style, const GArray *commands) {
  printf("%s", style->start);
  for (guint k = 0; k < commands->len; k++) {
    const Command *command = &g_array_index(commands, Command, k);
    g_autofree char *usage = help_usage(command);
    print_escaped(style, style->heading, usage, member(command->description, "summary"));
    print_flags(style, command, FALSE);
    for (guint j = 0;
         command_find(command, "table") && j < json_array_get_length(command_tables(command));
         j++) {
      JsonObject *table = json_array_get_object_element(command_tables(command), j);
      g_autofree char *form = g_strdup_printf("--table %s=FILE", member(table, "name"));
      print_escaped(style, style->flag, form, member(table, "help"));
    }
  }
  print_escaped(style, style->heading, "Reading",
                "These flags hold for every command that reads a graph. One that is given twice "
                "goes to each graph in turn");
  print_flags(style, &g_array_index(commands, Command, 0), TRUE);
  printf("%s", style->end);
}

/* Prints the cases of the bash completion that offer the words of each choice flag. */
static void print_choices(const Command *command, const char *name) {
  for (guint k = 0; k < command->flags->len; k++) {
    JsonObject *option = command_flag(command, k)->option;
    g_autofree char *form = help_flag_form(option);
    if (has_type(option, "choice"))
      printf("  '%s --%s') words='%s' ;;\n", name, member(option, "name"),
             strchr(g_strdelimit(form, "|", ' '), ' ') + 1);
  }
}

static void print_completion(const GArray *commands) {
  printf(
      "# shellcheck shell=bash\n_predsub() {\n  local words='' current=${COMP_WORDS[COMP_CWORD]}\n "
      " case \"${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]}\" in\n");
  for (guint k = 0; k < commands->len; k++) {
    const Command *command = &g_array_index(commands, Command, k);
    print_choices(command, member(command->description, "name"));
    printf("  '%s '*) [[ $current == -* ]] && words='", member(command->description, "name"));
    for (guint j = 0; j < command->flags->len; j++)
      printf(" --%s", member(command_flag(command, j)->option, "name"));
    printf("' ;;\n");
  }
  printf("  esac\n  ((COMP_CWORD > 1)) || words='list --help --version");
  for (guint k = 0; k < commands->len; k++)
    printf(" %s", member(g_array_index(commands, Command, k).description, "name"));
  printf("'\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n}\ncomplete -o "
         "default -F _predsub predsub\n");
}

int main(int argc, char **argv) {
  g_autoptr(GArray) commands = g_array_new(FALSE, TRUE, sizeof(Command));
  g_array_set_clear_func(commands, (GDestroyNotify)command_clear);
  g_auto(GStrv) names = command_names();
  for (char **name = names; *name; name++) {
    g_array_set_size(commands, commands->len + 1);
    if (!command_init(&g_array_index(commands, Command, commands->len - 1), *name, NULL))
      return EXIT_FAILURE;
  }
  if (argc != 2) return EXIT_FAILURE;
  if (strcmp(argv[1], "bash") == 0)
    print_completion(commands);
  else
    print_page(&STYLES[strcmp(argv[1], STYLES[0].name) != 0], commands);
  return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
