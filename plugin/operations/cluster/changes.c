/* What became of the earlier groups. */
#include "earlier.h"

#include "report.h"

/* The vertices that an earlier group and a new one share. */
typedef struct {
  int32_t before, now, count;
} Overlap;

typedef enum { BORN, DIED, SPLIT, MERGED, EVENTS } Event;

typedef struct {
  const Earlier *earlier;
  PsGrouping grouping;
  GArray *overlaps;   /* the largest first */
  int32_t *survivors; /* each earlier group's vertices that are still in a group */
  int32_t *heirs;     /* the group that has its number, or -1 */
  int32_t *numbers;   /* of each new group; 0 until it has one */
  const double *sizes;
  TableDraft *table;
  GPtrArray *phrases[EVENTS];
} Following;

static void following_clear(Following *self) {
  g_clear_pointer(&self->overlaps, g_array_unref);
  free(self->survivors);
  free(self->heirs);
  for (Event event = 0; event < EVENTS; event++)
    g_clear_pointer(&self->phrases[event], g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Following, following_clear)

static int compare_overlaps(gconstpointer a, gconstpointer b) {
  const Overlap *first = a, *second = b;
  return first->count != second->count ? second->count - first->count
         : first->now != second->now   ? first->now - second->now
                                       : first->before - second->before;
}

static gboolean list_overlaps(Following *self, int32_t vertices) {
  auto_free Overlap *all = ps_alloc(vertices, sizeof(Overlap));
  size_t count = 0;
  if (!all) return FALSE;
  for (int32_t v = 0; v < vertices; v++)
    if (self->earlier->labels[v] != PS_NO_GROUP && self->grouping.labels[v] != PS_NO_GROUP) {
      all[count++] = (Overlap){self->earlier->labels[v], self->grouping.labels[v], 1};
      self->survivors[self->earlier->labels[v]]++;
    }
  qsort(all, count, sizeof *all, compare_overlaps);
  for (size_t k = 0; k < count; k++)
    if (k > 0 && compare_overlaps(&all[k - 1], &all[k]) == 0)
      g_array_index(self->overlaps, Overlap, self->overlaps->len - 1).count++;
    else
      g_array_append_val(self->overlaps, all[k]);
  g_array_sort(self->overlaps, compare_overlaps);
  return TRUE;
}

static int32_t old_number(const Following *self, int32_t label) {
  return g_array_index(self->earlier->numbers, int32_t, label);
}

/* Whether an overlap is most of the new group; and most of what is left of the earlier one. */
static gboolean fills_new(const Following *self, Overlap each) {
  return 2.0 * each.count > self->sizes[each.now];
}
static gboolean drains_old(const Following *self, Overlap each) {
  return 2 * (int64_t)each.count > self->survivors[each.before];
}

/* A number passes on only with a good part of both groups, or with most of one. */
static void pass_numbers_on(Following *self) {
  const double least_share = 0.25;
  int32_t last = 0;
  for (guint label = 0; label < self->earlier->numbers->len; label++) {
    self->heirs[label] = -1;
    last = MAX(last, old_number(self, (int32_t)label));
  }
  for (guint k = 0; k < self->overlaps->len; k++) {
    Overlap each = g_array_index(self->overlaps, Overlap, k);
    if (self->heirs[each.before] < 0 && self->numbers[each.now] == 0 &&
        (fills_new(self, each) || drains_old(self, each) ||
         each.count >= least_share * MAX(self->sizes[each.now], self->survivors[each.before]))) {
      self->heirs[each.before] = each.now;
      self->numbers[each.now] = old_number(self, each.before);
    }
  }
  for (int32_t group = 0; group < self->grouping.groups; group++)
    if (self->numbers[group] == 0) self->numbers[group] = ++last;
}

/* `before` and `now` are numbers, of which one may be 0. */
static void add_event(Following *self, Event event, int32_t before, int32_t now, double vertices) {
  static const char *const words[EVENTS] = {"born", "died", "split", "merged"};
  table_draft_text(self->table, words[event]);
  table_draft_number(self->table, before);
  table_draft_number(self->table, now);
  table_draft_number(self->table, vertices);
  g_ptr_array_add(self->phrases[event], event == SPLIT ? g_strdup_printf("%d from %d", now, before)
                                        : event == MERGED
                                            ? g_strdup_printf("%d into %d", before, now)
                                            : g_strdup_printf("%d", before + now));
}

/* A group with a new number split from an earlier one that gave it most of its vertices, and is
 * otherwise born. An earlier group without an heir merged into one that took most of its vertices,
 * and otherwise died. Returns the count of groups that kept their numbers, or -1 without memory. */
static int32_t find_events(Following *self) {
  guint olds = self->earlier->numbers->len;
  int32_t kept = 0;
  auto_free bool *explained = ps_alloc_zero((int64_t)olds + self->grouping.groups, sizeof(bool));
  if (!explained) return -1;
  bool *explained_new = explained + olds;
  for (guint label = 0; label < olds; label++)
    if (self->heirs[label] >= 0)
      explained[label] = explained_new[self->heirs[label]] = true, kept++;
  for (guint k = 0; k < self->overlaps->len; k++) {
    Overlap each = g_array_index(self->overlaps, Overlap, k);
    gboolean split = !explained_new[each.now] && fills_new(self, each),
             merged = !explained[each.before] && drains_old(self, each);
    if (split || merged)
      add_event(self, split ? SPLIT : MERGED, old_number(self, each.before),
                self->numbers[each.now], each.count);
    explained_new[each.now] |= split;
    explained[each.before] |= merged;
  }
  for (int32_t group = 0; group < self->grouping.groups; group++)
    if (!explained_new[group]) add_event(self, BORN, 0, self->numbers[group], self->sizes[group]);
  for (guint label = 0; label < olds; label++)
    if (!explained[label])
      add_event(self, DIED, old_number(self, (int32_t)label), 0, self->survivors[label]);
  return kept;
}

static void describe(const Following *self, int32_t kept, PredsubResult *result, GString *lines) {
  enum { IN_TEXT = 5 };
  static const char *const keys[EVENTS] = {"born", "died", "split", "merged"},
                           *const starts[EVENTS] = {"Born", "Died", "Split off", "Merged"};
  GVariantDict counts;
  g_variant_dict_init(&counts, NULL);
  g_variant_dict_insert(&counts, "kept", "x", (gint64)kept);
  g_string_append_printf(
      lines, "Of the %s, %s went on under the same number.",
      counted(self->earlier->numbers->len, "earlier group", "earlier groups").text,
      grouped(kept).text);
  for (Event event = 0; event < EVENTS; event++) {
    g_autofree char *list = listed(self->phrases[event], IN_TEXT);
    if (self->phrases[event]->len > 0)
      g_string_append_printf(lines, " %s: %s.", starts[event], list);
    g_variant_dict_insert(&counts, keys[event], "x", (gint64)self->phrases[event]->len);
  }
  predsub_result_set_value(result, "changes", g_variant_dict_end(&counts));
}

static gboolean follow(Following *self, PredsubResult *result, GString *lines, GError **error) {
  self->overlaps = g_array_new(FALSE, FALSE, sizeof(Overlap));
  self->survivors = ps_alloc_zero(self->earlier->numbers->len, sizeof(int32_t));
  self->heirs = ps_alloc(self->earlier->numbers->len, sizeof(int32_t));
  for (Event event = 0; event < EVENTS; event++)
    self->phrases[event] = g_ptr_array_new_with_free_func(g_free);
  if (!self->survivors || !self->heirs ||
      !list_overlaps(self,
                     (int32_t)predsub_graph_get_vertex_count(predsub_result_get_graph(result))))
    return fail_memory(error);
  pass_numbers_on(self);
  int32_t kept = find_events(self);
  if (kept < 0) return fail_memory(error);
  describe(self, kept, result, lines);
  return TRUE;
}

TableDraft *changes_table_new(void) {
  return table_draft_new(COLUMNS(TEXT_COLUMN("change"), COUNT_COLUMN("earlier"),
                                 COUNT_COLUMN("group"), COUNT_COLUMN("vertices")));
}

int32_t *earlier_follow(const Earlier *earlier, const PsDivision *found, PredsubResult *result,
                        TableDraft *table, GString *lines, GError **error) {
  PsGrouping grouping = ps_division_groups(found);
  auto_free int32_t *numbers = ps_alloc_zero(grouping.groups, sizeof(int32_t));
  g_auto(Following) self = {earlier, grouping, .numbers = numbers, found->sums.sizes, table};
  for (int32_t group = 0; numbers && !earlier->labels && group < grouping.groups; group++)
    numbers[group] = group + 1;
  return (numbers || fail_memory(error)) &&
                 (!earlier->labels || follow(&self, result, lines, error))
             ? g_steal_pointer(&numbers)
             : NULL;
}
