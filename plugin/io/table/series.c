#include "series.h"

#include "titles.h"

Series series_find(const Layout *layout) {
  Series series = {0};
  int columns = MIN((int)g_strv_length(layout->header) + layout->shift, UNLISTED_COLUMNS);
  g_autoptr(GPtrArray) stems = g_ptr_array_new_with_free_func(g_free);
  for (int column = 0; column < columns; column++) {
    g_ptr_array_add(stems, title_series(layout_title(layout, column)));
    int first = 0;
    while (!g_str_equal(stems->pdata[first], stems->pdata[column])) first++;
    if (first == column || !*layout_title(layout, column) || !*layout_title(layout, first))
      continue;
    series.from[first] |= (guint64)1 << first | (guint64)1 << column;
    series.all |= series.from[first];
  }
  return series;
}

enum { ROWS_A_SLIP = 10 }; /* one row in so many may name a vertex twice */

/* What the fields of a series hold. */
typedef struct {
  guint filled;
  guint known;    /* those that are in some other column */
  guint distinct; /* of those */
  guint repeats;  /* rows that have a value twice, as ratings do and choices do not */
} Fields;

static Fields survey_series(const Survey *survey, guint64 series, int column) {
  const Profile *other = survey_column(survey, column);
  const char *filler = series_filler(survey, series, column);
  Fields fields = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal),
                        all = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint row = survey->first_row;
       row < survey->sample->rows->len && ROWS_A_SLIP * fields.repeats <= survey->rows; row++) {
    gboolean repeats = FALSE;
    g_hash_table_remove_all(seen);
    for (guint64 rest = series; rest; rest &= rest - 1) {
      const char *field = sample_field(survey->sample, row, __builtin_ctzll(rest));
      if (sample_is_gap(survey->sample, row, __builtin_ctzll(rest)) ||
          g_strcmp0(field, filler) == 0)
        continue;
      gboolean known = g_hash_table_contains(other->counts, field);
      fields.filled++;
      fields.known += known != FALSE;
      fields.distinct += known && g_hash_table_add(all, (gpointer)field);
      repeats = repeats || (known && !g_hash_table_add(seen, (gpointer)field));
    }
    fields.repeats += repeats != FALSE;
  }
  return fields;
}

/* Whether the fields are like vertices, and not like ratings or answers such as yes and no. */
static gboolean are_like_vertices(const Survey *survey, Fields fields) {
  enum { LEAST_VERTICES = 3 };
  return ROWS_A_SLIP * fields.repeats <= survey->rows && fields.distinct >= LEAST_VERTICES;
}

/* Whether a series has so many columns that they could be those of a square matrix. */
static gboolean is_square(const Survey *survey, guint64 series) {
  return (guint)__builtin_popcountll(series) >= MIN(survey->rows, UNLISTED_COLUMNS - 2);
}

guint64 series_of_choices(const Series *series, const Survey *survey, int source, guint *known) {
  guint64 choices = 0;
  *known = 0;
  for (int first = 0; first < UNLISTED_COLUMNS; first++) {
    guint64 columns = series->from[first];
    if (!columns || survey_column(survey, first)->fractional ||
        survey_column(survey, source)->fractional ||
        (survey_column(survey, first)->numeric && is_square(survey, columns)))
      continue;
    Fields fields = survey_series(survey, columns, source);
    /* A third will do, as not all who are named have answered. */
    if (3 * fields.known < fields.filled || !are_like_vertices(survey, fields)) continue;
    choices |= columns;
    *known += fields.known;
  }
  return choices;
}

const char *series_filler(const Survey *survey, guint64 choices, int source) {
  for (guint row = survey->first_row; row < survey->sample->rows->len; row++) {
    const char *before = "";
    for (guint64 rest = choices; rest; rest &= rest - 1) {
      const char *field = sample_field(survey->sample, row, __builtin_ctzll(rest));
      if (g_str_equal(field, before) &&
          !sample_is_gap(survey->sample, row, __builtin_ctzll(rest)) &&
          !g_hash_table_contains(survey_column(survey, source)->counts, field))
        return field;
      before = field;
    }
  }
  return NULL;
}

guint64 series_of_members(const Layout *layout, const Survey *survey) {
  enum { LEAST_COLUMNS = 3 }; /* two are the ends of an edge */
  Series all = series_find(layout);
  for (int first = 0; first < UNLISTED_COLUMNS; first++) {
    guint64 series = all.from[first];
    if (__builtin_popcountll(series) < LEAST_COLUMNS) continue;
    const Profile *own = survey_column(survey, first);
    if (own->fractional || (own->numeric && is_square(survey, series))) continue;
    /* V1, V2 and V3 are also R's titles for a source, a target and a weight. Words under titles
     * such as "author1" need no more evidence than that none repeats in a row. */
    const char *title = layout_title(layout, first);
    gboolean named = title_kind(title) >= WORD_ROLE || title_matches(title, "node|vertex");
    Fields fields = survey_series(survey, series, first);
    if (named && !own->numeric && fields.repeats == 0) return series;
    gboolean alike = (named || !own->numeric) && are_like_vertices(survey, fields);
    guint64 rest = series & (series - 1);
    for (int k = 1; alike && k < LEAST_COLUMNS; k++, rest &= rest - 1) {
      const Profile *other = survey_column(survey, __builtin_ctzll(rest));
      alike = other->numeric == own->numeric && profile_shared(own, other) > 0;
    }
    if (alike) return series;
  }
  return 0;
}
