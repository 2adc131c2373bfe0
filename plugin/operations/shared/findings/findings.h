/* What test, compare and track all report: an effect size, the vertices that changed, and the
 * groups that gained or lost ties. Each comes as values for the summary and as a sentence. */
#pragma once

#include "compare/verdict.h"
#include "table-draft.h"
#include "tie-groups.h"

enum { TOP_IN_SUMMARY = 10 }; /* vertices, or pairs of groups that did not change significantly */

/* Gathers keys for the summary, or for one entry of a list in it. */
typedef struct {
  GVariantBuilder values;
  GString *text; /* whole lines */
  const char *indent;
  double alpha;
} Findings;

void findings_init(Findings *findings, double alpha, const char *indent);
void findings_clear(Findings *findings);

/* Takes over a floating value. */
void findings_set(Findings *findings, const char *key, GVariant *value);
/* Adds an indented line to the text. */
void findings_add_line(Findings *findings, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets "effect_size" and "effect_interval". */
void findings_set_effect(Findings *findings, PsEffect effect);

/* The columns of an effect size in a table, and the function that fills them. */
#define EFFECT_COLUMNS                                                                             \
  REAL_COLUMN("effect_size"), REAL_COLUMN("effect_low"), REAL_COLUMN("effect_high")
void table_draft_effect(TableDraft *table, PsEffect effect);

/* A share as a percentage: with two significant digits, or as a whole number from 100. */
Short percent_shown(double share);

/* "12% (95% interval: 9% to 15%)". */
Short effect_shown(PsEffect effect);

/* "p = 0.001", with a remark if no smaller p-value is possible with these replicates. */
Short p_shown(double p_value, int replicates);

/* The numbers below `count`, in descending order of their scores. NULL without memory. */
int32_t *order_by_score(const double *scores, int32_t count);

/* Sets "changed" and "most_changed". `verb` is for the sentence, and is "changed" or "differed".
 * Returns the graph's rows in descending order of score, which the caller frees. */
int32_t *findings_add_vertices(Findings *findings, PredsubGraph *graph, const PsVerdict *verdict,
                               const char *verb, GError **error);

/* How an operation declares the tables that are filled here. */
#define TIES_TABLE                                                                                 \
  { "ties", "The ties within and between groups of vertices, with the most changed first" }
#define COMPONENTS_TABLE                                                                           \
  { "components", "The parts of the anchored test, each with its p-value" }

/* The draft of a table "ties". `leading` has columns of text to go before its own, or is NULL. */
TableDraft *tie_table_new(const ColumnSpec *leading);

/* Adds a row to that table for each pair of groups, with the change from the first sample to the
 * second. Each starts with the texts of `leading`, which ends with NULL. Sets "ties" to the pairs
 * that changed most. It does nothing if the verdict has no ties. */
void findings_add_ties(Findings *findings, const TieGroups *groups, const PsVerdict *verdict,
                       TableDraft *table, const char *const *leading);

/* Adds the table "components" of the anchored test. It has no rows if `verdict` is NULL. */
gboolean report_components(PredsubResult *result, const PsVerdict *verdict, GError **error);

/* Sets "components", for the statistics of the anchored test. */
void findings_add_components(Findings *findings, const PsVerdict *verdict);

/* Returns the values as a floating dictionary. No more can be set after that. */
GVariant *findings_end(Findings *findings);

/* Moves the values to the result's summary, and appends the text to the result's text. */
void findings_report(Findings *findings, PredsubResult *result);

/* Adds the columns "score" and "p_adjusted", the findings of findings_add_vertices, and the array
 * "order" that it returns. Takes ownership of the verdict's scores and adjusted p-values. */
gboolean findings_report_vertices(PredsubResult *result, PsVerdict *verdict, double alpha,
                                  const char *verb, GError **error);

/* The fewest units that each of two samples needs for a permutation test to reach the level
 * `alpha`. */
int units_needed(double alpha);

/* The same for a test that swaps each unit between the two samples independently. With n units its
 * least p-value is 2^(1 - n). `alpha` must be positive. */
int paired_units_needed(double alpha);

/* Warns if there are too few replicates for a p-value to reach `alpha`. */
void warn_of_few_replicates(PredsubResult *result, int replicates, double alpha);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Findings, findings_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsVerdict, ps_verdict_clear)
