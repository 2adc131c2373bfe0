/* Which groups of vertices gained or lost ties: a table, values for the summary, and sentences. */
#include "findings.h"

#include <math.h>

TableDraft *tie_table_new(const ColumnSpec *leading) {
  TableDraft *table = table_draft_new(leading);
  table_draft_add_columns(table, COLUMNS(TEXT_COLUMN("from"), TEXT_COLUMN("to"),
                                         TEXT_COLUMN("change"), REAL_COLUMN("ties_a"),
                                         REAL_COLUMN("ties_b"), REAL_COLUMN("p_adjusted")));
  return table;
}

static int compare_cells(gconstpointer a, gconstpointer b) {
  const PsTieChange *x = *(const PsTieChange *const *)a, *y = *(const PsTieChange *const *)b;
  return (x->score < y->score) - (x->score > y->score);
}

/* Describes the change between two groups, as in "between A and B (+12%, p = 0.01)". */
static char *tie_phrase(const TieGroups *groups, int from, int to, const PsTieChange *change) {
  g_autofree char *one = tie_groups_name(groups, from, TRUE),
                  *other = tie_groups_name(groups, to, TRUE);
  gboolean ordered = shape_of(groups->graph).kind != PS_SYMMETRIC;
  double first = change->ties[0], second = change->ties[1];
  g_autofree char *where =
      from == to ? g_strdup_printf("within %s", one)
                 : g_strdup_printf(ordered ? "from %s to %s" : "between %s and %s", one, other);
  g_autofree char *amount =
      first > 0 && second > 0
          ? g_strdup_printf("%s%s%%", second > first ? "+" : "-",
                            percent_shown(fabs(second / first - 1)).text)
          : g_strdup_printf("from %s to %s", rounded(first, 4).text, rounded(second, 4).text);
  return g_strdup_printf("%s (%s, p = %s)", where, amount, rounded(change->adjusted, 2).text);
}

void findings_add_ties(Findings *findings, const TieGroups *groups, const PsVerdict *verdict,
                       TableDraft *table, const char *const *leading) {
  const PsTieChange *ties = verdict->ties;
  if (!ties) return;
  int count = groups->core.groups.count;
  const char *title = tie_groups_title(groups);
  g_autoptr(GPtrArray) cells = g_ptr_array_new(), gained = g_ptr_array_new_with_free_func(g_free),
                       lost = g_ptr_array_new_with_free_func(g_free);
  for (int cell = 0; cell < count * count; cell++)
    if (ties[cell].score > 0) g_ptr_array_add(cells, (gpointer)&ties[cell]);
  g_ptr_array_sort(cells, compare_cells);
  GVariantBuilder list;
  g_variant_builder_init(&list, G_VARIANT_TYPE("aa{sv}"));
  for (guint k = 0; k < cells->len; k++) {
    const PsTieChange *change = cells->pdata[k];
    int from = (int)((change - ties) / count), to = (int)((change - ties) % count);
    g_autofree char *one = tie_groups_name(groups, from, FALSE),
                    *other = tie_groups_name(groups, to, FALSE);
    gboolean significant = change->adjusted <= findings->alpha,
             grew = change->ties[1] > change->ties[0];
    for (const char *const *cell = leading; cell && *cell; cell++) table_draft_text(table, *cell);
    table_draft_text(table, one);
    table_draft_text(table, other);
    table_draft_text(table, grew ? "gained" : "lost");
    table_draft_number(table, change->ties[0]);
    table_draft_number(table, change->ties[1]);
    table_draft_number(table, change->adjusted);
    if (!significant && k >= TOP_IN_SUMMARY) continue;
    g_variant_builder_add_parsed(
        &list, "{'groups': <[%s, %s]>, 'change': <%s>, 'ties': <[%d, %d]>, 'p_adjusted': <%d>}",
        one, other, grew ? "gained" : "lost", change->ties[0], change->ties[1], change->adjusted);
    if (significant) g_ptr_array_add(grew ? gained : lost, tie_phrase(groups, from, to, change));
  }
  findings_set(findings, "ties", g_variant_builder_end(&list));
  enum { TIES_IN_TEXT = 3 };
  g_autofree char *more = listed(gained, TIES_IN_TEXT), *fewer = listed(lost, TIES_IN_TEXT);
  if (gained->len > 0) findings_add_line(findings, "Ties gained, by %s: %s.", title, more);
  if (lost->len > 0) findings_add_line(findings, "Ties lost, by %s: %s.", title, fewer);
  if (gained->len + lost->len > 0) return;
  if (verdict->least_p <= findings->alpha || cells->len == 0) {
    findings_add_line(findings, "By %s, no groups gained or lost ties significantly.", title);
    return;
  }
  const PsTieChange *clearest = cells->pdata[0];
  g_autofree char *phrase = tie_phrase(groups, (int)((clearest - ties) / count),
                                       (int)((clearest - ties) % count), clearest);
  findings_add_line(findings,
                    "Ties by %s cannot be judged, as p cannot fall below %s here. "
                    "The clearest change is %s.",
                    title, rounded(verdict->least_p, 2).text, phrase);
}
