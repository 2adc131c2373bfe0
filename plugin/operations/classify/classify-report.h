/* What `classify` says of its result. The result must have its graph. */
#pragma once

#include "known-labels.h"
#include "label/classify.h"

typedef struct {
  const KnownLabels *known;
  const PsClassification *found;
  double alpha;
  /* The least probabilities of a predicted class and of one in a set; see label/answers.h. */
  float to_predict, to_include;
} Answers;

/* Counts from the table of vertices, over those that had no label. */
typedef struct {
  int64_t predicted, single; /* single: their set has one class */
  int64_t blind;             /* see ps_classification_is_blind */
  double set_sizes, probabilities;
} AnswerCounts;

/* Adds the columns of the main table, and with `all` the table "probabilities". */
gboolean answers_report_table(const Answers *answers, gboolean all, PredsubResult *result,
                              AnswerCounts *counts, GError **error);

/* Sets `text` to the classes whose probability reaches the threshold, and always the likeliest.
 * They are joined by |: the likeliest first, or by name where a vertex may have several. Returns
 * their number, and `mean` gets their mean probability. `order` is room for a number for each
 * class. */
int answers_join(const Answers *answers, const float *probabilities, float threshold, int *order,
                 GString *text, double *mean);

/* Sets `text` to the classes of a known label, joined by |. */
void answers_join_known(const Answers *answers, const uint8_t *truth, GString *text);

/* Adds the summary, the text, and the tables "evidence", "classes" and "suspects". */
gboolean answers_report_summary(const Answers *answers, AnswerCounts counts, PredsubResult *result,
                                GError **error);
