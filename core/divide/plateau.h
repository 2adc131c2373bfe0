/* Divisions that last over a range of resolutions. */
#pragma once

#include "divide/draft.h"

/* Takes the finest plateau, if there is one. It takes the middle rung, but not one far from the
 * fine end, as a plateau of separate components has no other end. */
PsStatus ps_take_plateau(PsSubject *subject, PsDraft *draft);

/* The quick ladder of a large network blurs groups that lie close together. If two whole searches
 * agree at nearby scales that are finer than the plateau, this looks for a plateau around that. */
PsStatus ps_take_finer_plateau(PsSubject *subject, PsDraft *draft);
