#include "row-notes.h"

#include "graph-private.h"
#include "units/graph-units.h"

#include <math.h>

static void part_name_clear(gpointer name) { g_free(((PartName *)name)->title); }

gboolean row_notes_init(RowNotes *notes, const Sample *sample, const Layout *layout,
                        const ReadOptions *options, GError **error) {
  const int *column = layout->column;
  *notes = (RowNotes){layout, &sample->dialect, .last_part = -1,
                      .by_period = options->every && column[ROLE_TIME] >= 0};
  if (options->keeps_rows && row_logger_is_needed(layout) &&
      !row_logger_begin(notes->logger = &notes->own_logger, layout, options, error))
    return FALSE;
  if (notes->by_period || (read_all_layers(options) && column[ROLE_LAYER] >= 0)) {
    notes->parts = g_array_new(FALSE, FALSE, sizeof(PartName));
    g_array_set_clear_func(notes->parts, part_name_clear);
    notes->tagged = TRUE;
  } else if (!layout->removals) {
    notes->tagged = column[ROLE_EVENT] >= 0;
    notes->timed = column[ROLE_TIME] >= 0 && options->unit;
    return !notes->tagged || vertex_index_init(&notes->events, FALSE, error);
  }
  if (layout->removals && (notes->parts || read_by_period(options)))
    return fail(error, PREDSUB_ERROR_USAGE,
                "the rows add and remove edges, so they cannot be cut into periods");
  return !notes->by_period || every_parse(&notes->every, layout, options, error);
}

void row_notes_clear(RowNotes *notes) {
  row_logger_clear(&notes->own_logger);
  free(notes->tags);
  free(notes->times);
  vertex_index_clear(&notes->events);
  g_clear_pointer(&notes->parts, g_array_unref);
  name_table_clear(&notes->part_keys);
}

static gboolean fail_time(Field time, gint64 line, GError **error) {
  return fail_at(error, line,
                 "the time %s is neither a number nor a date like the others; --times says how "
                 "dates are written, and --columns time=N chooses another column",
                 field_shown(time).text);
}

/* Sets `last_part` to the part of that name, which is added if it is new. */
static gboolean find_part(RowNotes *notes, Field key, double period, gint64 line, GError **error) {
  if ((notes->last_part = name_table_add(&notes->part_keys, key, line, error)) < 0) return FALSE;
  if ((guint)notes->last_part < notes->parts->len) return TRUE;
  g_array_append_vals(notes->parts, &(PartName){g_strndup(key.text, key.length), period}, 1);
  return notes->parts->len <= PS_MOST_GRAPHS ||
         fail_at(error, line, "there are more %s than the limit of %s; %s",
                 notes->by_period ? "periods" : "layers", grouped(PS_MOST_GRAPHS).text,
                 notes->by_period ? "give a longer --every, or a --window"
                                  : "if that column holds times, give --every");
}

static gboolean note_part(RowNotes *notes, RowFields fields, Time time, gint64 line,
                          GError **error) {
  if (!notes->by_period)
    return fields.layer.length > 0 ? find_part(notes, fields.layer, 0, line, error)
                                   : fail_at(error, line, "the row names no layer");
  double period = every_period(&notes->every, notes->layout, time);
  if (!isfinite(period)) return fail_time(fields.time, line, error);
  /* Most files are in the order of time, so a row is usually in the period of the row before. */
  const PartName *parts = (const PartName *)(gpointer)notes->parts->data;
  if (notes->last_part >= 0 && parts[notes->last_part].period == period) return TRUE;
  return find_part(notes, field_of(every_title(&notes->every, period).text), period, line, error);
}

static gboolean make_room(RowNotes *notes, GError **error) {
  if (notes->count < notes->capacity) return TRUE;
  notes->capacity = 2 * notes->capacity + 1024;
  return ((!notes->tagged || ps_resize(&notes->tags, notes->capacity, sizeof(int32_t)) == PS_OK) &&
          (!notes->timed || ps_resize(&notes->times, notes->capacity, sizeof(double)) == PS_OK)) ||
         fail_memory(error);
}

gboolean row_notes_add(RowNotes *notes, RowFields fields, gint64 line, GError **error) {
  if (!make_room(notes, error)) return FALSE;
  int64_t row = notes->count++;
  Time time = fields.known ? *fields.known
              : notes->layout->column[ROLE_TIME] >= 0
                  ? clock_read(notes->layout, notes->dialect, fields.time)
                  : (Time){NAN};
  if (notes->logger &&
      !row_logger_note(notes->logger, notes->layout, time, fields.event, fields.layer, line, error))
    return FALSE;
  if (notes->parts) {
    gboolean found = note_part(notes, fields, time, line, error);
    notes->tags[row] = notes->last_part;
    return found;
  }
  if (notes->tagged) {
    gboolean named = fields.event.length > 0;
    notes->tags[row] = named ? vertex_index_add(&notes->events, fields.event, line, error) : -1;
    if (named && notes->tags[row] < 0) return FALSE;
  }
  if (!notes->timed) return TRUE;
  notes->times[row] = clock_seconds(notes->layout, time);
  return isfinite(notes->times[row]) || notes->layout->spare_times ||
         fail_time(fields.time, line, error);
}

void row_notes_finish(RowNotes *notes, const ReadOptions *options) {
  int64_t missing = 0, first = 0;
  if (!notes->timed) return;
  while (first < notes->count && !isfinite(notes->times[first])) first++;
  for (int64_t row = 0; row < notes->count; row++) {
    if (isfinite(notes->times[row])) continue;
    missing++;
    if (first < notes->count) notes->times[row] = notes->times[row < first ? first : row - 1];
  }
  notes->timed = 2 * missing <= notes->count;
  if (missing > 0)
    read_notice(options, "%s no time that can be read, %s",
                counted(missing, "row has", "rows have").text,
                notes->timed ? "and took that of the row before in the check for bursts"
                             : "so there was no check for bursts");
}

gboolean row_notes_give_log(RowNotes *notes, GArray *chunks, PredsubGraph *graph,
                            const ReadOptions *options, GError **error) {
  for (guint k = 0; notes->logger && k < chunks->len; k++)
    if (!row_logger_add_edges(&g_array_index(chunks, PsEdges, k), notes->logger, error))
      return FALSE;
  return !notes->logger || row_logger_finish(notes->logger, options, &graph->log, error);
}
