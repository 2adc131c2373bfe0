/* Walking through a large JSON text. Only small values, one at a time, go to json-glib. To parse
 * the whole text it would take a gigabyte for a million edges, and could not be interrupted. */
#pragma once

#include "input.h"

#include <json-glib/json-glib.h>

typedef struct {
  const char *text; /* all of it, ended by a NUL byte */
  const char *at;
  int depth;
  JsonParser *parser;
  GString *value;
} JsonWalk;

JsonWalk json_walk_begin(const char *text);
void json_walk_clear(JsonWalk *walk);

/* The first character of the current value. */
char json_walk_peek(JsonWalk *walk);

/* Calls `visit` at each value of the current object or array; `key` is NULL in an array. It
 * must take that value, by this function or by one of the next two. */
typedef gboolean (*JsonVisit)(JsonWalk *walk, const char *key, gpointer data, GError **error);
gboolean json_walk_enter(JsonWalk *walk, JsonVisit visit, gpointer data, GError **error);

/* Parses the current value, which lasts until the next. Integers of more than 15 digits become
 * strings, and Python's NaN and Infinity become null. */
JsonNode *json_walk_take(JsonWalk *walk, GError **error);

gboolean json_walk_skip(JsonWalk *walk, GError **error);

/* Sets an error with the current line, and returns FALSE. */
gboolean json_walk_fail(const JsonWalk *walk, const char *problem, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JsonWalk, json_walk_clear)
