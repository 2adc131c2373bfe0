/* Tables whose rows list all of a vertex's neighbours: `a b c d`, or SIF's `a relation b c d`. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Which of the two the rows' lengths, titles and content show; else PREDSUB_FORMAT_AUTO. */
PredsubFormat lists_detect(const Layout *layout, const Sample *sample);

/* Sets the columns of such a table. */
void lists_assign(Layout *layout, const Survey *survey);
