/* What the columns of a sample hold: the evidence from which a table's meaning is decided. */
#pragma once

#include "sample.h"

/* The statistics of one column. Empty and missing fields are left out. */
typedef struct {
  GHashTable *counts;     /* of each value */
  guint filled, distinct; /* the number of values, and of different ones */
  guint runs;             /* of equal values, one after another */
  guint zeros;
  gboolean numeric;
  gboolean fractional; /* some number is not whole */
  gboolean ascending;  /* the numbers never fall */
  gboolean dates;      /* it is text, all of which is dates */
  gboolean clocks;     /* likewise times of day */
  gboolean timestamps; /* it is numbers, all of which are moments of recent decades */
  double least, largest;
} Profile;

typedef struct {
  const Sample *sample;
  guint first_row, rows;
  GHashTable *profiles; /* each is made when it is first asked for */
} Survey;

Survey survey_begin(const Sample *sample, guint first_row);
void survey_clear(Survey *survey);

const Profile *survey_column(const Survey *survey, int column);

/* The number of distinct values that two columns have in common. */
guint profile_shared(const Profile *a, const Profile *b);

/* That number over the larger count of distinct values. It is usually high for the ends of
 * edges. */
double profile_overlap(const Profile *a, const Profile *b);

/* Whether two columns hold the same sort of thing: about as many values of one type, of which some
 * are shared. In a sample of a large graph, whole numbers of one range are enough. */
gboolean profile_alike(const Profile *a, const Profile *b);

static inline gboolean profile_is_unique(const Profile *column) {
  return column->distinct == column->filled;
}

/* Whether a column's content shows it to hold times. */
static inline gboolean profile_has_times(const Profile *column) {
  return column->dates || column->clocks || column->timestamps;
}

/* The rows in which two columns are equal, and how many to expect were the columns independent. */
typedef struct {
  double observed, expected;
} Coincidences;

Coincidences survey_coincidences(const Survey *survey, int first, int second);

/* The number of distinct pairs of values in two columns. */
guint survey_pairs(const Survey *survey, int first, int second);

/* Whether the numbers or times in `end` are seldom before those in `start`. */
gboolean survey_is_ordered(const Survey *survey, int start, int end);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Survey, survey_clear)
