#include "extras.h"

#include "times.h"
#include "weights.h"

/* The number of columns, without a time of day near the end of the row. Where blanks separate the
 * fields, "2011-03-01 10:00" is two fields, which the parser joins again. */
static int width_without_time_of_day(const Survey *survey) {
  const Sample *sample = survey->sample;
  for (int column = 1; sample->dialect.separator == ' ' && column < MIN(sample->width, MOST_EXTRAS);
       column++)
    if (column + 2 >= sample->width &&
        strchr(sample_field(sample, survey->first_row, column), ':') &&
        survey_column(survey, column - 1)->dates)
      return column;
  return sample->width;
}

gboolean extras_choose(Layout *layout, const Survey *survey, const int chosen[ROLES],
                       const ReadOptions *options, GError **error) {
  int *column = layout->column;
  gboolean has_rows = survey->rows > 0;
  Extras table = {layout,
                  survey,
                  options,
                  MAX(column[ROLE_SOURCE], column[ROLE_TARGET]) + 1,
                  has_rows ? width_without_time_of_day(survey) : 0,
                  layout_line(layout, survey->sample)};
  times_find_spell(&table);
  /* Without titles or --columns, the widest row is `layer u v weight`, and a time if one is
   * needed. */
  if (options->layer && has_rows && layout->format != PREDSUB_FORMAT_SIF &&
      (column[ROLE_LAYER] < 0 || table.after > table.width ||
       (!layout->header && !options->columns &&
        table.width > 4 + (read_time_flag(options) != NULL))))
    return fail_at(error, table.line,
                   "--layer expects rows of `layer u v` or `layer u v weight`; for others give "
                   "--columns layer=N,source=N,target=N");
  layout->removals = survey->sample->dynamic && table.width > 2;
  if (layout->removals) column[ROLE_WEIGHT] = 2;
  gboolean members = layout_has_members(layout, options),
           plain = !layout->removals && (!layout_has_lists(layout) || members),
           tested = plain && options->unit, logged = plain && options->keeps_rows,
           /* Without a column of events, an event is the rows with one source and one time. */
      timed = read_time_flag(options) ||
              (tested && strcmp(options->unit, "event") == 0 && !members && column[ROLE_EVENT] < 0);
  if (timed && has_rows && !times_choose(&table, chosen[ROLE_TIME] >= 0, error)) return FALSE;
  if (options->weighted && has_rows && !members && column[ROLE_WEIGHT] < 0 &&
      !layout->counts_rows && !weights_choose(&table, error))
    return FALSE;
  if (!timed && (tested || logged) && has_rows &&
      !times_choose_spare(&table, chosen[ROLE_TIME] >= 0, error))
    return FALSE;
  if (!options->weighted && has_rows && !members && !layout->removals && !layout->counts_rows)
    weights_choose_zeros(&table, chosen[ROLE_WEIGHT] >= 0);
  if (members) column[ROLE_WEIGHT] = -1;
  if (!timed && !layout->spare_times) {
    column[ROLE_TIME] = -1;
    memset(layout->beside, -1, sizeof layout->beside);
  }
  if (!options->layer && !read_all_layers(options) && !(logged && chosen[ROLE_LAYER] >= 0))
    column[ROLE_LAYER] = -1;
  return TRUE;
}
