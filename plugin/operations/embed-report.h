/* What `embed` says of its result: the summary, the text and the warnings. */
#pragma once

#include "embed/columns.h"
#include "estimator.h"
#include "fitted.h"
#include "linalg/stream-operator.h"

typedef struct {
  PsFit fit;
  Fitted fitted;
  PsColumnReport columns; /* without hubs for features */
  PsStreamCost cost;
} Embedded;

/* The result must have its graph. */
void embed_report(PredsubOperation *self, PredsubResult *result, const Estimator *estimator,
                  const Embedded *embedded);
