#include "compare/groups.h"

#include <stdlib.h>
#include <string.h>

void ps_comparison_clear(PsComparison *comparison) {
  ps_verdict_clear(&comparison->verdict);
  for (int k = 0; k < comparison->pair_count; k++) free(comparison->pairs[k].ties);
  free(comparison->pairs);
  *comparison = (PsComparison){0};
}

static void take_verdict(PsVerdict *verdict, PsGroupPair *pair) {
  pair->p_value = verdict->p_value;
  pair->least_p = verdict->least_p;
  pair->effect = verdict->effect;
  pair->ties = verdict->ties;
  verdict->ties = NULL;
}

static PsStatus test_pair(const PsContext *context, const PsStudy *study, const PsDesign *design,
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
  PsVerdict verdict;
  PsStatus status = ps_verdict_init(&verdict, study->units->shape.vertices, study->replicates);
  if (status == PS_OK)
    status = ps_test_anchored(context, study, &(PsSelection){chosen, own.units}, &own, &verdict);
  take_verdict(&verdict, pair);
  ps_verdict_clear(&verdict);
  free(chosen);
  return status;
}

/* Holm's adjustment (1979). Each p-value is multiplied by the number of p-values that are at least
 * as large. The result is then raised to at least the adjusted value of every smaller p-value. */
static void adjust(PsGroupPair *pairs, int count) {
  for (PsGroupPair *pair = pairs; pair < pairs + count; pair++) {
    int left = 0;
    for (int k = 0; k < count; k++) left += pairs[k].p_value >= pair->p_value;
    for (int k = 0; k < count; k++)
      if (pairs[k].p_value >= pair->p_value)
        pairs[k].adjusted = fmax(pairs[k].adjusted, fmin(1, left * pair->p_value));
  }
}

static PsEffect mean_effect(const PsGroupPair *pairs, int count) {
  PsEffect squares = {0};
  for (const PsGroupPair *pair = pairs; pair < pairs + count; pair++) {
    squares.size += pair->effect.size * pair->effect.size / count;
    squares.low += pair->effect.low * pair->effect.low / count;
    squares.high += pair->effect.high * pair->effect.high / count;
  }
  return (PsEffect){sqrt(squares.size), sqrt(squares.low), sqrt(squares.high)};
}

PsStatus ps_compare_groups(const PsContext *context, const PsStudy *study, const PsDesign *design,
                           PsComparison *comparison) {
  int groups = design->groups;
  PsVerdict *verdict = &comparison->verdict;
  *comparison = (PsComparison){.pairs = ps_alloc(groups * (groups - 1) / 2, sizeof(PsGroupPair))};
  if (!comparison->pairs) return PS_NO_MEMORY;
  PS_TRY(ps_verdict_init(verdict, study->units->shape.vertices, study->replicates));
  PS_TRY(ps_test_anchored(context, study, NULL, design, verdict));
  for (int first = 0; first < groups; first++)
    for (int second = first + 1; second < groups; second++) {
      PsGroupPair *pair = &comparison->pairs[comparison->pair_count++];
      *pair = (PsGroupPair){{first, second}};
      if (groups == 2)
        take_verdict(verdict, pair);
      else
        PS_TRY(test_pair(context, study, design, pair));
    }
  adjust(comparison->pairs, comparison->pair_count);
  verdict->effect = mean_effect(comparison->pairs, comparison->pair_count);
  return PS_OK;
}
