#include "series.h"

#include "titles.h"

/* The columns from `first` on whose titles are in one series with its own. */
static guint64 series_from(const Layout *layout, const Survey *survey, int first) {
  g_autofree char *stem = title_series(layout_title(layout, first));
  guint64 series = 0;
  int columns = MAX(survey->sample->widest, (int)g_strv_length(layout->header) + layout->shift);
  for (int column = first; column < MIN(columns, UNLISTED_COLUMNS); column++) {
    g_autofree char *own = title_series(layout_title(layout, column));
    if (g_str_equal(own, stem) && *layout_title(layout, column)) series |= (guint64)1 << column;
  }
  return series;
}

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
  for (guint row = survey->first_row; row < survey->sample->rows->len; row++) {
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
  enum { ROWS_A_SLIP = 10, LEAST_VERTICES = 3 };
  return ROWS_A_SLIP * fields.repeats <= survey->rows && fields.distinct >= LEAST_VERTICES;
}

guint64 series_of_choices(const Layout *layout, const Survey *survey, int source, guint *known) {
  guint64 choices = 0, passed = 0;
  *known = 0;
  for (int first = source + 1; first < MIN(survey->sample->widest, UNLISTED_COLUMNS); first++) {
    if (passed >> first & 1) continue;
    guint64 series = series_from(layout, survey, first);
    passed |= series;
    if (__builtin_popcountll(series) < 2) continue;
    Fields fields = survey_series(survey, series, source);
    /* A third will do, as not all who are named have answered. */
    if (3 * fields.known < fields.filled || !are_like_vertices(survey, fields)) continue;
    choices |= series;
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
  for (int first = 0; first < MIN(survey->sample->widest, UNLISTED_COLUMNS); first++) {
    guint64 series = series_from(layout, survey, first);
    if (__builtin_popcountll(series) < LEAST_COLUMNS) continue;
    const Profile *own = survey_column(survey, first);
    /* V1, V2 and V3 are also R's titles for a source, a target and a weight. */
    const char *title = layout_title(layout, first);
    gboolean alike =
        (!own->numeric || title_kind(title) >= WORD_ROLE || title_matches(title, "node|vertex")) &&
        are_like_vertices(survey, survey_series(survey, series, first));
    guint64 rest = series & (series - 1);
    for (int k = 1; alike && k < LEAST_COLUMNS; k++, rest &= rest - 1) {
      const Profile *other = survey_column(survey, __builtin_ctzll(rest));
      alike = other->numeric == own->numeric && profile_shared(own, other) > 0;
    }
    if (alike) return series;
  }
  return 0;
}
