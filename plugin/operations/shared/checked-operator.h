/* A stored graph's operator, behind checks of the lists that each method reads. Algorithm 1 reads
 * only the lists of its subsample, so the others stay on disk. */
#pragma once

#include "graph/stored.h"
#include "linalg/operator.h"

/* Takes over `inner`, the operator of the stored lists, which may be NULL. A check that fails in a
 * method without a status is recorded in `fault`. NULL without memory. */
PsOperator *checked_operator(PsOperator *inner, PsStored *stored, PsStatus *fault);
