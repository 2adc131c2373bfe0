#include "summary.h"

#include "format.h"
#include "graph-private.h"

#include <math.h>

/* The summary in both its forms: a dictionary of values, and a sentence that says the same. */
typedef struct {
  GVariantDict values;
  GString *text;
  int clauses;
} Summary;

static void begin_clause(Summary *summary) {
  g_string_append(summary->text, summary->clauses++ == 0 ? ": " : "; ");
}

static void add_part(Summary *summary, const char *key, const char *value) {
  if (!value) return;
  g_variant_dict_insert(&summary->values, key, "s", value);
  g_string_append_printf(summary->text, ", %s %s,", key, quoted(value, -1).text);
}

static void add_columns(Summary *summary, const Reading *reading) {
  if (reading->column[ROLE_SOURCE] == 0) return;
  PredsubFormat format = reading->format->id;
  gboolean baskets = format == PREDSUB_FORMAT_BASKETS;
  GVariantBuilder columns;
  g_variant_builder_init(&columns, G_VARIANT_TYPE("a{si}"));
  begin_clause(summary);
  for (int role = 0; role < ROLES; role++) {
    if (reading->column[role] == 0 || (baskets && role == ROLE_SOURCE)) continue;
    const char *name = (format != PREDSUB_FORMAT_MEMBERS && !baskets) || role > ROLE_TARGET
                           ? ROLE_NAMES[role]
                       : role == ROLE_SOURCE ? "event"
                                             : "vertex";
    g_variant_builder_add(&columns, "{si}", name, reading->column[role]);
    g_string_append_printf(summary->text, "%s%s in column %d", role > baskets ? ", " : "", name,
                           reading->column[role]);
    if (reading->column_title[role] && *reading->column_title[role])
      g_string_append_printf(summary->text, " (%s)", quoted(reading->column_title[role], -1).text);
    if (role == ROLE_TARGET &&
        (format == PREDSUB_FORMAT_ADJLIST || format == PREDSUB_FORMAT_SIF || baskets))
      g_string_append(summary->text, " and after");
    if (role == ROLE_TIME && reading->time_manner)
      g_string_append(summary->text, reading->time_manner);
  }
  g_variant_dict_insert_value(&summary->values, "columns", g_variant_builder_end(&columns));
}

static void add_attributes(Summary *summary, const Reading *reading) {
  for (int role = 0; role < ROLES; role++) {
    if (!reading->attribute[role]) continue;
    g_autofree char *key = g_strconcat(ROLE_NAMES[role], "_attribute", NULL);
    g_variant_dict_insert(&summary->values, key, "s", reading->attribute[role]);
    begin_clause(summary);
    g_string_append_printf(summary->text, "%ss from %s", ROLE_NAMES[role],
                           quoted(reading->attribute[role], -1).text);
  }
}

static void add_range(Summary *summary, const char *key, const char *words, TimeRange range,
                      const RowTally *tally) {
  if (range.earliest > range.latest) return;
  Short first = tally_time_shown(tally, range.earliest),
        last = tally_time_shown(tally, range.latest);
  g_variant_dict_insert_value(&summary->values, key,
                              g_variant_new_strv((const char *[]){first.text, last.text}, 2));
  g_string_append_printf(summary->text, "%s from %s to %s", words, first.text, last.text);
}

static void add_rows(Summary *summary, const ReadOptions *options) {
  const RowTally *tally = &options->reading->tally;
  gboolean has_rows = options->reading->column[ROLE_SOURCE] > 0 || options->reading->format->open ||
                      tally->rows > 0;
  if (!has_rows || !(options->window || options->layer)) return;
  g_variant_dict_insert(&summary->values, "rows", "x", tally->rows);
  g_variant_dict_insert(&summary->values, "rows_kept", "x", tally->kept);
  begin_clause(summary);
  g_string_append_printf(summary->text, "kept %s of %s", grouped(tally->kept).text,
                         counted(tally->rows, "row", "rows").text);
  add_range(summary, "times_kept", ", with times", tally->kept_times, tally);
  add_range(summary, "times", "; all times run", tally->all_times, tally);
}

void summarise_reading(PredsubGraph *graph, const char *path, const ReadOptions *options) {
  const Reading *reading = options->reading;
  g_autoptr(GString) text = g_string_new("Read ");
  /* The folder is left out, as the summary goes into results, which may be shared. */
  g_autofree char *file = !path                    ? NULL
                          : strcmp(path, "-") == 0 ? g_strdup("standard input")
                                                   : g_filename_display_basename(path);
  Summary summary = {.text = text};
  g_variant_dict_init(&summary.values, NULL);
  g_string_append(text, file ? file : "the data");
  if (file) g_variant_dict_insert(&summary.values, "file", "s", file);
  add_part(&summary, "member", reading->member);
  add_part(&summary, "sheet", reading->sheet);
  add_part(&summary, "layer", reading->layer);
  g_string_replace(text, ",, ", ", ", 0); /* each part has a comma on both sides */
  /* A converted table is reported with both formats, as in "an edge list in a workbook". After any
   * other conversion the inner format is an internal detail, so only the outer is named. */
  const Format *outer = reading->outer,
               *format = outer && reading->format->parse ? outer : reading->format;
  gsize manner = text->len;
  g_string_append_printf(text, " as %s", format->title);
  if (format->id != PREDSUB_FORMAT_AUTO)
    g_variant_dict_insert(&summary.values, "format", "s", format_word(format));
  if (outer && outer != format) {
    g_string_append_printf(text, " in %s", outer->title);
    g_variant_dict_insert(&summary.values, "container", "s", format_word(outer));
  }
  if (reading->kind) {
    begin_clause(&summary);
    g_string_append(text, reading->kind);
  }
  add_columns(&summary, reading);
  add_attributes(&summary, reading);
  add_rows(&summary, options);
  if (reading->events > 0) {
    g_variant_dict_insert(&summary.values, "events", "x", reading->events);
    begin_clause(&summary);
    g_string_append(text, counted(reading->events, "event", "events").text);
  }
  if (reading->names) {
    g_variant_dict_insert(&summary.values, "names", "s", reading->names);
    begin_clause(&summary);
    g_string_append_printf(text, "names from %s", quoted(reading->names, -1).text);
  }
  if (options->names || reading->names_chosen)
    g_variant_dict_insert(&summary.values, "names_given", "b", TRUE);
  if (reading->row_names) g_variant_dict_insert(&summary.values, "row_names", "b", TRUE);
  char *const *titles = reading->column_title;
  if (options->bipartite && titles[ROLE_SOURCE] && *titles[ROLE_SOURCE] && titles[ROLE_TARGET] &&
      reading->format->id != PREDSUB_FORMAT_BASKETS)
    g_variant_dict_insert_value(&summary.values, "side_titles",
                                g_variant_new_strv((const char *const *)titles, 2));
  if (options->numeric_names) g_variant_dict_insert(&summary.values, "numeric_names", "b", TRUE);
  if (reading->by_row) g_variant_dict_insert(&summary.values, "by_row", "b", TRUE);
  if (reading->weights_ignored)
    g_variant_dict_insert(&summary.values, "weights_ignored", "b", TRUE);
  g_variant_dict_insert(&summary.values, "text", "s", g_string_append_c(text, '.')->str);
  graph->reading = g_variant_ref_sink(g_variant_dict_end(&summary.values));
  graph->manner = g_strdup(text->str + manner);
}
