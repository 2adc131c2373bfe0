/* Whether NA, None and their like stand for a missing end, or are names. In quotes they are always
 * names. */
#pragma once

#include "layout.h"

/* Sets the layout's `missing` and `doubts_missing`. */
void gaps_choose(Layout *layout, const Sample *sample, const ReadOptions *options);
