/* A subcommand: an operation, with the flags that its properties and its inputs call for. */
#pragma once

#include "predsub.h"

#include <json-glib/json-glib.h>

/* Who a flag is for: the operation, the reader of its graphs, or this program. */
typedef enum { FLAG_OPERATION, FLAG_READER, FLAG_HOST } FlagOwner;

typedef struct {
  FlagOwner owner;
  JsonObject *option; /* as predsub_operation_describe gives it */
  GPtrArray *values;  /* from the command line, in order */
} Flag;

typedef struct {
  PredsubOperation *operation;
  JsonObject *description;
  GArray *flags;    /* of Flag */
  GPtrArray *paths; /* the arguments that are not flags */
} Command;

/* The operations, and "explore". */
GStrv command_names(void);

/* For "explore" this gives only what help needs. */
gboolean command_init(Command *command, const char *name, GError **error);

/* The explorer, running the operation that has this view; see PredsubOperationClass. */
gboolean command_init_explorer(Command *command, const char *view, GError **error);

void command_clear(Command *command);

/* Sorts the arguments into the flags' values and the paths. */
gboolean command_parse(Command *command, char **arguments, GError **error);

/* The flag of that name, or NULL. */
Flag *command_find(const Command *command, const char *name);

/* The last value of a flag, or NULL; "true" for a switch. */
const char *command_value(const Command *command, const char *name);

/* Whether --stream was given. All the paths are then the files of one graph. */
gboolean command_streams(const Command *command);

static inline Flag *command_flag(const Command *command, guint k) {
  return &g_array_index(command->flags, Flag, k);
}

static inline JsonArray *command_inputs(const Command *command) {
  return json_object_get_array_member(command->description, "inputs");
}

static inline JsonArray *command_tables(const Command *command) {
  return json_object_get_array_member(command->description, "tables");
}

/* A text member of a description, or NULL. */
static inline const char *member(JsonObject *object, const char *name) {
  return json_object_get_string_member_with_default(object, name, NULL);
}

static inline gboolean has_type(JsonObject *option, const char *type) {
  return g_strcmp0(member(option, "type"), type) == 0;
}

static inline gboolean is_marked(JsonObject *option, const char *mark) {
  return json_object_get_boolean_member_with_default(option, mark, FALSE);
}

/* Whether the operation takes any number of graphs. */
static inline gboolean command_takes_list(const Command *command) {
  return json_array_get_length(command_inputs(command)) == 1 &&
         has_type(json_array_get_object_element(command_inputs(command), 0), "GListModel");
}

/* Parses JSON from the library, and frees the text. */
JsonObject *take_json(char *text);

/* Sets a usage error and returns FALSE. */
gboolean fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Command, command_clear)
