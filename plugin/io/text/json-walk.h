/* Walking through a large JSON text. json-glib parses each small value; as a whole, a million edges
 * would take it a gigabyte, and it could not be interrupted. */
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

/* The first character of the value at hand. */
char json_walk_peek(JsonWalk *walk);

/* Calls `visit` at each value of the object or the array at hand; `key` is NULL in an array. It
 * must take that value, by this function or by one of the next two. */
typedef gboolean (*JsonVisit)(JsonWalk *walk, const char *key, gpointer data, GError **error);
gboolean json_walk_enter(JsonWalk *walk, JsonVisit visit, gpointer data, GError **error);

/* Parses the value at hand, which lasts until the next. Integers of more than 15 digits become
 * strings, and Python's NaN and Infinity become null. */
JsonNode *json_walk_take(JsonWalk *walk, GError **error);

gboolean json_walk_skip(JsonWalk *walk, GError **error);

/* Sets an error with the line at hand, and returns FALSE. */
gboolean json_walk_fail(const JsonWalk *walk, const char *problem, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JsonWalk, json_walk_clear)
