#include "lists.h"

#include "number.h"
#include "titles.h"

/* The lengths of the rows, and the fields that they have beyond an edge's. */
typedef struct {
  guint uneven;  /* rows that do not have the usual length */
  guint lengths; /* how many different lengths there are, modulo 32 */
  guint lone;    /* rows of one field */
  guint extra;   /* fields after the first target */
  guint known;   /* those of them that are also a source or a first target */
  guint numbers; /* those of them that are numbers without a point or a comma */
} Tails;

static Tails survey_tails(const Survey *survey, int target) {
  const Sample *sample = survey->sample;
  const Profile *sources = survey_column(survey, 0), *targets = survey_column(survey, target);
  Tails tails = {0};
  guint32 lengths = 0;
  for (guint row = survey->first_row; row < sample->rows->len; row++) {
    int count = sample_row(sample, row)->count;
    tails.uneven += count != sample->width;
    tails.lone += count == 1;
    lengths |= 1U << count % 32;
    for (int column = target + 1; column < count; column++) {
      if (sample_is_gap(sample, row, column)) continue;
      const char *field = sample_field(sample, row, column);
      g_autofree char *head = g_strconcat(field, ":", NULL); /* as a source in "a: b c" */
      tails.extra++;
      tails.known += g_hash_table_contains(sources->counts, field) ||
                     g_hash_table_contains(targets->counts, field) ||
                     g_hash_table_contains(sources->counts, head);
      tails.numbers += number_like(field) && !strpbrk(field, ".,") ? 1 : 0;
    }
  }
  tails.lengths = (guint)__builtin_popcount(lengths);
  return tails;
}

/* Whether the rows are `a relation b c d`. The second column must have a few words that are no
 * vertices, and any further fields must look like targets. */
static gboolean is_sif(const Survey *survey) {
  const Profile *sources = survey_column(survey, 0), *relations = survey_column(survey, 1),
                *targets = survey_column(survey, 2);
  if (relations->numeric || relations->filled != targets->filled ||
      2 * relations->distinct > relations->filled ||
      profile_shared(relations, sources) + profile_shared(relations, targets) > 0)
    return FALSE;
  Tails tails = survey_tails(survey, 2);
  if (tails.extra == 0) return tails.lone > 0 && profile_shared(sources, targets) > 0;
  /* Numbers after a target may be weights and times, which give rows of two lengths at most. Words
   * may be notes, unless a quarter of them are vertices. */
  return tails.numbers == (targets->numeric ? tails.extra : 0) &&
         (targets->numeric ? tails.lengths > 2 && tails.known > 0 : 4 * tails.known >= tails.extra);
}

/* Whether the rows are `a b c d`. Each source must come once, the rows must differ in length, and
 * the further fields must look like vertices. */
static gboolean is_adjacency(const Survey *survey) {
  enum { MANY_LENGTHS = 4 }; /* more than optional weights and times can explain */
  const Profile *sources = survey_column(survey, 0), *targets = survey_column(survey, 1);
  if (!profile_is_unique(sources) || sources->filled < survey->rows) return FALSE;
  Tails tails = survey_tails(survey, 1);
  /* A single odd row is a fault, which the parser will point to. */
  if (tails.extra == 0 || tails.uneven < 2 || (targets->numeric && tails.numbers < tails.extra))
    return FALSE;
  gboolean recur = 2 * tails.known >= tails.extra;
  if (!targets->numeric)
    return recur || (!survey->sample->complete && tails.known > 0 && tails.lengths >= MANY_LENGTHS);
  return tails.lengths >= MANY_LENGTHS || (recur && (tails.lone > 0 || tails.lengths > 2));
}

/* Whether a title is one of a series, as "friend2" is. */
static gboolean is_in_series(const Layout *layout, int column) {
  const char *own = layout_title(layout, column);
  gsize stem = strcspn(own, "0123456789");
  for (int other = column - 1; own[stem] && other <= column + 1; other += 2)
    if (strncmp(own, layout_title(layout, other), stem) == 0 &&
        g_ascii_isdigit(layout_title(layout, other)[stem]))
      return TRUE;
  return FALSE;
}

/* For a header such as a questionnaire's "name, age, friend1, friend2", returns a bit for each
 * column after `source` that holds no neighbours. A numbered series of titles marks the neighbours,
 * if one of its columns shares names with the source. Otherwise all columns that share names with
 * the source are neighbours. */
static guint64 find_unlisted(const Layout *layout, const Survey *survey, int source) {
  guint64 unlike_source = 0, outside_series = 0, all = 0;
  for (int column = source + 1;
       layout->header && column < MIN(survey->sample->widest, UNLISTED_COLUMNS); column++) {
    guint64 bit = (guint64)1 << column;
    const Profile *own = survey_column(survey, column), *sources = survey_column(survey, source);
    all |= bit;
    unlike_source |= own->numeric != sources->numeric || profile_shared(own, sources) == 0 ||
                             title_is_time(layout_title(layout, column))
                         ? bit
                         : 0;
    outside_series |= is_in_series(layout, column) ? 0 : bit;
  }
  return (outside_series | unlike_source) != all ? outside_series
         : unlike_source != all                  ? unlike_source
                                                 : 0;
}

/* Whether each row of a table with a header is a vertex and the neighbours that it names. Columns
 * of numbers may overlap for other reasons, as a row's number does with a small graph's vertices.
 * So they need more evidence. */
static gboolean has_nominations(const Layout *layout, const Survey *survey) {
  enum { LEAST_ROWS = 4 }; /* the sources of fewer edges are often unique */
  const Profile *sources = survey_column(survey, layout->shift);
  guint64 unlisted = find_unlisted(layout, survey, layout->shift);
  int columns = 0, in_series = 0;
  if (survey->rows < LEAST_ROWS || !profile_is_unique(sources) ||
      !*layout_title(layout, layout->shift))
    return FALSE;
  for (int column = layout->shift + 1; column < MIN(survey->sample->widest, UNLISTED_COLUMNS);
       column++) {
    const Profile *own = survey_column(survey, column);
    if (unlisted >> column & 1 || own->filled == 0) continue;
    gboolean series = is_in_series(layout, column);
    if (2 * profile_shared(own, sources) < own->distinct ||
        (sources->numeric && (layout_has_column(layout, column) ||
                              survey_coincidences(survey, layout->shift, column).observed > 0 ||
                              (!series && 2 * own->distinct < own->filled) || own->distinct <= 2)))
      return FALSE;
    columns++;
    in_series += series;
  }
  return columns >= (sources->numeric ? 3 : 2) &&
         (in_series > 0 || !sources->numeric || unlisted == 0);
}

PredsubFormat lists_detect(const Layout *layout, const Sample *sample) {
  if (layout->counts.vertices > 0 || (layout->header && g_strv_length(layout->header) < 3))
    return PREDSUB_FORMAT_AUTO;
  g_auto(Survey) survey = survey_begin(sample, layout->header ? layout->place.first_row : 0);
  if (layout->header)
    return has_nominations(layout, &survey) ? PREDSUB_FORMAT_ADJLIST : PREDSUB_FORMAT_AUTO;
  gboolean even = TRUE;
  for (guint row = 0; even && row < sample->rows->len; row++)
    even = sample_row(sample, row)->count == sample->width;
  if (even && sample->width <= 3) return PREDSUB_FORMAT_AUTO;
  return is_sif(&survey)         ? PREDSUB_FORMAT_SIF
         : is_adjacency(&survey) ? PREDSUB_FORMAT_ADJLIST
                                 : PREDSUB_FORMAT_AUTO;
}

void lists_assign(Layout *layout, const Survey *survey) {
  gboolean sif = layout->format == PREDSUB_FORMAT_SIF;
  int *column = layout->column, first = layout->shift || (layout->header && !*layout->header[0] &&
                                                          survey_column(survey, 0)->ascending &&
                                                          !survey_column(survey, 1)->numeric);
  if (column[ROLE_SOURCE] < 0) column[ROLE_SOURCE] = first;
  if (sif && column[ROLE_LAYER] < 0) column[ROLE_LAYER] = column[ROLE_SOURCE] + 1;
  if (column[ROLE_TARGET] >= 0) return;
  layout->unlisted = sif ? 0 : find_unlisted(layout, survey, column[ROLE_SOURCE]);
  column[ROLE_TARGET] = column[ROLE_SOURCE] + 1 + sif;
  while (!layout_lists_in(layout, column[ROLE_TARGET])) column[ROLE_TARGET]++;
}
