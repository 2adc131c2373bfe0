#include "community-report.h"

#include "report.h"

/* How many groups the text describes, and how many labels a group gets there and in the summary. */
enum { GROUPS_IN_TEXT = 12, LABELS_IN_TEXT = 3, LABELS_IN_SUMMARY = 10 };

/* After a group's commonest label, the text names only those that this share of it has. */
static const double LEAST_SHARE_IN_TEXT = 0.05;

GPtrArray *community_leaders(PredsubGraph *graph, const PsCommunities *found, int group) {
  const int32_t *rows = found->leaders + (int64_t)group * PS_LEADERS;
  GPtrArray *names = g_ptr_array_new();
  for (int k = 0; k < PS_LEADERS && rows[k] >= 0; k++)
    g_ptr_array_add(names, (gpointer)name_of_row(graph, rows[k]));
  return names;
}

gboolean community_report_column(PredsubResult *result, const char *name, const int32_t *labels,
                                 GError **error) {
  gint64 vertices = predsub_graph_get_vertex_count(predsub_result_get_graph(result));
  int32_t *groups = ps_alloc(vertices, sizeof(int32_t));
  for (gint64 row = 0; groups && row < vertices; row++) groups[row] = labels[row] + 1;
  return report_column(result, name, PREDSUB_ARRAY_INT32, 0, groups, error);
}

/* Sets two matrices. "block_edges" has the total weight from each group to each group.
 * "block_matrix" divides that by the number of pairs of vertices that could have an edge. */
static void report_blocks(PredsubResult *result, const PsCommunities *found) {
  const PsBlocks *blocks = &found->blocks;
  PsShape shape = shape_of(predsub_result_get_graph(result));
  int count = blocks->groups;
  g_autofree double *lefts = g_new0(double, (gsize)count), *row = g_new(double, (gsize)count);
  for (int32_t v = 0; shape.kind == PS_RECTANGULAR && v < shape.left; v++)
    if (found->labels[v] != PS_NO_GROUP) lefts[found->labels[v]]++;
  for (int per_pair = 0; per_pair < 2; per_pair++) {
    GVariantBuilder matrix;
    g_variant_builder_init(&matrix, G_VARIANT_TYPE("aad"));
    for (int r = 0; r < count; r++) {
      for (int s = 0; s < count; s++) {
        double pairs = shape.kind == PS_RECTANGULAR
                           ? lefts[r] * (blocks->sizes[s] - lefts[s])
                           : blocks->sizes[r] * (blocks->sizes[s] - (r == s));
        double divisor = per_pair ? pairs : shape.kind == PS_SYMMETRIC && r == s ? 2 : 1;
        row[s] = divisor > 0 ? blocks->ties[r * count + s] / divisor : 0;
      }
      g_variant_builder_add_value(&matrix, variant_of_numbers(row, count));
    }
    predsub_result_set_value(result, per_pair ? "block_matrix" : "block_edges",
                             g_variant_builder_end(&matrix));
  }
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

/* One group's entry in the summary. Its line is added to the text, if it is among the largest. */
static GVariant *describe_group(PredsubResult *result, const PsCommunities *found, int group,
                                const VertexGroups *labels, gint64 *counts) {
  const PsBlocks *blocks = &found->blocks;
  g_autoptr(GPtrArray) leaders = community_leaders(predsub_result_get_graph(result), found, group);
  double volume = blocks->volumes[0][group] + blocks->volumes[1][group];
  double within = volume > 0 ? 2 * blocks->ties[group * blocks->groups + group] / volume : 0;
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "  %d: %s, led by %s", group + 1,
                  counted((int64_t)blocks->sizes[group], "vertex", "vertices").text,
                  quoted(leaders->pdata[0], -1).text);
  if (leaders->len > 1) g_string_append_printf(text, " and %s", quoted(leaders->pdata[1], -1).text);
  g_string_append_printf(text, "; %s%% of its ties stay within it", percent(within).text);
  GVariantDict entry;
  g_variant_dict_init(&entry, NULL);
  g_variant_dict_insert(&entry, "group", "x", (gint64)group + 1);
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

static void report_headline(PredsubResult *result, const PsCommunities *found, gboolean chosen) {
  int count = found->blocks.groups;
  PredsubGraph *graph = predsub_result_get_graph(result);
  double modularity = ps_blocks_modularity(&found->blocks);
  gint64 vertices = predsub_graph_get_vertex_count(graph), unsure = 0;
  for (gint64 v = 0; v < vertices; v++)
    unsure += found->labels[v] != PS_NO_GROUP && found->confidence[v] < 0.9;
  report_count(result, "groups", count);
  report_number(result, "modularity", modularity);
  report_word(result, "block_model", found->general ? "general" : "planted partition");
  report_count(result, "unassigned", ps_apart_count(found->apart));
  report_line(result, "Found %s among %s and %s%s.", counted(count, "group", "groups").text,
              counted(vertices, "vertex", "vertices").text,
              counted(predsub_graph_get_edge_count(graph), "edge", "edges").text,
              !chosen                        ? ", as asked"
              : count == 1 && !found->capped ? ": no division stands clear of noise"
                                             : "; the number was chosen from the data");
  if (count > 1)
    report_line(result, "Modularity: %s%s. %s a confidence below 0.9.", rounded(modularity, 3).text,
                modularity < 0 ? ", as edges run between these groups more than within them" : "",
                counted(unsure, "vertex has", "vertices have").text);
}

gboolean community_report(PredsubResult *result, const PsCommunities *found, gboolean chosen,
                          const VertexGroups *labels, GError **error) {
  int count = found->blocks.groups;
  int64_t kinds = labels->groups.count;
  auto_free gint64 *counts = ps_alloc_zero(count * kinds, sizeof(gint64));
  if (!counts) return fail_memory(error);
  gint64 vertices = predsub_graph_get_vertex_count(predsub_result_get_graph(result));
  for (gint64 v = 0; labels->title && v < vertices; v++)
    if (found->labels[v] != PS_NO_GROUP && labels->groups.group[v] >= 0)
      counts[found->labels[v] * kinds + labels->groups.group[v]]++;

  report_headline(result, found, chosen);
  if (labels->title) {
    report_word(result, "by", labels->title);
    report_line(result, "Each group is given with its commonest values of %s.", labels->title);
  }
  GVariantBuilder sizes, entries;
  g_variant_builder_init(&sizes, G_VARIANT_TYPE("ax"));
  g_variant_builder_init(&entries, G_VARIANT_TYPE("aa{sv}"));
  for (int group = 0; group < count; group++) {
    g_variant_builder_add(&sizes, "x", (gint64)found->blocks.sizes[group]);
    g_variant_builder_add_value(
        &entries, describe_group(result, found, group, labels, counts + group * kinds));
  }
  predsub_result_set_value(result, "sizes", g_variant_builder_end(&sizes));
  predsub_result_set_value(result, "communities", g_variant_builder_end(&entries));
  report_blocks(result, found);
  if (count > 1)
    report_line(result, "The full summary (--json) has %sthe block matrix.",
                count > GROUPS_IN_TEXT ? "the other groups, and " : "");
  return TRUE;
}
