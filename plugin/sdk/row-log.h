/* The rows of an edge list, in their order, with what a graph does not hold of them: their times,
 * events and layers. convert writes them, and a store replays them for --window and the like. */
#pragma once

#include "support/arrays.h"

/* The arrays of a log. Only LOG_ENDS is always there. */
typedef enum {
  LOG_ENDS,        /* two rows of the adjacency for each row of the list; they may be equal */
  LOG_WEIGHTS,     /* as given, before repeats were merged */
  LOG_TIMES,       /* the column's own numbers, or for dates their seconds; NaN if unreadable */
  LOG_EVENTS,      /* an index of LOG_EVENT_NAMES, or -1 */
  LOG_LAYERS,      /* an index of LOG_LAYER_NAMES */
  LOG_EVENT_NAMES, /* text */
  LOG_LAYER_NAMES, /* text */
  LOG_CLOCK,       /* with LOG_TIMES: the doubles below */
  LOG_ARRAYS
} LogArray;

static inline PredsubArrayType log_type(LogArray array) {
  return array == LOG_EVENT_NAMES || array == LOG_LAYER_NAMES              ? PREDSUB_ARRAY_TEXT
         : array == LOG_ENDS || array == LOG_EVENTS || array == LOG_LAYERS ? PREDSUB_ARRAY_INT32
                                                                           : PREDSUB_ARRAY_FLOAT64;
}

/* The fields of a Layout that say how to take the times. */
enum { CLOCK_FORM, CLOCK_USUAL, CLOCK_FIRST, CLOCK_FIELDS };

typedef struct {
  PredsubArray *arrays[LOG_ARRAYS];
  /* The rows are `event vertex`. The first end is then an index of LOG_EVENT_NAMES, and the second
   * is the number of those plus a row of the adjacency. */
  gboolean members;
} RowLog;

/* The numbers of an array, or NULL if the log lacks it. */
static inline const void *log_data(const RowLog *log, LogArray array) {
  return log->arrays[array] ? array_data(log->arrays[array]) : NULL;
}

static inline gint64 log_count(const RowLog *log, LogArray array) {
  return log->arrays[array] ? predsub_array_get_rows(log->arrays[array]) : 0;
}

static inline void row_log_clear(RowLog *log) {
  for (int k = 0; k < LOG_ARRAYS; k++) g_clear_pointer(&log->arrays[k], predsub_array_unref);
  log->members = FALSE;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RowLog, row_log_clear)
