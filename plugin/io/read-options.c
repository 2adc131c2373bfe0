#include "read-options.h"

#include "notice.h"
#include "stack.h"

#include <math.h>

const char *const ROLE_NAMES[ROLES] = {
    [ROLE_SOURCE] = "source", [ROLE_TARGET] = "target", [ROLE_WEIGHT] = "weight",
    [ROLE_TIME] = "time",     [ROLE_LAYER] = "layer",   [ROLE_EVENT] = "event"};
G_STATIC_ASSERT(ROLES == 6); /* a new role needs a name above */

static const char DECIMAL_MARKS[] = {
    [DECIMAL_AUTO] = '\0', [DECIMAL_POINT] = '.', [DECIMAL_COMMA] = ','};
G_STATIC_ASSERT(G_N_ELEMENTS(DECIMAL_MARKS) == DECIMAL_CHOICES);

ReadOptions read_options_of(PredsubOperation *reader) {
  ReadOptions options = {reader, context_of(reader),
                         .notices = g_ptr_array_new_with_free_func(g_free),
                         .reading = reading_new(), .phase = "reading"};
  g_autofree char *missing = NULL;
  DecimalChoice decimal = DECIMAL_AUTO;
  g_object_get(reader, "weighted", &options.weighted, "directed", &options.directed, "encoding",
               &options.encoding, "separator", &options.separator, "comments", &options.comments,
               "columns", &options.columns, "layer", &options.layer, "window", &options.window,
               "decimal", &decimal, "header", &options.header, "skip", &options.skip, "format",
               &options.format, "bipartite", &options.bipartite, "numeric-names",
               &options.numeric_names, "names", &options.names, "member", &options.member, "sheet",
               &options.sheet, "times", &options.times, "missing", &missing, "unit", &options.unit,
               "every", &options.every, "split", &options.split, NULL);
  if (missing) options.missing = g_strsplit(strcmp(missing, "none") == 0 ? "" : missing, ",", -1);
  g_object_get(reader, "stack-axis", &options.stack_axis, NULL);
  options.decimal = DECIMAL_MARKS[decimal];
  if (!options.comments) options.comments = g_strdup("");
  return options;
}

void read_options_clear(ReadOptions *options) {
  g_ptr_array_unref(options->notices);
  g_free(options->encoding);
  g_free(options->separator);
  g_free(options->comments);
  g_free(options->columns);
  g_free(options->layer);
  g_free(options->window);
  g_free(options->names);
  g_free(options->member);
  g_free(options->sheet);
  g_free(options->unit);
  g_free(options->every);
  g_strfreev(options->missing);
  reading_free(options->reading);
}

void read_notice(const ReadOptions *options, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_ptr_array_add(options->notices, notice_new(format, arguments));
  va_end(arguments);
}

void note_remarks(const ReadOptions *options) {
  gint64 remarks = options->reading->tally.remarks;
  if (remarks > 0)
    read_notice(options, "ignored %s beside or below the table",
                counted(remarks, "remark", "remarks").text);
}

gboolean read_go_on(const ReadOptions *options, GError **error) {
  return check_status(ps_progress(&options->context, NULL, -1), error);
}

Short tally_time_shown(const RowTally *tally, double time) {
  return tally->of_day  ? time_of_day_shown(time)
         : tally->dated ? time_shown(time)
                        : rounded(time, 15);
}

Reading *reading_new(void) {
  Reading *reading = g_new0(Reading, 1);
  reading->tally.all_times = reading->tally.kept_times = (TimeRange){INFINITY, -INFINITY};
  reading->offers = g_array_new(FALSE, FALSE, sizeof(Offer));
  return reading;
}

void reading_free(Reading *reading) {
  g_array_unref(reading->offers);
  g_free(reading->member);
  g_free(reading->sheet);
  g_free(reading->layer);
  g_free(reading->names);
  g_free(reading->time_manner);
  g_clear_pointer(&reading->layers, g_ptr_array_unref);
  g_clear_pointer(&reading->stack, stack_free);
  for (int role = 0; role < ROLES; role++) {
    g_free(reading->column_title[role]);
    g_free(reading->attribute[role]);
  }
  g_free(reading);
}

void reading_set(char **place, const char *text) {
  char *copy = text ? g_utf8_make_valid(text, -1) : NULL; /* `text` may be the old string */
  g_free(*place);
  *place = copy;
}
