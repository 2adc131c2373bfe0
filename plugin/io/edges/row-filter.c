#include "row-filter.h"

#include "clock.h"
#include "number.h"

#include <math.h>

/* Whether a spreadsheet would read a number as a day from 1927 to 2119. */
static gboolean is_like_serial(double number) { return number >= 10000 && number <= 80000; }

/* The bound for a number in --window. If the times are numbers too, it is compared with them as it
 * is. The exception is a date in another form than theirs, such as 2024 beside Unix times. If the
 * times are dates, the number becomes a moment; one that is no likely date is taken for a
 * spreadsheet's day or a Unix time. */
static Time bound_of_number(double number, const Layout *layout) {
  TimeForm own = time_form_of(number);
  if (isnan(layout->usual_time))
    return (Time){time_from_number(number, is_like_serial(number) ? TIMES_SERIAL : own), TRUE};
  /* Frames and counts can look like years, so beside those only a full date is taken for one. */
  gboolean other_form =
      layout->times == TIMES_YEARS
          ? own == TIMES_YYYYMMDD
          : own != TIMES_AUTO && layout->times != TIMES_AUTO && own != layout->times;
  return other_form ? (Time){time_from_number(number, own), TRUE} : (Time){number, FALSE};
}

/* Parses one side of FROM..TO. An empty side gets the value `unbounded`. */
static gboolean parse_bound(Field text, double unbounded, const RowFilter *filter, Time *bound) {
  double number = unbounded;
  if (filter->layout->times == TIMES_OF_DAY) {
    *bound = (Time){text.length == 0 ? unbounded : time_of_day_parse(text), FALSE};
    return !isnan(bound->value);
  }
  *bound = text.length == 0 ? (Time){unbounded, FALSE}
           : number_parse(text, &(Dialect){.decimal = '.'}, &number)
               ? bound_of_number(number, filter->layout)
               : (Time){date_parse(text, filter->options->times), TRUE};
  if (isnan(bound->value)) bound->value = date_parse(text, filter->layout->times);
  return !isnan(bound->value);
}

/* Whether the times are such numbers, and of unknown form. */
static gboolean may_be_serials(const Layout *layout) {
  return layout->times == TIMES_AUTO && is_like_serial(layout->usual_time);
}

#define SERIAL_ADVICE "give --times serial if they are a spreadsheet's dates"

/* Refuses a window of dates on times of unknown form. Such times would be compared as seconds since
 * 1970, which is allowed only for dates within about three years of it. */
static gboolean check_form(const RowFilter *filter, GError **error) {
  const double year_1973 = 1e8;
  double usual = filter->layout->usual_time;
  gboolean late = (filter->from.dated && fabs(filter->from.value) > year_1973) ||
                  (filter->to.dated && fabs(filter->to.value) > year_1973);
  if (isnan(usual) || filter->layout->times != TIMES_AUTO || !late) return TRUE;
  return fail(error, PREDSUB_ERROR_DATA,
              "--window has a date, and the times are numbers such as %s; %s, or give the window "
              "as numbers",
              rounded(usual, 15).text,
              may_be_serials(filter->layout) ? SERIAL_ADVICE : "say what they count with --times");
}

gboolean row_filter_init(RowFilter *filter, const Layout *layout, const ReadOptions *options,
                         GError **error) {
  *filter = (RowFilter){options, layout};
  const char *window = options->window, *dots = window ? strstr(window, "..") : NULL;
  if (!window) return TRUE;
  if (!dots ||
      !parse_bound((Field){window, (gsize)(dots - window)}, -INFINITY, filter, &filter->from) ||
      !parse_bound(field_of(dots + 2), INFINITY, filter, &filter->to))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--window takes FROM..TO, as %s, either of which may be left out; not %s",
                layout->times == TIMES_OF_DAY
                    ? "times of day such as 09:30 where the rows have those"
                    : "numbers or dates such as 2011-03-25",
                quoted(window, -1).text);
  options->reading->tally.dated =
      filter->from.dated || filter->to.dated || isnan(layout->usual_time);
  options->reading->tally.of_day = layout->times == TIMES_OF_DAY;
  return check_form(filter, error);
}

void row_filter_clear(RowFilter *filter) { name_table_clear(&filter->layers); }

static void extend(TimeRange *range, double time) {
  *range = (TimeRange){fmin(range->earliest, time), fmax(range->latest, time)};
}

/* Where a time lies in relation to the window. */
typedef struct {
  double shown; /* in the tally's terms; NaN if it cannot be compared */
  gboolean early, late;
} Place;

static Place place_of(const RowFilter *filter, Time time) {
  gboolean dated = filter->options->reading->tally.dated;
  double number = time.value, moment = time.dated ? time.value : 0;
  if (!time.dated && dated)
    moment = time_from_number(number, isnan(filter->layout->usual_time) ? time_form_of(number)
                                                                        : filter->layout->times);
  return (Place){isnan(moment) || dated ? moment : number,
                 (filter->from.dated ? moment : number) < filter->from.value,
                 (filter->to.dated ? moment : number) >= filter->to.value};
}

static void tally_time(const RowFilter *filter, Place place, gboolean kept) {
  RowTally *tally = &filter->options->reading->tally;
  extend(&tally->all_times, place.shown);
  if (kept) extend(&tally->kept_times, place.shown);
}

gboolean row_filter_time(RowFilter *filter, Time time, gboolean *keep) {
  Place place = place_of(filter, time);
  *keep = !place.early && !place.late;
  tally_time(filter, place, *keep);
  return !isnan(place.shown);
}

/* Whether a field leaves a spell open on its side. */
static gboolean is_open(Field time) {
  return time.length == 0 || field_is_among(time, MISSING_WORDS) ||
         field_is_word(time, "present") || field_is_word(time, "ongoing") ||
         field_is_word(time, "inf") || field_is_word(time, "-inf");
}

/* A spell is kept if any of it lies in the window. */
static gboolean in_window(RowFilter *filter, const Field times[2], const Dialect *dialect,
                          gint64 line, gboolean *keep, GError **error) {
  gboolean spell = filter->layout->beside[TIME_END] >= 0;
  Place places[2] = {{NAN}, {NAN}};
  for (int k = 0; k <= spell; k++) {
    if (spell && is_open(times[k])) continue;
    places[k] = place_of(filter, clock_read(filter->layout, dialect, times[k]));
    if (isnan(places[k].shown))
      return fail_at(error, line,
                     "the time %s is neither a number nor a date like the others, such as "
                     "2011-03-25; --times says how dates are written, and --columns time=N chooses "
                     "another column",
                     field_shown(times[k]).text);
  }
  *keep = !places[0].late && !places[spell].early;
  for (int k = 0; k <= spell; k++) tally_time(filter, places[k], *keep);
  return TRUE;
}

gboolean row_filter_apply(RowFilter *filter, Field layer, const Field times[2],
                          const Dialect *dialect, gint64 line, gboolean *keep, GError **error) {
  const ReadOptions *options = filter->options;
  RowTally *tally = &options->reading->tally;
  *keep = !options->layer || field_is_word(layer, options->layer);
  /* Other layers are noted only for fail_layer. One more is noted than it lists, so that it can
   * say when there are more. */
  if (!*keep && tally->kept == 0 && filter->layers.list.count <= CHOICES_IN_ERROR &&
      name_table_add(&filter->layers, layer, line, error) < 0)
    return FALSE;
  if (*keep && options->window && !in_window(filter, times, dialect, line, keep, error))
    return FALSE;
  tally->rows++;
  tally->kept += *keep;
  return TRUE;
}

static gboolean fail_layer(const RowFilter *filter, GError **error) {
  int64_t noted = filter->layers.list.count;
  g_autoptr(GString) layers = g_string_new(NULL);
  for (int64_t k = 0; k < MIN(noted, CHOICES_IN_ERROR); k++)
    g_string_append_printf(layers, " %s", quoted(name_table_text(&filter->layers, k), -1).text);
  return fail(error, PREDSUB_ERROR_DATA, "no edge lies in --layer %s; the layers include%s%s",
              quoted(filter->options->layer, -1).text, layers->str,
              noted > CHOICES_IN_ERROR ? " and more" : "");
}

gboolean row_filter_finish(const RowFilter *filter, GError **error) {
  const RowTally *tally = &filter->options->reading->tally;
  TimeRange times = tally->all_times;
  if (tally->kept > 0 || tally->rows == 0) return TRUE;
  if (times.earliest <= times.latest)
    return fail(error, PREDSUB_ERROR_DATA,
                "no edge lies in --window %s; the times run from %s to %s%s",
                filter->options->window, tally_time_shown(tally, times.earliest).text,
                tally_time_shown(tally, times.latest).text,
                may_be_serials(filter->layout) ? "; " SERIAL_ADVICE : "");
  return fail_layer(filter, error);
}
