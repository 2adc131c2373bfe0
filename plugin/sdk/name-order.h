/* The one order of vertex names: whole numbers by value, then the other names by their bytes. */
#pragma once

#include "predsub-array.h"

#include <stdint.h>

/* Whether a name is digits with no leading zero. */
gboolean name_is_number(const char *name, size_t length);

int name_compare(const char *a, const char *b);

/* The indices of `names` in that order; the sort is stable. Returns NULL if memory runs out. */
int32_t *names_sort(PredsubArray *names);

/* A name that is empty or comes twice, or NULL. `order` is from names_sort. */
const char *names_first_unfit(PredsubArray *names, const int32_t *order);

/* Whether the titles differ only in one number, as "week9" and "week10" do. If so, `numbers` gets
 * the number of each. */
gboolean titles_are_numbered(const char *const *titles, guint count, double *numbers);

/* Sets `out` to a form that is the same for names that differ only in case, spacing, a final period
 * or the encoding of accents. */
void name_fold(const char *name, GString *out);
