#include "pairs.h"

#include "titles.h"

ColumnPair pair_columns(const Survey *survey, int first, int second) {
  return (ColumnPair){{first, second}, survey_column(survey, first), survey_column(survey, second)};
}

double pair_overlap(ColumnPair columns) { return profile_overlap(columns.first, columns.second); }

gboolean pair_has_twin_titles(const Layout *layout, Pair pair) {
  return titles_are_paired(layout_title(layout, pair.first), layout_title(layout, pair.second));
}

gboolean pair_agrees_by_chance(const Survey *survey, Pair pair) {
  Coincidences equal = survey_coincidences(survey, pair.first, pair.second);
  return equal.observed > 0 && CLEARLY_MORE * equal.observed >= equal.expected;
}

gboolean pair_avoids_loops(const Survey *survey, Pair pair) {
  enum { LEAST_EXPECTED = 5 }; /* by chance, none of so many occurs in one table of 150 */
  Coincidences equal = survey_coincidences(survey, pair.first, pair.second);
  return CLEARLY_MORE * equal.observed + LEAST_EXPECTED <= equal.expected ||
         (equal.observed == 0 && 2 * equal.expected >= LEAST_EXPECTED &&
          (survey_is_ordered(survey, pair.first, pair.second) ||
           survey_is_ordered(survey, pair.second, pair.first)));
}

gboolean pair_could_be_ends(const Survey *survey, ColumnPair columns) {
  enum { FEW_ANSWERS = 3 };
  return profile_alike(columns.first, columns.second) &&
         2 * survey_coincidences(survey, columns.pair.first, columns.pair.second).observed <=
             survey->rows &&
         !(profile_shared(columns.first, columns.second) <= FEW_ANSWERS &&
           survey->rows >= ENOUGH_ROWS &&
           MIN(columns.first->distinct, columns.second->distinct) <= FEW_ANSWERS &&
           pair_agrees_by_chance(survey, columns.pair));
}
