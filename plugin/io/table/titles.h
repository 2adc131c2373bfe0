/* What the titles of a table say of its columns. `titles` may always be NULL. */
#pragma once

#include "read-options.h"
#include "title-words.h"

/* Whether a title fits a regular expression, once it has no capitals, spaces and punctuation. */
gboolean title_matches(const char *title, const char *pattern);

/* Sets the roles that the titles name, and -1 for the others. TRUE if both ends are among them. */
gboolean titles_roles(char **titles, int column[ROLES]);

/* Whether a title has a word for a time in it, as "created_at" and "Start Date" do. */
gboolean title_is_time(const char *title);

/* Whether it has one, or is that of something that only goes with a time, such as "minute". */
gboolean title_is_about_time(const char *title);

/* Whether it has a word for how much passes along an edge, as "Trade Value" and "n_calls" do. */
gboolean title_is_amount(const char *title);

/* The last of the kinds that its words have. */
WordKind title_kind(const char *title);

/* The title without the word that counts, so that "Friend 1" and "2nd friend" give the same.
 * Release it with g_free. */
char *title_series(const char *title);

/* Whether it is one that programs put above the numbers of the rows. */
gboolean title_is_index(const char *title);

/* Whether it is that of a kind of edge: relation, interaction, predicate. */
gboolean title_is_relation(const char *title);

/* Whether it is that of the members of events: vertex, member, participant. */
gboolean title_is_member(const char *title);

/* Whether the first names actors, and the second what they take part in: "author" and "paper". */
gboolean titles_are_actor_and_thing(const char *first, const char *second);

/* Whether two titles differ only as the ends of an edge do: "Symbol A" and "Symbol B". */
gboolean titles_are_paired(const char *first, const char *second);

/* Whether they do so by naming the parties of a relation: "Reporter Code" and "Partner Code". */
gboolean titles_are_parties(const char *first, const char *second);

/* Whether they could be those of a spell: "start" and "end", or "valid_from" and "valid_to". */
gboolean titles_are_start_and_end(const char *first, const char *second);

/* Whether they name two kinds of vertex, as "userId" and "movieId" do. */
gboolean titles_are_two_mode(const char *first, const char *second);

/* The column that has this title or, failing that, this number; -1 if there is none. */
int titles_find(char **titles, const char *text);
