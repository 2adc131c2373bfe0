#include "cluster-report.h"

#include "report.h"

/* How many groups the text describes, and how many labels a group gets there and in the summary. */
enum { GROUPS_IN_TEXT = 12, LABELS_IN_TEXT = 3, LABELS_IN_SUMMARY = 10 };

/* After a group's commonest label, the text names only those that this share of it has. */
static const double LEAST_SHARE_IN_TEXT = 0.05;

/* `counts` has the number of each group's vertices with each label. */
static gboolean report_composition(PredsubResult *result, const PsGroupSums *blocks,
                                   const int32_t *numbers, const VertexGroups *labels,
                                   const gint64 *counts, GError **error) {
  g_autoptr(TableDraft) table = table_draft_new(COLUMNS(
      COUNT_COLUMN("group"), TEXT_COLUMN("label"), COUNT_COLUMN("vertices"), REAL_COLUMN("share")));
  for (int group = 0; group < blocks->groups; group++)
    for (int label = 0; label < labels->groups.count; label++, counts++) {
      if (*counts == 0) continue;
      table_draft_number(table, numbers[group]);
      table_draft_text(table, labels->names->pdata[label]);
      table_draft_number(table, (double)*counts);
      table_draft_number(table, (double)*counts / blocks->sizes[group]);
    }
  return table_draft_report(table, result, "composition", error);
}

static Short percent(double share) { return grouped(llround(100 * share)); }

/* Returns the commonest labels of one group, and appends the first few to `text`. `counts` has the
 * number of its vertices with each label, and is overwritten. */
static GVariant *list_labels(const VertexGroups *labels, gint64 *counts, double size,
                             GString *text) {
  GVariantBuilder list;
  g_variant_builder_init(&list, G_VARIANT_TYPE("aa{sv}"));
  for (int rank = 0; rank < LABELS_IN_SUMMARY; rank++) {
    int best = 0;
    for (int k = 1; k < labels->groups.count; k++) best = counts[k] > counts[best] ? k : best;
    if (counts[best] == 0) break;
    const char *label = labels->names->pdata[best];
    double share = (double)counts[best] / size;
    g_variant_builder_add_parsed(&list, "{'label': <%s>, 'vertices': <%x>, 'share': <%d>}", label,
                                 counts[best], share);
    if (rank == 0 || (rank < LABELS_IN_TEXT && share >= LEAST_SHARE_IN_TEXT))
      g_string_append_printf(text, "%s %s%% %s", rank == 0 ? ";" : ",", percent(share).text,
                             quoted(label, -1).text);
    counts[best] = 0;
  }
  return g_variant_builder_end(&list);
}

static void introduce(GString *text, int32_t number, double size, GPtrArray *leaders,
                      double within) {
  g_string_printf(text, "  %d: %s, led by %s", number,
                  counted((int64_t)size, "vertex", "vertices").text,
                  quoted(leaders->pdata[0], -1).text);
  if (leaders->len > 1) g_string_append_printf(text, " and %s", quoted(leaders->pdata[1], -1).text);
  g_string_append_printf(text, "; %s%% of its ties stay within it", percent(within).text);
}

/* One group's entry in the summary. Its row is added to the table, and its line to the text if it
 * is among the largest. */
static GVariant *describe_group(PredsubResult *result, const PsDivision *found, int32_t group,
                                int32_t number, const VertexGroups *labels, gint64 *counts,
                                TableDraft *table) {
  const PsGroupSums *blocks = &found->sums;
  g_autoptr(GPtrArray) leaders =
      community_leaders(predsub_result_get_graph(result), found->leaders, group);
  double within = found->inward[group];
  g_autoptr(GString) text = g_string_new(NULL);
  if (group < GROUPS_IN_TEXT) introduce(text, number, blocks->sizes[group], leaders, within);
  table_draft_number(table, number);
  table_draft_number(table, blocks->sizes[group]);
  table_draft_leaders(table, leaders);
  table_draft_number(table, within);
  GVariantDict entry;
  g_variant_dict_init(&entry, NULL);
  g_variant_dict_insert(&entry, "group", "x", (gint64)number);
  g_variant_dict_insert(&entry, "size", "x", (gint64)blocks->sizes[group]);
  g_variant_dict_insert(&entry, "within", "d", within);
  g_variant_dict_insert_value(
      &entry, "leaders", g_variant_new_strv((const char *const *)leaders->pdata, leaders->len));
  if (labels->title)
    g_variant_dict_insert_value(&entry, "labels",
                                list_labels(labels, counts, blocks->sizes[group], text));
  if (group < GROUPS_IN_TEXT) report_line(result, "%s.", text->str);
  return g_variant_dict_end(&entry);
}

static const char *basis_phrase(const PsDivision *found) {
  if (found->capped) return "; the cap decided their number";
  if (found->basis == PS_BY_COUNT) return ", as asked";
  if (found->basis == PS_BY_RESOLUTION) return ", at the resolution asked";
  if (found->basis == PS_BY_DEFAULT || found->basis == PS_BY_EARLIER) return "";
  if (found->sums.groups == 1) return ": no division stands clear of noise";
  return found->basis == PS_BY_NOISE
             ? ": they are its components, within which no division stands clear of noise"
             : "; the number was chosen from the data";
}

static void report_headline(PredsubResult *result, const PsDivision *found) {
  int32_t count = found->sums.groups;
  PredsubGraph *graph = predsub_result_get_graph(result);
  double modularity = found->modularity;
  gint64 vertices = predsub_graph_get_vertex_count(graph), unsure = 0;
  for (gint64 v = 0; v < vertices; v++)
    unsure += ps_division_groups(found).labels[v] != PS_NO_GROUP && found->confidence[v] < 0.9;
  report_count(result, "groups", count);
  report_number(result, "modularity", modularity);
  report_word(result, "block_model", found->general ? "general" : "planted partition");
  report_count(result, "unassigned", ps_apart_count(found->apart));
  report_line(result, "Found %s among %s and %s%s.", counted(count, "group", "groups").text,
              counted(vertices, "vertex", "vertices").text,
              counted(predsub_graph_get_edge_count(graph), "edge", "edges").text,
              basis_phrase(found));
  if (count > 1)
    report_line(result, "Modularity: %s%s. %s a confidence below 0.9.", rounded(modularity, 3).text,
                modularity < 0 ? ", as edges run between these groups more than within them" : "",
                counted(unsure, "vertex has", "vertices have").text);
}

gboolean cluster_report(PredsubResult *result, const PsDivision *found, const int32_t *numbers,
                        const VertexGroups *labels, GError **error) {
  int32_t count = found->sums.groups;
  const int32_t *groups = ps_division_groups(found).labels;
  int64_t kinds = labels->groups.count;
  auto_free gint64 *counts = ps_alloc_zero(count * kinds, sizeof(gint64));
  if (!counts) return fail_memory(error);
  gint64 vertices = predsub_graph_get_vertex_count(predsub_result_get_graph(result));
  for (gint64 v = 0; labels->title && v < vertices; v++)
    if (groups[v] != PS_NO_GROUP && labels->groups.group[v] >= 0)
      counts[groups[v] * kinds + labels->groups.group[v]]++;

  g_autoptr(TableDraft) table = table_draft_new(COLUMNS(COMMUNITY_COLUMNS, REAL_COLUMN("within")));
  if (!report_composition(result, &found->sums, numbers, labels, counts, error)) return FALSE;
  report_headline(result, found);
  if (labels->title) {
    report_word(result, "by", labels->title);
    report_line(result, "Each group is given with its commonest values of %s.", labels->title);
  }
  GVariantBuilder sizes, entries;
  g_variant_builder_init(&sizes, G_VARIANT_TYPE("ax"));
  g_variant_builder_init(&entries, G_VARIANT_TYPE("aa{sv}"));
  for (int group = 0; group < count; group++) {
    g_variant_builder_add(&sizes, "x", (gint64)found->sums.sizes[group]);
    g_variant_builder_add_value(&entries, describe_group(result, found, group, numbers[group],
                                                         labels, counts + group * kinds, table));
  }
  predsub_result_set_value(result, "sizes", g_variant_builder_end(&sizes));
  predsub_result_set_value(result, "communities", g_variant_builder_end(&entries));
  if (count > 1)
    report_line(result, "The table 'blocks' has the edges between the groups%s.",
                count > GROUPS_IN_TEXT ? ", and 'communities' has them all" : "");
  return table_draft_report(table, result, "communities", error) &&
         cluster_report_blocks(result, found, numbers, error) &&
         cluster_report_levels(result, found, numbers, error);
}
