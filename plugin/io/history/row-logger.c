#include "row-logger.h"

#include <math.h>

gboolean row_logger_is_needed(const Layout *layout) {
  const int *column = layout->column;
  return !layout->removals && (column[ROLE_TIME] >= 0 || column[ROLE_EVENT] >= 0 ||
                               column[ROLE_LAYER] >= 0 || layout_is_of_events(layout));
}

gboolean row_logger_begin(RowLogger *logger, const Layout *layout, const ReadOptions *options,
                          GError **error) {
  const gboolean has[] = {[LOG_ENDS] = TRUE,
                          [LOG_WEIGHTS] = options->weighted,
                          [LOG_TIMES] = layout->column[ROLE_TIME] >= 0,
                          [LOG_EVENTS] = layout->column[ROLE_EVENT] >= 0,
                          [LOG_LAYERS] = layout->column[ROLE_LAYER] >= 0 && !options->layer};
  double *clock = logger->clock;
  if (!logger->has[LOG_ENDS]) {
    memcpy(logger->has, has, sizeof has);
    clock[CLOCK_FORM] = layout->times;
    clock[CLOCK_USUAL] = layout->usual_time;
    clock[CLOCK_FIRST] = layout->first_time;
  }
  clock[CLOCK_FIRST] = fmin(clock[CLOCK_FIRST], layout->first_time);
  gboolean same_clock = isnan(clock[CLOCK_USUAL])
                            ? isnan(layout->usual_time)
                            : !isnan(layout->usual_time) && clock[CLOCK_FORM] == layout->times;
  return (same_clock && memcmp(logger->has, has, sizeof has) == 0) ||
         fail(error, PREDSUB_ERROR_DATA,
              "its times, events or layers are not given as in the first file; --columns and "
              "--times say how all the files give them");
}

void row_logger_clear(RowLogger *logger) {
  for (gsize k = 0; k < G_N_ELEMENTS(logger->tapes); k++) tape_clear(&logger->tapes[k]);
  name_table_clear(&logger->events);
  name_table_clear(&logger->layers);
}

static gboolean note_name(Tape *tape, NameTable *names, Field name, gint64 line, GError **error) {
  int32_t number = name.length > 0 ? name_table_add(names, name, line, error) : -1;
  return (number >= 0 || name.length == 0) && tape_add(tape, &number, sizeof number, error);
}

/* A column of dates is kept as moments, and one of numbers as those numbers. */
static double logged_time(const Layout *layout, Time time) {
  if (isnan(layout->usual_time)) return clock_seconds(layout, time);
  return isfinite(time.value) && (!time.dated || layout->times == TIMES_SECONDS) ? time.value : NAN;
}

gboolean row_logger_note(RowLogger *logger, const Layout *layout, Time time, Field event,
                         Field layer, gint64 line, GError **error) {
  Tape *tapes = logger->tapes;
  double value = logger->has[LOG_TIMES] ? logged_time(layout, time) : 0;
  logger->untimed += isnan(value) != 0;
  if (logger->has[LOG_LAYERS] && layer.length == 0)
    return fail_at(error, line, "the row names no layer");
  return (!logger->has[LOG_TIMES] || tape_add(&tapes[LOG_TIMES], &value, sizeof value, error)) &&
         (!logger->has[LOG_EVENTS] ||
          note_name(&tapes[LOG_EVENTS], &logger->events, event, line, error)) &&
         (!logger->has[LOG_LAYERS] ||
          note_name(&tapes[LOG_LAYERS], &logger->layers, layer, line, error));
}

gboolean row_logger_add_edges(PsEdges *batch, gpointer data, GError **error) {
  RowLogger *logger = data;
  gsize count = (gsize)batch->count;
  logger->rows += batch->count;
  return tape_add(&logger->tapes[LOG_ENDS], batch->ends, count * 2 * sizeof(int32_t), error) &&
         (!logger->has[LOG_WEIGHTS] ||
          tape_add(&logger->tapes[LOG_WEIGHTS], batch->weights, count * sizeof(double), error));
}

static gboolean finish_names(const NameTable *names, PredsubArray **array, GError **error) {
  g_auto(TextList) list = {0};
  for (int64_t k = 0; k < names->list.count; k++)
    if (!text_list_add(&list, name_table_text(names, k), -1, error)) return FALSE;
  return (*array = text_list_finish(&list, "name", error)) != NULL;
}

gboolean row_logger_finish(RowLogger *logger, const ReadOptions *options, RowLog *log,
                           GError **error) {
  for (LogArray k = 0; k <= LOG_LAYERS; k++) {
    if (!logger->has[k]) continue;
    g_autoptr(GBytes) bytes = tape_finish(&logger->tapes[k], error);
    if (!bytes || !(log->arrays[k] = predsub_array_new("rows", log_type(k), logger->rows,
                                                       k == LOG_ENDS ? 2 : 0, bytes, error)))
      return FALSE;
  }
  if (logger->untimed > 0)
    read_notice(options, "%s no time that can be read, and got none",
                counted(logger->untimed, "row has", "rows have").text);
  g_autoptr(GBytes) clock = g_bytes_new(logger->clock, sizeof logger->clock);
  if (logger->has[LOG_TIMES])
    log->arrays[LOG_CLOCK] =
        predsub_array_new("clock", PREDSUB_ARRAY_FLOAT64, CLOCK_FIELDS, 0, clock, NULL);
  return (!logger->has[LOG_EVENTS] ||
          finish_names(&logger->events, &log->arrays[LOG_EVENT_NAMES], error)) &&
         (!logger->has[LOG_LAYERS] ||
          finish_names(&logger->layers, &log->arrays[LOG_LAYER_NAMES], error));
}
