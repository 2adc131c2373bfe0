/* Numbers and input as they appear in messages. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* Text in a buffer that lasts to the end of the expression. */
typedef struct {
  char text[96];
} Short;

/* "12,345". */
Short grouped(int64_t count);

/* "1 edge" or "12,345 edges". */
Short counted(int64_t count, const char *one, const char *many);

/* A number to `digits` significant digits, with a point in any locale. */
Short rounded(double value, int digits);

/* Input for a message: in quotes, cut short, and with unprintable bytes replaced. */
Short quoted(const char *text, gssize length);

/* "1, 2 and 3" for the items, which are strings. After `most` of them it says "and 5 more". */
char *listed(GPtrArray *items, guint most);

/* How many choices an error lists. More would fill the terminal, and hide the advice after them. */
enum { CHOICES_IN_ERROR = 12 };

/* The names that the user may choose from, quoted and listed. An empty name is shown as its place
 * in the list, from 1. */
char *listed_choices(GPtrArray *names);

/* What tables call a side of a two-mode graph. */
static inline const char *side_word(gboolean right) { return right ? "right" : "left"; }
