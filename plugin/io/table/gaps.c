#include "gaps.h"

#include "number.h"

/* What the names of the ends in the sample look like. */
typedef struct {
  guint bare[2];      /* at each end, the names that are no numbers and have no quotes */
  gboolean codes;     /* one has two capitals, as NA does among countries */
  gboolean odd;       /* one does not start with a letter, so anything may be a name */
  const char *word;   /* the last word that was met, of those that may be names or gaps */
  gboolean several;   /* there are different such words, where a program would write one */
  gboolean in_end[2]; /* whether a source is such a word, and whether a target is */
} Names;

static void add_name(Names *names, const Sample *sample, guint row, int column, int end) {
  const char *name = sample_field(sample, row, column);
  if (!*name) return;
  if (sample_is_gap(sample, row, column)) {
    if (field_is_among(field_of(name), MISSING_WORDS + FIRST_MISSING_MARK)) return;
    names->several |= names->word && strcmp(names->word, name) != 0;
    names->word = name;
    names->in_end[end] = TRUE;
    return;
  }
  names->odd |= !g_ascii_isalpha(*name) && (unsigned char)*name < 0x80;
  if (sample_is_quoted(sample, row, column) || number_like(name)) return;
  names->bare[end]++;
  names->codes |= g_ascii_isupper(name[0]) && g_ascii_isupper(name[1]) && !name[2];
}

/* The words for a missing event or layer. Among words, None may be a condition. Among codes, NA may
 * be a region. */
static const char *const *choose_unplaced(const Layout *layout, const Sample *sample) {
  const int columns[] = {layout_is_of_events(layout) ? layout->column[ROLE_SOURCE]
                                                     : layout->column[ROLE_EVENT],
                         layout->column[ROLE_LAYER]};
  Names names = {0};
  for (int k = 0; k < 2; k++)
    for (guint row = layout->place.first_row; columns[k] >= 0 && row < sample->rows->len; row++)
      add_name(&names, sample, row, columns[k], k);
  return MISSING_WORDS + (names.codes         ? FIRST_MISSING_MARK
                          : names.bare[1] > 0 ? FIRST_MISSING_CODE
                                              : 0);
}

void gaps_choose(Layout *layout, const Sample *sample, const ReadOptions *options) {
  if (options->missing) {
    layout->missing = *options->missing ? (const char *const *)options->missing : NULL;
    layout->unplaced = layout->missing;
    return;
  }
  layout->unplaced = choose_unplaced(layout, sample);
  Names names = {0};
  for (guint row = layout->place.first_row; row < sample->rows->len; row++) {
    if (!layout_is_of_events(layout)) add_name(&names, sample, row, layout->column[ROLE_SOURCE], 0);
    int last =
        layout_has_lists(layout) ? sample_row(sample, row)->count - 1 : layout->column[ROLE_TARGET];
    for (int column = layout->column[ROLE_TARGET]; column <= last; column++)
      if (layout_lists_in(layout, column)) add_name(&names, sample, row, column, 1);
  }
  /* If all other names are numbers or in quotes, an unquoted NA is no name. Among unquoted words it
   * is a name, unless it looks like a program's mark for an unanswered question. That is always the
   * same word, and always at the same end. */
  gboolean one_end = names.in_end[0] != names.in_end[1],
           unanswered = one_end && ((!names.several && !names.codes && !names.odd) ||
                                    names.bare[names.in_end[1]] == 0),
           all = names.bare[0] + names.bare[1] == 0 || unanswered;
  layout->missing = MISSING_WORDS + (all ? 0 : FIRST_MISSING_MARK);
  layout->doubtful = MISSING_WORDS + (all || names.codes ? FIRST_MISSING_MARK : 0);
}
