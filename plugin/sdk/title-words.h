/* The words that people put above columns of vertices. */
#pragma once

#include <glib.h>

/* The words of a title, in lower case and without accents: "fromUser_ID2" gives from, user, id and
 * 2. */
GStrv title_words(const char *title);

typedef enum {
  WORD_OTHER,
  WORD_NAMING, /* id, name, node: it says that the column holds vertices, and no more */
  WORD_ROLE,   /* sender, parent, prey: one end of a relation */
  WORD_ACTOR,  /* user, author, gene: vertices that are tied to each other, or to things */
  WORD_THING,  /* film, paper, product: what actors are tied to in a two-mode graph */
} WordKind;

/* The kind of a word from title_words. Plurals count, and so does an "id" joined on at the end. */
WordKind word_kind(const char *word);

/* Whether a text reads as the title of a column of vertices. */
gboolean is_title_of_names(const char *title);

/* Whether a cell is empty, or has a usual word for a missing value, such as NA or #N/A. */
gboolean is_word_for_gap(const char *text);

/* Whether a title can only be that of a table's names: name, id, vertex or node, in any case. */
gboolean is_title_of_key(const char *title);

/* Which side of a two-mode graph a table describes, if its column of names has this title: 0 for
 * the left, 1 for the right, and -1 if the title does not tell. It tells if it is like the title of
 * one end in the graph's file. `reading` is from predsub_graph_get_reading, and may be NULL. */
int side_of_title(const char *title, GVariant *reading);
