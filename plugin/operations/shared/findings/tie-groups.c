#include "tie-groups.h"

#include "community-report.h"
#include "graph/weights.h"
#include "report.h"

static const char COMMUNITY[] = "community", NONE[] = "none";

void tie_groups_add_option(PredsubOperationClass *klass) {
  add_text(
      klass, "ties-by", "COLUMN",
      "The column of --labels, or the attribute, whose groups are said to gain or lose ties; or "
      "community, or none. By default the first column whose values recur, or else communities",
      NULL);
}

static gboolean has_negative_weight(PredsubGraph *graph) {
  PsGraph rows = adjacency_of(graph);
  const PredsubEvents *events = predsub_graph_get_events(graph);
  gboolean negative = ps_graph_has_negative(&rows);
  if (!events || !events->weights) return negative;
  PsEvents view = events_of(graph);
  for (int64_t k = 0; k < view.starts[view.count] / 2; k++) negative |= view.weights[k] < 0;
  return negative;
}

gboolean tie_groups_init(TieGroups *self, PredsubOperation *operation, PredsubGraph *graph,
                         PredsubGraph *const *inputs, guint count, GError **error) {
  g_autofree char *requested = NULL;
  double alpha = 0;
  g_object_get(operation, "ties-by", &requested, "alpha", &alpha, NULL);
  *self = (TieGroups){.graph = graph};
  /* An attribute that is called "community" or "none" takes precedence over that keyword. */
  const char *word = requested && !find_attribute(graph, requested) ? requested : "";
  if (g_str_equal(word, NONE)) return TRUE;
  self->asked = g_str_equal(word, COMMUNITY);
  if (!self->asked && !vertex_groups_init(&self->labels, operation, "ties-by", graph, error))
    return FALSE;
  self->core.groups = self->labels.groups;
  if (self->labels.title) return TRUE;
  for (guint k = 0; k < count; k++)
    if (has_negative_weight(inputs[k]))
      return !self->asked || fail(error, PREDSUB_ERROR_DATA,
                                  "--ties-by community needs weights that are not negative");
  if (predsub_graph_get_sides(graph)) self->core.left = shape_of(graph).left;
  self->core.alpha = self->asked ? 1 : alpha;
  return TRUE;
}

void tie_groups_clear(TieGroups *self) {
  ps_tie_groups_end(&self->core);
  ps_communities_clear(&self->core.communities);
  vertex_groups_clear(&self->labels);
}

const char *tie_groups_title(const TieGroups *self) {
  return self->labels.title ? self->labels.title : self->core.groups.count > 0 ? COMMUNITY : NULL;
}

char *tie_groups_name(const TieGroups *self, int group, gboolean in_sentence) {
  if (self->labels.title) {
    const char *name = self->labels.names->pdata[group];
    return g_strdup(in_sentence ? quoted(name, -1).text : name);
  }
  if (!in_sentence) return g_strdup_printf("%d", group + 1);
  g_autoptr(GPtrArray) leaders =
      community_leaders(self->graph, self->core.communities.leaders, group);
  return g_strdup_printf("no. %d (around %s)", group + 1, quoted(leaders->pdata[0], -1).text);
}

/* The communities for the summary. They are added to the table too. */
static GVariant *list_communities(const TieGroups *self, TableDraft *table) {
  const PsCommunities *found = &self->core.communities;
  GVariantBuilder list;
  g_variant_builder_init(&list, G_VARIANT_TYPE("aa{sv}"));
  for (int group = 0; group < found->blocks.groups; group++) {
    g_autoptr(GPtrArray) leaders = community_leaders(self->graph, found->leaders, group);
    table_draft_number(table, group + 1);
    table_draft_number(table, found->blocks.sizes[group]);
    table_draft_leaders(table, leaders);
    g_variant_builder_add_parsed(
        &list, "{'group': <%x>, 'size': <%x>, 'leaders': %v}", (gint64)group + 1,
        (gint64)found->blocks.sizes[group],
        g_variant_new_strv((const char *const *)leaders->pdata, leaders->len));
  }
  return g_variant_builder_end(&list);
}

gboolean tie_groups_report(const TieGroups *self, PredsubResult *result, gboolean per_vertex,
                           GError **error) {
  const PsCommunities *found = &self->core.communities;
  const char *title = tie_groups_title(self);
  if (title) report_word(result, "ties_by", title);
  if (self->asked && found->blocks.groups == 1)
    report_warning(result, "the pooled graph has only one community, so no ties were counted");
  g_autoptr(TableDraft) table = table_draft_new(COLUMNS(COMMUNITY_COLUMNS));
  if (title && found->blocks.groups > 0)
    predsub_result_set_value(result, "communities", list_communities(self, table));
  if (!table_draft_report(table, result, "communities", error)) return FALSE;
  if (found->blocks.groups == 0) return TRUE;
  if (title && !self->asked)
    report_line(result, "The %d communities are those of the pooled graph; %s.",
                found->blocks.groups,
                per_vertex ? "--ties-by community adds them to the table"
                           : "the table 'communities' has their sizes and leading members");
  if (per_vertex && self->asked)
    return community_report_column(result, COMMUNITY, found->labels, error);
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(self->graph);
  int32_t *numbers = ps_alloc(rows->vertices, sizeof(int32_t));
  for (int32_t v = 0; numbers && v < rows->vertices; v++)
    numbers[v] = found->labels[rows->row_of[v]] + 1;
  return report_array(result, COMMUNITY, PREDSUB_ARRAY_INT32, rows->vertices, numbers, error);
}
