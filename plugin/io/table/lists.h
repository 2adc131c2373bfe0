/* Tables whose rows list several vertices: a vertex and its neighbours, as in `a b c d` or in SIF's
 * `a relation b c d`, or a basket with all the members of an event. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Sets the layout's format if the rows' lengths, titles and content show such lists. Refuses lists
 * that could be of either kind. */
gboolean lists_detect(Layout *layout, const Sample *sample, const ReadOptions *options,
                      GError **error);

/* Sets the columns of such a table. */
gboolean lists_assign(Layout *layout, const Survey *survey, const ReadOptions *options,
                      GError **error);

/* Offers both kinds of list, for the coming error. */
void lists_offer(const ReadOptions *options);
