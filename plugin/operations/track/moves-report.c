#include "following.h"
#include "report.h"
#include "table-draft.h"

enum { MOVES_IN_TEXT = 5, MOVES_IN_SUMMARY = 10 };

/* The side of a row: out or in, left or right, or NULL if the graph has none. */
static const char *side_of(PsShape shape, int64_t row) {
  int side = ps_row_side(shape, row);
  return shape.kind == PS_SYMMETRIC  ? NULL
         : shape.kind == PS_DIRECTED ? (side ? "in" : "out")
                                     : side_word(side);
}

static const char *name_of(const Track *track, const PsMove *move) {
  PredsubGraph *graph = track->collection.graph;
  return name_of_row(graph, ps_row_vertex(shape_of(graph), move->row));
}

static gboolean tabulate(const Track *track, const PsMoves *found, PredsubResult *result,
                         GError **error) {
  PsShape shape = shape_of(track->collection.graph);
  g_autoptr(TableDraft) table = table_draft_new(COLUMNS(
      TEXT_COLUMN("name"), TEXT_COLUMN("period"), REAL_COLUMN("score"), REAL_COLUMN("p_adjusted"),
      REAL_COLUMN("distance"), TEXT_COLUMN("first_period"), TEXT_COLUMN("last_period")));
  if (shape.kind != PS_SYMMETRIC) table_draft_add_columns(table, COLUMNS(TEXT_COLUMN("side")));
  for (const PsMove *move = found->moves; move < found->moves + found->count; move++) {
    table_draft_text(table, name_of(track, move));
    table_draft_text(table, track_title(track, move->period));
    table_draft_number(table, move->score);
    table_draft_number(table, found->dependent ? NAN : move->adjusted);
    table_draft_number(table, move->distance);
    table_draft_text(table, track_title(track, move->first));
    table_draft_text(table, track_title(track, move->last));
    if (shape.kind != PS_SYMMETRIC) table_draft_text(table, side_of(shape, move->row));
  }
  return table_draft_report(table, result, "moves", error);
}

static GVariant *entry_of(const Track *track, const PsMoves *found, const PsMove *move) {
  GVariantDict entry;
  g_variant_dict_init(&entry, NULL);
  g_variant_dict_insert(&entry, "name", "s", name_of(track, move));
  g_variant_dict_insert(&entry, "period", "s", track_title(track, move->period));
  g_variant_dict_insert(&entry, "score", "d", move->score);
  g_variant_dict_insert(&entry, "p_adjusted", "d", found->dependent ? NAN : move->adjusted);
  return g_variant_dict_end(&entry);
}

/* The approximation is not meant for the far tail, so the text gives only a bound there. */
static char *phrase_of(const Track *track, const PsMoves *found, const PsMove *move) {
  const double least_shown = 1e-4;
  return g_strdup_printf(
      "%s in %s (%s%s)", quoted(name_of(track, move), -1).text,
      quoted(track_title(track, move->period), -1).text,
      found->dependent               ? "score "
      : move->adjusted < least_shown ? "below "
                                     : "",
      rounded(found->dependent ? move->score : fmax(least_shown, move->adjusted), 2).text);
}

static gboolean stands_out(const Track *track, const PsMove *move) {
  return move->adjusted <= track->collection.alpha;
}

/* With p-values, the moves that stand out come first, and only those are named. Without, the
 * largest are named in any case. */
static void describe(const Track *track, const PsMoves *found, gint64 clear,
                     PredsubResult *result) {
  g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
  for (gint64 k = 0; k < MIN(found->dependent ? found->count : clear, MOVES_IN_TEXT); k++)
    g_ptr_array_add(phrases, phrase_of(track, found, &found->moves[k]));
  g_autofree char *names = listed_of(phrases, found->dependent ? phrases->len : clear);
  if (clear == 0)
    report_line(result, "No vertex's move stands out from the noise.");
  else if (!found->dependent)
    report_line(result, "%s out in the table 'moves', with family-wise adjusted p: %s.",
                counted(clear, "move stands", "moves stand").text, names);
  if (!found->dependent || found->count == 0) return;
  report_line(result, "%s in the table 'moves': %s.",
              clear == 0 ? "  The largest" : "The largest moves", names);
  report_line(result,
              "  They have no p-values, since a vertex's ties come and go together: they vary %s "
              "times as much as independent ties would.",
              rounded(found->dispersion, 2).text);
}

gboolean report_moves(const Track *track, const PsMoves *found, PredsubResult *result,
                      GError **error) {
  g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
  gint64 clear = 0;
  for (const PsMove *move = found->moves; move < found->moves + found->count; move++)
    if (stands_out(track, move) && clear++ < MOVES_IN_SUMMARY)
      g_variant_builder_add_value(&list, entry_of(track, found, move));
  report_count(result, "clear_moves", clear);
  report_flag(result, "moves_tested", !found->dependent);
  report_number(result, "dispersion", found->dispersion);
  predsub_result_set_value(result, "moves", g_variant_builder_end(&list));
  describe(track, found, clear, result);
  return tabulate(track, found, result, error);
}
