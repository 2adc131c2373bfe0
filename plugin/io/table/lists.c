#include "lists.h"

#include "events.h"
#include "number.h"
#include "series.h"
#include "titles.h"

enum {
  MANY_LENGTHS = 4, /* of rows; more than optional weights and times can explain */
  LEAST_ROWS = 4,   /* the sources of fewer edges are often unique */
};

/* The lengths of the rows, and the fields that they have beyond an edge's. */
typedef struct {
  guint uneven;  /* rows that do not have the usual length */
  guint lengths; /* how many different lengths there are, modulo 32 */
  guint lone;    /* rows of one field */
  guint extra;   /* fields after the first target */
  guint known;   /* those of them that are also a source or a first target */
  guint repeats; /* those that equal the field before them */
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
      tails.repeats += strcmp(field, sample_field(sample, row, column - 1)) == 0;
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

/* Whether the rows are baskets. They differ in length and their further fields look like vertices,
 * as in adjacency lists, but the first fields repeat. Words between blanks may be parts of names.
 */
static gboolean is_baskets(const Survey *survey) {
  const Profile *firsts = survey_column(survey, 0), *seconds = survey_column(survey, 1);
  if (10 * firsts->distinct > 9 * firsts->filled || firsts->numeric != seconds->numeric ||
      profile_has_times(firsts) || (!firsts->numeric && survey->sample->dialect.separator == ' '))
    return FALSE;
  Tails tails = survey_tails(survey, 1);
  if (tails.known == 0 || 4 * tails.uneven < survey->rows || 10 * tails.repeats > tails.extra)
    return FALSE;
  /* Numbers are often sorted within a row, so that few of the later ones ever come first. */
  return firsts->numeric ? tails.numbers == tails.extra && tails.lengths >= MANY_LENGTHS
                         : 2 * tails.known >= tails.extra && tails.lengths >= MANY_LENGTHS - 1;
}

/* Under a header such as a questionnaire's "name, age, friend1, friend2", the column of those who
 * answer and the columns of those whom they name. */
typedef struct {
  int source;
  guint64 listed;
  gboolean in_series;
} Choices;

/* The first column of data, past row names and the numbers that pandas gives the rows. */
static int first_column(const Layout *layout, const Survey *survey) {
  return layout->shift ||
         (layout->header && !*layout->header[0] && survey_column(survey, 0)->ascending &&
          (!survey_column(survey, 1)->numeric || profile_is_unique(survey_column(survey, 1))));
}

/* A series of titles marks the choices, and the source is the other column that has most of
 * them. Without a series, the choices are all columns that share names with the first. `source` is
 * -1 unless it is known. */
static Choices find_choices(const Layout *layout, const Survey *survey, int source) {
  int first = source >= 0 ? source : first_column(layout, survey),
      last = source >= 0 ? source : survey->sample->widest - 1;
  Series series = series_find(layout);
  Choices best = {first};
  guint most = 0, known = 0;
  for (int column = first; series.all && column <= MIN(last, UNLISTED_COLUMNS - 1); column++) {
    if (series.all >> column & 1) continue;
    guint64 listed = series_of_choices(&series, survey, column, &known);
    if (known > most) best = (Choices){column, listed, TRUE};
    most = MAX(most, known);
  }
  const Profile *sources = survey_column(survey, first);
  for (int column = 0; !best.in_series && column < MIN(survey->sample->widest, UNLISTED_COLUMNS);
       column++) {
    const Profile *own = survey_column(survey, column);
    if (column > first && own->numeric == sources->numeric && profile_shared(own, sources) > 0 &&
        !title_is_time(layout_title(layout, column)))
      best.listed |= (guint64)1 << column;
  }
  return best;
}

/* Whether columns in a series are choices, and not the ends or the attributes of edges. */
static gboolean series_is_chosen(const Survey *survey, Choices choices) {
  const Profile *sources = survey_column(survey, choices.source),
                *last =
                    survey_column(survey, UNLISTED_COLUMNS - 1 - __builtin_clzll(choices.listed));
  int columns = __builtin_popcountll(choices.listed), first = __builtin_ctzll(choices.listed);
  /* Two full columns may be the ends of edges, beside the numbers of their rows. */
  if (choices.source > first) return profile_is_unique(sources) && columns > 2;
  if (profile_is_unique(sources))
    return !sources->numeric || columns > 2 || last->filled < survey->rows;
  for (int column = 0; column < first; column++)
    if (column != choices.source && profile_alike(sources, survey_column(survey, column)))
      return FALSE;
  return columns > 2 && (!sources->numeric || last->filled < survey->rows);
}

/* Whether each row of a table with a header is a vertex and the neighbours that it names. Columns
 * of numbers may overlap for other reasons, as a row's number does with a small graph's vertices.
 * So they need more evidence. */
static gboolean has_nominations(const Layout *layout, const Survey *survey) {
  Choices choices = find_choices(layout, survey, -1);
  const Profile *sources = survey_column(survey, choices.source);
  if (survey->rows < LEAST_ROWS || !*layout_title(layout, choices.source)) return FALSE;
  if (choices.in_series) return series_is_chosen(survey, choices);
  int columns = __builtin_popcountll(choices.listed);
  for (guint64 rest = choices.listed; rest; rest &= rest - 1) {
    int column = __builtin_ctzll(rest);
    const Profile *own = survey_column(survey, column);
    if (2 * profile_shared(own, sources) < own->distinct ||
        (sources->numeric && (layout_has_column(layout, column) ||
                              survey_coincidences(survey, choices.source, column).observed > 0 ||
                              2 * own->distinct < own->filled || own->distinct <= 2)))
      return FALSE;
  }
  return profile_is_unique(sources) &&
         (sources->numeric ? columns >= 3 && choices.source + columns + 1 == survey->sample->widest
                           : columns >= 2);
}

/* Decides on a series of names that are not those of an earlier column. Alone they are baskets.
 * After a column that names the rows, they may also be what each row chose. */
static gboolean detect_members(Layout *layout, const Survey *survey, const ReadOptions *options,
                               GError **error) {
  guint64 series = series_of_members(layout, survey);
  int others = 0;
  gboolean named = FALSE;
  for (int column = first_column(layout, survey); series && column < __builtin_ctzll(series);
       column++) {
    const Profile *own = survey_column(survey, column);
    if (profile_has_times(own) || title_is_time(layout_title(layout, column))) continue;
    named = named || (others++ == 0 && profile_is_unique(own));
  }
  if (series && others == 0) layout->format = PREDSUB_FORMAT_BASKETS;
  if (others == 1 && options->bipartite) layout->format = PREDSUB_FORMAT_ADJLIST;
  if (layout->format != PREDSUB_FORMAT_AUTO || (!named && others != 1)) return TRUE;
  read_offer(options, (Offer){"If those in a row are tied to each other", PREDSUB_FORMAT_BASKETS});
  read_offer(options, (Offer){"If they are tied to the first column", PREDSUB_FORMAT_ADJLIST,
                              .bipartite = !options->bipartite});
  g_autofree char *first = layout_column_shown(layout, __builtin_ctzll(series));
  return fail_at(error, layout_line(layout, survey->sample),
                 "each row lists several vertices, from column %s on", first);
}

static PredsubFormat detect_untitled(const Survey *survey) {
  const Sample *sample = survey->sample;
  gboolean even = TRUE;
  for (guint row = 0; even && row < sample->rows->len; row++)
    even = sample_row(sample, row)->count == sample->width;
  return even && sample->width <= 3 ? PREDSUB_FORMAT_AUTO
         : is_sif(survey)           ? PREDSUB_FORMAT_SIF
         : is_adjacency(survey)     ? PREDSUB_FORMAT_ADJLIST
         : is_baskets(survey)       ? PREDSUB_FORMAT_BASKETS
                                    : PREDSUB_FORMAT_AUTO;
}

gboolean lists_detect(Layout *layout, const Sample *sample, const ReadOptions *options,
                      GError **error) {
  if (layout->counts.vertices > 0 || (layout->header && g_strv_length(layout->header) < 3))
    return TRUE;
  g_auto(Survey) survey = survey_begin(sample, layout->header ? layout->place.first_row : 0);
  if (!layout->header)
    layout->format = detect_untitled(&survey);
  else if (has_nominations(layout, &survey))
    layout->format = PREDSUB_FORMAT_ADJLIST;
  else if (!detect_members(layout, &survey, options, error))
    return FALSE;
  if (layout->format == PREDSUB_FORMAT_BASKETS)
    read_notice(
        options,
        "took each row for a basket, and joined all that it lists; if the first is a vertex "
        "and the others its neighbours, give --format adjlist");
  return TRUE;
}

/* Baskets are in a series of titles, or else in all columns but a first of ids or times. */
static guint64 find_baskets(const Layout *layout, const Survey *survey) {
  guint64 series = layout->header ? series_of_members(layout, survey) : 0;
  int first = first_column(layout, survey);
  const Profile *own = survey_column(survey, first);
  gboolean ids = survey->rows >= LEAST_ROWS && profile_is_unique(own);
  for (int column = first + 1; ids && column < MIN(survey->sample->widest, UNLISTED_COLUMNS);
       column++)
    ids = profile_shared(own, survey_column(survey, column)) == 0;
  return series ? series : ~(guint64)0 << (first + (ids || profile_has_times(own)));
}

gboolean lists_assign(Layout *layout, const Survey *survey, const ReadOptions *options,
                      GError **error) {
  int *column = layout->column;
  guint64 listed = 0;
  if (layout->format == PREDSUB_FORMAT_BASKETS) {
    if (!members_check_direction(options, error)) return FALSE;
    listed = find_baskets(layout, survey);
    column[ROLE_SOURCE] = column[ROLE_TARGET] = __builtin_ctzll(listed);
    column[ROLE_EVENT] = -1;
  } else if (layout->format == PREDSUB_FORMAT_ADJLIST && layout->header &&
             column[ROLE_TARGET] < 0) {
    Choices choices = find_choices(layout, survey, column[ROLE_SOURCE]);
    column[ROLE_SOURCE] = choices.source;
    listed = choices.listed;
    if (choices.in_series && !options->missing &&
        (layout->filler = series_filler(survey, listed, choices.source)))
      read_notice(options,
                  "took %s among the choices for no answer; --missing none reads it as a vertex",
                  quoted(layout->filler, -1).text);
    if (!listed && choices.source + 1 < UNLISTED_COLUMNS)
      listed = series_of_members(layout, survey) >> (choices.source + 1) << (choices.source + 1);
  }
  if (column[ROLE_SOURCE] < 0) column[ROLE_SOURCE] = first_column(layout, survey);
  gboolean sif = layout->format == PREDSUB_FORMAT_SIF;
  if (sif && column[ROLE_LAYER] < 0) column[ROLE_LAYER] = column[ROLE_SOURCE] + 1;
  layout->unlisted = listed ? ~listed : 0;
  if (column[ROLE_TARGET] < 0)
    column[ROLE_TARGET] = listed ? __builtin_ctzll(listed) : column[ROLE_SOURCE] + 1 + sif;
  return TRUE;
}

void lists_offer(const ReadOptions *options) {
  read_offer(options,
             (Offer){"If each row lists a vertex and its neighbours", PREDSUB_FORMAT_ADJLIST});
  read_offer(options, (Offer){"If all in a row are tied to each other", PREDSUB_FORMAT_BASKETS});
}
