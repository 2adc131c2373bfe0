/* What the titles of a table say of its columns. `titles` may always be NULL. */
#pragma once

#include "read-options.h"

/* Sets the roles that the titles name, and -1 for the others. TRUE if both ends are among them. */
gboolean titles_roles(char **titles, int column[ROLES]);

/* Whether a title has a word for a time in it, as "created_at" and "Start Date" do. */
gboolean title_is_time(const char *title);

/* Whether it is that of a kind of edge: relation, interaction, predicate. */
gboolean title_is_relation(const char *title);

/* Whether it is that of the members of events: vertex, member, participant. */
gboolean title_is_member(const char *title);

/* Whether the first names actors, and the second what they take part in: "author" and "paper". */
gboolean titles_are_actor_and_thing(const char *first, const char *second);

/* Whether two titles differ only as the ends of an edge do: "Symbol A" and "Symbol B". */
gboolean titles_are_paired(const char *first, const char *second);

/* Whether they name two kinds of vertex, as "userId" and "movieId" do. */
gboolean titles_are_two_mode(const char *first, const char *second);

/* The column that has this title or, failing that, this number; -1 if there is none. */
int titles_find(char **titles, const char *text);
