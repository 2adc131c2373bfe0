/* Telling a header from an edge, and the columns' roles from their titles. */
#pragma once

#include "sample.h"

typedef enum { ROLE_SOURCE, ROLE_TARGET, ROLE_WEIGHT, ROLE_TIME, ROLE_LAYER, ROLES } Role;

/* Sets the roles that the titles name, and -1 for the others. TRUE if both ends are among them. */
gboolean header_roles(char **titles, int column[ROLES]);

/* The row of the sample that is the header, or -1. `first_row` is set to the first row of data. */
int header_find(const Sample *sample, Header wish, guint *first_row);

/* The column that has this title or, failing that, this number; -1 if there is none. */
int header_column(char **titles, const char *text, gsize length);
