/* Sudden shifts that are too small to show in the length of a step, found by its direction.
 *
 * At a shift, the step points the same way as the difference between the periods after it and those
 * before it. That difference leaves out the step's own two periods. All the steps nearby are
 * projected on it, and the step in question is standardised by them. A drift moves those steps too,
 * and so does not count. Lasting edges raise the statistic in every period alike, so it is then
 * judged against its own values nearby (outliers.h). */
#pragma once

#include "series/path.h"

/* Sets a p-value for a shift at each period, adjusted for all of them. It is 1 near the ends, and
 * where a period next to it stands out more. */
PsStatus ps_aligned_find(const PsContext *context, const PsPath *path, double *p_values);
