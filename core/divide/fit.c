#include "divide/fit.h"

#include "divide/agreement.h"
#include "divide/count.h"
#include "divide/models.h"

#include <string.h>

static const double LEAST_FIT_AGREEMENT = 0.75;

/* A planted partition, and the resolution that it implies. That is 0 if none fits. */
typedef struct {
  PsGrouping grouping;
  double resolution;
} Fit;

/* Fits from the draft's grouping and from its rival, and gives the better if the two agree. Unless
 * `start` is 0, each is first searched at that resolution. Free the fit's labels. */
static PsStatus fit_twice(PsSubject *subject, const PsDraft *draft, double start, Fit *fit) {
  Fit fits[2] = {{ps_subject_singles(subject)}, {ps_subject_singles(subject)}};
  double worths[2] = {0};
  PsStatus status = fits[0].grouping.labels && fits[1].grouping.labels ? PS_OK : PS_NO_MEMORY;
  for (int k = 0; status == PS_OK && k < 2 && (k == 0 || fits[0].resolution > 0); k++) {
    ps_subject_copy(subject, &fits[k].grouping, k == 0 ? draft->grouping : draft->rivals.same);
    if (start > 0) status = ps_subject_search(subject, start, &fits[k].grouping, NULL);
    if (status == PS_OK) status = ps_fit_planted(subject, &fits[k].grouping, &fits[k].resolution);
    if (status == PS_OK && fits[k].resolution > 0)
      status = ps_subject_worth(subject, fits[k].grouping, PS_STABLE_LABEL_COST, &worths[k]);
  }
  int best = worths[1] > worths[0];
  *fit = fits[best];
  if (status == PS_OK && fits[1].resolution > 0 && worths[best] > 0 &&
      ps_agreement(&subject->work, subject->graph->vertices, fits[0].grouping, fits[1].grouping,
                   NULL) >= LEAST_FIT_AGREEMENT)
    status = ps_drop_splinters(subject, fits[!best].grouping, &fit->grouping);
  else
    fit->resolution = 0;
  free(fits[!best].grouping.labels);
  return status;
}

static PsStatus adopt(PsSubject *subject, Fit fit, PsDraft *draft) {
  ps_subject_copy(subject, &draft->grouping, fit.grouping);
  ps_rivals_clear(&draft->rivals);
  draft->resolution = fit.resolution;
  draft->basis = PS_BY_MODEL;
  return ps_draft_rebuild_levels(subject, draft);
}

PsStatus ps_take_fit(PsSubject *subject, PsDraft *draft) {
  Fit fit;
  PsStatus status = fit_twice(subject, draft, 0, &fit);
  if (status == PS_OK && fit.resolution > 0) status = adopt(subject, fit, draft);
  free(fit.grouping.labels);
  return status;
}

PsStatus ps_add_hidden_groups(PsSubject *subject, PsDraft *draft) {
  Fit fit;
  double worths[2] = {0};
  PsStatus status = fit_twice(subject, draft, 2 * fmax(1, draft->resolution), &fit);
  if (status == PS_OK && fit.resolution > 0 && fit.grouping.groups > draft->grouping.groups &&
      ps_agreement(&subject->work, subject->graph->vertices, draft->grouping, fit.grouping, NULL) >=
          LEAST_FIT_AGREEMENT)
    for (int k = 0; status == PS_OK && k < 2; k++)
      status = ps_subject_worth(subject, k ? fit.grouping : draft->grouping, PS_STABLE_LABEL_COST,
                                &worths[k]);
  if (status == PS_OK && worths[1] > worths[0]) status = adopt(subject, fit, draft);
  free(fit.grouping.labels);
  return status;
}

PsStatus ps_refit(PsSubject *subject, PsDraft *draft) {
  PsGrouping fit = ps_subject_singles(subject);
  if (!fit.labels) return PS_NO_MEMORY;
  double resolution = 0;
  ps_subject_copy(subject, &fit, draft->grouping);
  PsStatus status = ps_fit_planted(subject, &fit, &resolution);
  if (status == PS_OK && resolution > 0) status = ps_drop_splinters(subject, draft->grouping, &fit);
  if (status == PS_OK && resolution > 0) ps_subject_copy(subject, &draft->grouping, fit);
  free(fit.labels);
  if (status != PS_OK || resolution == 0) return status;
  draft->resolution = resolution;
  return ps_draft_build_levels(subject, draft);
}

PsStatus ps_settle_fringes(PsSubject *subject, PsDraft *draft) {
  const double least_agreement = 0.55;
  PsDraft other = {0};
  PsStatus status = ps_divide_likewise(subject, draft->grouping, PS_FEW_GROUPS, &other);
  if (status == PS_OK && other.rivals.steadiness &&
      ps_agreement(&subject->work, subject->graph->vertices, draft->grouping, other.grouping,
                   NULL) >= least_agreement) {
    ps_subject_copy(subject, &draft->grouping, other.grouping);
    ps_rivals_clear(&draft->rivals);
    status = ps_draft_rebuild_levels(subject, draft);
    if (status == PS_OK)
      memcpy(draft->rivals.steadiness, other.rivals.steadiness,
             (size_t)subject->graph->vertices * sizeof(float));
  }
  ps_draft_clear(&other);
  return status;
}
