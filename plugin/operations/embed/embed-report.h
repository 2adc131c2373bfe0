/* What `embed` says of its result: the summary, the text and the warnings. */
#pragma once

#include "edge-source.h"
#include "embed/columns.h"
#include "estimator.h"
#include "fitted.h"

typedef struct {
  PsFit fit;
  Fitted fitted;
  PsColumnReport columns; /* without hubs for features */
  const EdgeSource *source;
  int of_attributes; /* the last columns, which come from attributes */
  gboolean refitted; /* in the axes of an earlier model */
} Embedded;

/* The result must have its graph. */
void embed_report(PredsubOperation *self, PredsubResult *result, const Estimator *estimator,
                  const Embedded *embedded);
