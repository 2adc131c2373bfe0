/* Tables whose rows list all of a vertex's neighbours: `a b c d`, or SIF's `a relation b c d`. */
#pragma once

#include "layout.h"
#include "survey.h"

/* PREDSUB_FORMAT_ADJLIST or PREDSUB_FORMAT_SIF if the rows' lengths, titles and content show that
 * format. Otherwise PREDSUB_FORMAT_AUTO. */
PredsubFormat lists_detect(const Layout *layout, const Sample *sample);

/* Sets the columns of such a table. */
void lists_assign(Layout *layout, const Survey *survey);
