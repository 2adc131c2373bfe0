#include "compare/groups.h"

#include "regress/fair-basis.h"

#include <stdlib.h>
#include <string.h>

void ps_comparison_clear(PsComparison *comparison) {
  ps_verdict_clear(&comparison->verdict);
  for (int k = 0; k < comparison->pair_count; k++) ps_verdict_clear(&comparison->pairs[k].verdict);
  free(comparison->pairs);
  ps_edge_effects_clear(&comparison->edges);
  *comparison = (PsComparison){0};
}

static PsStatus shuffle_pair(const PsContext *context, const PsStudy *study, const PsDesign *design,
                             PsGroupPair *pair) {
  int64_t units = design->units;
  int32_t *chosen = ps_alloc(3 * units + design->blocks, sizeof(int32_t));
  if (!chosen) return PS_NO_MEMORY;
  int32_t *group = chosen + units, *block = group + units, *new_block = block + units;
  PsDesign own = {0, 2, group, 0, block};
  memset(new_block, -1, (size_t)design->blocks * sizeof(int32_t));
  for (int32_t unit = 0; unit < units; unit++) {
    if (design->group[unit] != pair->groups[0] && design->group[unit] != pair->groups[1]) continue;
    int32_t *renumbered = &new_block[ps_design_block(design, unit)];
    if (*renumbered < 0) *renumbered = own.blocks++;
    chosen[own.units] = unit;
    block[own.units] = *renumbered;
    group[own.units++] = design->group[unit] == pair->groups[1];
  }
  PsStatus status =
      ps_test_anchored(context, study, &(PsSelection){chosen, own.units}, &own, &pair->verdict);
  free(chosen);
  return status;
}

static void leave_untested(const PsStudy *study, PsVerdict *verdict) {
  verdict->p_value = verdict->least_p = 1;
  verdict->effect = (PsEffect){NAN, NAN, NAN};
  for (int32_t vertex = 0; vertex < study->units->shape.vertices; vertex++)
    verdict->adjusted[vertex] = 1;
}

typedef struct {
  PsComparisonPlan plan;
  bool balanced;
  PsStudy fair; /* with the basis of regress/fair-basis.h; without one if shuffling serves */
} Tests;

/* Tests the whole cohort, or two groups if `pair` is not NULL. The edges of a pair are tested only
 * if they count towards its verdict. */
static PsStatus test_model(const PsContext *context, const Tests *tests, const PsLinearModel *model,
                           PsGroupPair *pair, PsComparison *found) {
  const PsComparisonPlan *plan = &tests->plan;
  PsVerdict *verdict = pair ? &pair->verdict : &found->verdict;
  PsEdgeStudy edges = plan->edges;
  bool testable = ps_linear_model_can_test(model), large = false;
  PS_TRY(ps_verdict_init(verdict, plan->study->units->shape.vertices, plan->study->replicates));
  if (testable && tests->fair.basis)
    PS_TRY(ps_effect_is_large(context, &tests->fair, model, &large));
  edges.weighs = tests->fair.basis && !large;
  found->regressed = testable && (edges.weighs || !tests->balanced);
  if (testable && edges.units && (!pair || edges.decides))
    PS_TRY(ps_test_edges(context, edges, model, &found->edges));
  if (found->regressed)
    return ps_test_regression(context, edges.weighs ? &tests->fair : plan->study, model,
                              edges.weighs, edges.decides ? &found->edges : NULL, verdict);
  if (ps_cohort_is_plain(plan->cohort) && model->predictors > 0)
    return pair ? shuffle_pair(context, plan->study, &plan->cohort->design, pair)
                : ps_test_anchored(context, plan->study, NULL, &plan->cohort->design, verdict);
  leave_untested(plan->study, verdict);
  return PS_OK;
}

static PsStatus test_pair(const PsContext *context, const Tests *tests, PsGroupPair *pair) {
  PsLinearModel model;
  PsComparison unused = {0};
  PsStatus status = ps_linear_model_init(&model, tests->plan.cohort, pair->groups);
  if (status == PS_OK) status = test_model(context, tests, &model, pair, &unused);
  ps_comparison_clear(&unused);
  ps_linear_model_clear(&model);
  return status;
}

/* Holm's adjustment (1979). Each p-value is multiplied by the number of p-values that are at least
 * as large. The result is then raised to at least the adjusted value of every smaller p-value. */
static void adjust(PsGroupPair *pairs, int count) {
  for (PsGroupPair *pair = pairs; pair < pairs + count; pair++) {
    int left = 0;
    for (int k = 0; k < count; k++) left += pairs[k].verdict.p_value >= pair->verdict.p_value;
    for (int k = 0; k < count; k++)
      if (pairs[k].verdict.p_value >= pair->verdict.p_value)
        pairs[k].adjusted = fmax(pairs[k].adjusted, fmin(1, left * pair->verdict.p_value));
  }
}

static PsEffect mean_effect(const PsGroupPair *pairs, int count) {
  PsEffect squares = {0};
  int tested = 0;
  for (const PsGroupPair *pair = pairs; pair < pairs + count; pair++) {
    PsEffect own = pair->verdict.effect;
    if (isnan(own.size)) continue;
    squares.size += own.size * own.size;
    squares.low += own.low * own.low;
    squares.high += own.high * own.high;
    tested++;
  }
  return (PsEffect){sqrt(squares.size / tested), sqrt(squares.low / tested),
                    sqrt(squares.high / tested)};
}

static PsStatus run_tests(const PsContext *context, const Tests *tests, PsComparison *comparison) {
  int groups = tests->plan.cohort->design.groups;
  PS_TRY(test_model(context, tests, tests->plan.model, NULL, comparison));
  if (groups <= 2) return PS_OK;
  if (!(comparison->pairs = ps_alloc(groups * (groups - 1) / 2, sizeof(PsGroupPair))))
    return PS_NO_MEMORY;
  for (int first = 0; first < groups; first++)
    for (int second = first + 1; second < groups; second++) {
      PsGroupPair *pair = &comparison->pairs[comparison->pair_count++];
      *pair = (PsGroupPair){{first, second}};
      PS_TRY(test_pair(context, tests, pair));
    }
  adjust(comparison->pairs, comparison->pair_count);
  comparison->verdict.effect = mean_effect(comparison->pairs, comparison->pair_count);
  return PS_OK;
}

PsStatus ps_compare_cohort(const PsContext *context, PsComparisonPlan plan,
                           PsComparison *comparison) {
  Tests tests = {plan};
  bool testable = ps_linear_model_can_test(plan.model);
  *comparison = (PsComparison){0};
  PS_TRY(ps_cohort_is_balanced(plan.cohort, &tests.balanced));
  if (testable)
    PS_TRY(
        ps_graphs_scatter_differs(context, plan.study, plan.model, &comparison->scatter_differs));
  if (!testable || (tests.balanced && !comparison->scatter_differs))
    return run_tests(context, &tests, comparison);
  PsBasis basis;
  tests.fair = *plan.study;
  tests.fair.basis = &basis;
  PsStatus status = ps_fair_basis(context, plan.study, plan.graphs, plan.embed, plan.model, &basis);
  if (status == PS_OK) status = run_tests(context, &tests, comparison);
  ps_basis_clear(&basis);
  return status;
}
