#include "unread.h"

#include "number.h"
#include "rivals.h"
#include "titles.h"

/* Whether most of a column's values are vertices too, and it is no copy of an end. Small numbers
 * are so by chance, so those need a title in one series with the target's. */
static gboolean holds_vertices(const Layout *layout, const Survey *survey, int column) {
  const int *ends = layout->column;
  if (number_like(sample_field(survey->sample, survey->first_row, column))) {
    g_autofree char *own = title_series(layout_title(layout, column)),
                    *target = title_series(layout_title(layout, ends[ROLE_TARGET]));
    if (!g_str_equal(own, target) || title_kind(own) < WORD_ROLE) return FALSE;
  }
  const Profile *own = survey_column(survey, column);
  gboolean shares = FALSE;
  for (Role end = ROLE_SOURCE; end <= ROLE_TARGET; end++) {
    if (2 * survey_coincidences(survey, ends[end], column).observed > own->filled) return FALSE;
    shares = shares || 2 * profile_shared(own, survey_column(survey, ends[end])) > own->distinct;
  }
  return shares && own->distinct >= 2 && (layout->header || !own->numeric);
}

/* Tells if a quarter of a column's fields seem to hold several names, as "Ann; Bo" does. */
static void note_packed(const Layout *layout, const Survey *survey, int column,
                        const ReadOptions *options) {
  const char *example = NULL;
  guint packed = 0;
  for (guint row = survey->first_row; row < survey->sample->rows->len; row++) {
    const char *field = sample_field(survey->sample, row, column), *mark = strpbrk(field, ";|");
    if (mark && mark > field && mark[1] && packed++ == 0) example = field;
  }
  /* If all have a mark, it is rather part of a code. */
  if (4 * packed < survey->rows || packed == survey->rows || !example) return;
  g_autofree char *shown = layout_column_shown(layout, column);
  read_notice(options,
              "column %s seems to hold lists, such as %s, and each was read as one vertex; "
              "give each name a field or a row of its own",
              shown, quoted(example, -1).text);
}

void note_unread_vertices(const Layout *layout, const Survey *survey, const ReadOptions *options) {
  gboolean lists = layout_has_lists(layout);
  note_packed(layout, survey, layout->column[ROLE_TARGET], options);
  if (layout->column[ROLE_SOURCE] != layout->column[ROLE_TARGET])
    note_packed(layout, survey, layout->column[ROLE_SOURCE], options);
  for (int column = layout->shift || (layout->header && !*layout->header[0]);
       survey->rows > 0 && column < MIN(survey->sample->widest, MOST_CANDIDATES); column++) {
    if (layout_has_column(layout, column) ||
        (lists && column > layout->column[ROLE_TARGET] && layout_lists_in(layout, column)) ||
        !holds_vertices(layout, survey, column))
      continue;
    g_autofree char *shown = layout_column_shown(layout, column);
    read_notice(options,
                "column %s holds vertices too, and was left unread; --columns chooses the ends%s",
                shown, lists ? "" : ", and --format adjlist or --format baskets reads whole rows");
    return;
  }
}
