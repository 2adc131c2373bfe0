#include "events.h"

#include "titles.h"

/* The column that is titled as members; -1 if there is none, or more than one. */
static int find_members(const Layout *layout) {
  int found = -1;
  for (int k = 0; layout->header && layout->header[k]; k++) {
    if (!title_is_member(layout->header[k])) continue;
    if (found >= 0) return -1;
    found = k + layout->shift;
  }
  return found;
}

gboolean members_detect(const Layout *layout, const ReadOptions *options) {
  if (options->columns &&
      (g_str_has_prefix(options->columns, "vertex=") || strstr(options->columns, ",vertex=")))
    return TRUE;
  return !columns_name_ends(options->columns) && !options->bipartite && !layout->titled &&
         layout->column[ROLE_EVENT] >= 0 && find_members(layout) >= 0;
}

/* The first column that has no role, past one that numbers the rows without a title. */
static int first_free(const Layout *layout) {
  int column = layout->shift || (layout->header && !*layout->header[0]);
  while (layout_has_column(layout, column)) column++;
  return column;
}

gboolean members_check_direction(const ReadOptions *options, GError **error) {
  return !options->directed ||
         fail(error, PREDSUB_ERROR_USAGE,
              "the members of an event have no direction; leave out --directed, or list each "
              "event's arcs and give --columns event=N");
}

gboolean members_assign(Layout *layout, const Survey *survey, const int chosen[ROLES],
                        const ReadOptions *options, GError **error) {
  int *column = layout->column;
  if (!members_check_direction(options, error)) return FALSE;
  if (!options->bipartite && column[ROLE_WEIGHT] >= 0 &&
      (options->weighted || chosen[ROLE_WEIGHT] >= 0))
    read_notice(options,
                "ignored the weights in column %d, as the members of events have none; to weigh an "
                "event, list its edges and give --columns event=N",
                column[ROLE_WEIGHT] + 1);
  column[ROLE_SOURCE] = chosen[ROLE_SOURCE] >= 0 ? chosen[ROLE_SOURCE] : column[ROLE_EVENT];
  column[ROLE_EVENT] = column[ROLE_TARGET] = -1;
  if (chosen[ROLE_TARGET] >= 0 || !layout_has_column(layout, find_members(layout)))
    column[ROLE_TARGET] = chosen[ROLE_TARGET] >= 0 ? chosen[ROLE_TARGET] : find_members(layout);
  gboolean both_guessed = column[ROLE_SOURCE] < 0 && column[ROLE_TARGET] < 0;
  if (options->layer && column[ROLE_LAYER] < 0) column[ROLE_LAYER] = first_free(layout);
  for (int role = ROLE_SOURCE; role <= ROLE_TARGET; role++)
    if (column[role] < 0) column[role] = first_free(layout);
  int first = column[ROLE_SOURCE], second = column[ROLE_TARGET];
  if (both_guessed &&
      titles_are_actor_and_thing(layout_title(layout, first), layout_title(layout, second))) {
    column[ROLE_SOURCE] = second;
    column[ROLE_TARGET] = first;
  }
  return column[ROLE_LAYER] < 0 || options->columns || options->layer || read_all_layers(options) ||
         fail_at(error, layout_line(layout, survey->sample),
                 "the rows have layers; choose one with --layer, or merge them all with --columns "
                 "event=%d,vertex=%d",
                 column[ROLE_SOURCE] + 1, column[ROLE_TARGET] + 1);
}

void events_review(Layout *layout, const Survey *survey, gboolean chosen,
                   const ReadOptions *options) {
  /* Kinds of edge are words, with fewer than FEW_KINDS values and at least ROWS_A_KIND rows for
   * each on average. Real events are many, and each has few rows. */
  enum { FEW_KINDS = 10, ROWS_A_KIND = 20 };
  int *column = &layout->column[ROLE_EVENT];
  if (*column < 0 || chosen) return;
  const Profile *own = survey_column(survey, *column);
  if (own->filled > 0 &&
      (own->numeric || own->distinct >= FEW_KINDS || own->filled < ROWS_A_KIND * own->distinct))
    return;
  if (options->unit && own->filled > 0)
    read_notice(options,
                "column %d has too few values to name single events, and was left aside; --columns "
                "event=%d takes it for that",
                *column + 1, *column + 1);
  *column = -1;
}
