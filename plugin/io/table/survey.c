#include "survey.h"

#include "number.h"

#include <math.h>

static void free_profile(gpointer data) {
  g_hash_table_unref(((Profile *)data)->counts);
  g_free(data);
}

Survey survey_begin(const Sample *sample, guint first_row) {
  return (Survey){sample, first_row, sample->rows->len - MIN(first_row, sample->rows->len),
                  g_hash_table_new_full(NULL, NULL, NULL, free_profile)};
}

void survey_clear(Survey *survey) { g_clear_pointer(&survey->profiles, g_hash_table_unref); }

/* Whether a number is a date as YYYYMMDD, or a Unix time in some unit from about 1985 to 2039.
 * Large ids and amounts seldom all fall in so narrow a range. */
static gboolean is_timestamp(double number) {
  const double first = 4.7e8, last = 2.2e9;
  TimeForm form = time_form_of(number);
  double moment = time_from_number(number, form);
  return form == TIMES_YYYYMMDD ||
         (form != TIMES_AUTO && form != TIMES_YEARS && moment >= first && moment <= last);
}

static void add_value(Profile *profile, const char *value, const char *before) {
  guint count = GPOINTER_TO_UINT(g_hash_table_lookup(profile->counts, value));
  g_hash_table_insert(profile->counts, (gpointer)value, GUINT_TO_POINTER(count + 1));
  profile->filled++;
  profile->distinct += count == 0;
  profile->runs += g_strcmp0(value, before) != 0;
  profile->dates = profile->dates && (count > 0 || is_date(value));
  profile->clocks = profile->clocks && (count > 0 || !isnan(time_of_day_parse(field_of(value))));
  profile->numeric = profile->numeric && number_like(value);
  if (!profile->numeric) return;
  Dialect marks = {0};
  double number = 0;
  number_learn_marks(value, &marks);
  if (!marks.decimal) marks.decimal = strchr(value, ',') ? ',' : '.';
  number_parse(field_of(value), &marks, &number);
  profile->zeros += number == 0;
  profile->fractional |= number != floor(number);
  profile->ascending &= number >= profile->largest;
  profile->timestamps = profile->timestamps && is_timestamp(number);
  profile->least = fmin(profile->least, number);
  profile->largest = fmax(profile->largest, number);
}

const Profile *survey_column(const Survey *survey, int column) {
  Profile *profile = g_hash_table_lookup(survey->profiles, GINT_TO_POINTER(column));
  if (profile) return profile;
  profile = g_new(Profile, 1);
  *profile = (Profile){g_hash_table_new(g_str_hash, g_str_equal),
                       .numeric = TRUE,
                       .ascending = TRUE,
                       .dates = TRUE,
                       .clocks = TRUE,
                       .timestamps = TRUE,
                       .least = INFINITY,
                       .largest = -INFINITY};
  g_hash_table_insert(survey->profiles, GINT_TO_POINTER(column), profile);
  const char *before = NULL;
  for (guint row = survey->first_row; row < survey->sample->rows->len; row++) {
    if (sample_is_gap(survey->sample, row, column)) continue;
    add_value(profile, sample_field(survey->sample, row, column), before);
    before = sample_field(survey->sample, row, column);
  }
  profile->dates &= profile->filled > 0;
  profile->clocks &= profile->filled > 0;
  profile->numeric &= profile->filled > 0;
  profile->fractional &= profile->numeric;
  profile->ascending &= profile->numeric;
  profile->timestamps &= profile->numeric;
  return profile;
}

/* The values in common, and the sum over them of the product of their counts. */
static guint count_shared(const Profile *a, const Profile *b, double *products) {
  guint shared = 0;
  GHashTableIter values;
  g_hash_table_iter_init(&values, a->counts);
  for (gpointer value = NULL, count = NULL; g_hash_table_iter_next(&values, &value, &count);) {
    guint other = GPOINTER_TO_UINT(g_hash_table_lookup(b->counts, value));
    shared += other > 0;
    *products += (double)GPOINTER_TO_UINT(count) * other;
  }
  return shared;
}

guint profile_shared(const Profile *a, const Profile *b) {
  return a->distinct < b->distinct ? count_shared(a, b, &(double){0})
                                   : count_shared(b, a, &(double){0});
}

double profile_overlap(const Profile *a, const Profile *b) {
  return profile_shared(a, b) / (double)MAX(1, MAX(a->distinct, b->distinct));
}

gboolean profile_alike(const Profile *a, const Profile *b) {
  enum {
    MOST_RATIO = 4, /* of distinct values; a sorted list shows fewer sources than targets */
    /* low, as a sample of a large graph seldom has a vertex at both ends */
    LEAST_PERCENT_SHARED = 5,
    MANY = 1000, /* so many numbers of like range count as alike, even if none is shared */
  };
  guint fewer = MIN(a->distinct, b->distinct);
  if (a->numeric != b->numeric || a->fractional || b->fractional || fewer == 0 ||
      MOST_RATIO * fewer < MAX(a->distinct, b->distinct))
    return FALSE;
  return 100 * profile_shared(a, b) >= LEAST_PERCENT_SHARED * fewer ||
         (a->numeric && fewer >= MANY && 2 * a->largest >= b->largest &&
          2 * b->largest >= a->largest);
}

Coincidences survey_coincidences(const Survey *survey, int first, int second) {
  Coincidences found = {0};
  count_shared(survey_column(survey, first), survey_column(survey, second), &found.expected);
  found.expected /= MAX(survey->rows, 1);
  for (guint row = survey->first_row; row < survey->sample->rows->len; row++)
    found.observed += strcmp(sample_field(survey->sample, row, first),
                             sample_field(survey->sample, row, second)) == 0;
  return found;
}

guint survey_pairs(const Survey *survey, int first, int second) {
  g_autoptr(GHashTable) pairs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint row = survey->first_row; row < survey->sample->rows->len; row++)
    g_hash_table_add(pairs, g_strconcat(sample_field(survey->sample, row, first), "\n",
                                        sample_field(survey->sample, row, second), NULL));
  return g_hash_table_size(pairs);
}

/* A field's time as a number that only serves to order it. NaN if it is none. */
static double rough_time(const Sample *sample, guint row, int column, TimeForm form) {
  Field field = field_of(sample_field(sample, row, column));
  double time = 0;
  if (number_parse(field, &sample->dialect, &time)) return time;
  time = date_parse(field, form);
  return isnan(time) ? time_of_day_parse(field) : time;
}

gboolean survey_is_ordered(const Survey *survey, int start, int end) {
  enum { ROWS_A_FAULT = 20 };
  for (TimeForm form = TIMES_DAY_FIRST; form <= TIMES_MONTH_FIRST; form++) {
    guint later = 0, earlier = 0;
    for (guint row = survey->first_row; row < survey->sample->rows->len; row++) {
      double length =
          rough_time(survey->sample, row, end, form) - rough_time(survey->sample, row, start, form);
      later += length >= 0;
      earlier += length < 0;
    }
    if (later > 0 && ROWS_A_FAULT * earlier <= later) return TRUE;
  }
  return FALSE;
}
