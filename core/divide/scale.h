/* Choosing the scale of a division from the data. docs/communities.md gives the rules and why. */
#pragma once

#include "divide/draft.h"

/* Fills an empty draft, with its levels. `earlier` is as in PsDivisionOptions, and may be NULL. */
PsStatus ps_choose_scale(PsSubject *subject, const int32_t *earlier, PsDraft *draft);
