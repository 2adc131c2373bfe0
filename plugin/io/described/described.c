#include "described.h"

#include "array-private.h"
#include "edge-roles.h"
#include "graph-private.h"
#include "number.h"
#include "vertices.h"

#include <math.h>

void described_init(Described *described) {
  static const char *const usual[] = {"name", "label", "id", NULL};
  *described = (Described){.first_number = 1,
                           .vertex_attributes = array_list_new(),
                           .edge_attributes = array_list_new(),
                           .graph_attributes = array_list_new(),
                           .name_attributes = usual};
}

void described_clear(Described *described) {
  g_clear_object(&described->cells);
  g_clear_pointer(&described->edges, predsub_array_unref);
  g_clear_pointer(&described->two_way, predsub_array_unref);
  g_ptr_array_unref(described->vertex_attributes);
  g_ptr_array_unref(described->edge_attributes);
  g_ptr_array_unref(described->graph_attributes);
}

gboolean described_take_edges(Described *described, PsEdges *edges, GError **error) {
  /* Allocate even for no edges, as array_take reads NULL as a failed allocation. */
  if (!check_status(ps_edges_reserve(edges, edges->count == 0), error)) return FALSE;
  described->edges = array_take("edges", PREDSUB_ARRAY_INT32, edges->count, 2,
                                g_steal_pointer(&edges->ends), error);
  if (edges->weighted)
    g_ptr_array_add(described->edge_attributes,
                    array_take("weight", PREDSUB_ARRAY_FLOAT64, edges->count, 0,
                               g_steal_pointer(&edges->weights), NULL));
  return TRUE;
}

/* The index of the first graph whose name or number matches --layer, or names->len if none does.
 * Without the flag it is 0. */
static guint find_layer(GPtrArray *names, const ReadOptions *options) {
  gint64 number = 0;
  if (!options->layer) return 0;
  if (!number_whole(field_of(options->layer), &number)) number = 0;
  /* read_several asks for each graph by its number, which must not be taken for a name. */
  if (options->split && number > 0) return (guint)MIN(number - 1, names->len);
  guint found = 0;
  while (found < names->len && found + 1 != number &&
         g_ascii_strcasecmp(names->pdata[found], options->layer) != 0)
    found++;
  return found;
}

gboolean offer_layer(GPtrArray *names, Field name, const ReadOptions *options) {
  enum { MOST_LAYERS = 10000 }; /* find_layer searches them all, for each one offered */
  if (names->len == MOST_LAYERS) return FALSE;
  g_ptr_array_add(names,
                  name.text ? g_utf8_make_valid(name.text, (gssize)name.length) : g_strdup(""));
  return find_layer(names, options) == names->len - 1;
}

gboolean choose_layer(GPtrArray *names, const char *noun, const ReadOptions *options, guint *chosen,
                      GError **error) {
  *chosen = find_layer(names, options);
  if (!options->layer && names->len <= 1) return TRUE;
  if (options->layer && *chosen < names->len) {
    reading_set(&options->reading->layer, options->layer);
    return TRUE;
  }
  /* With these names the caller can recover from the error below: see read/several.h. */
  if (read_all_layers(options)) options->reading->layers = g_ptr_array_ref(names);
  g_autofree char *list = listed_choices(names);
  return fail(error, PREDSUB_ERROR_DATA,
              "the file holds %u %s (%s); choose one by its name or its number, as in --layer 1",
              names->len, noun, list);
}

/* The weight of an edge; NaN if it has none. */
static gboolean weight_of(PredsubArray *weights, gint64 edge, double *weight, GError **error) {
  const char *text = predsub_array_get_text(weights, edge);
  *weight = predsub_array_get_number(weights, edge, 0);
  return !text || !*text || number_parse(field_of(text), &(Dialect){0}, weight) ||
         fail(error, PREDSUB_ERROR_DATA, "the weight %s of edge %s is not a number",
              quoted(text, -1).text, grouped(edge + 1).text);
}

/* What matters about the weights when the graph is read without --weighted. */
typedef struct {
  gint64 zeros;    /* edges of weight 0, which are dropped */
  gboolean uneven; /* some weight is neither 0 nor 1, so ignoring them deserves a notice */
} WeightSurvey;

static WeightSurvey survey_weights(PredsubArray *weights) {
  WeightSurvey survey = {0};
  gint64 count = weights ? predsub_array_get_rows(weights) : 0;
  for (gint64 k = 0; k < count; k++) {
    double weight = 1;
    if (!weight_of(weights, k, &weight, NULL) || isnan(weight)) continue;
    survey.zeros += weight == 0;
    survey.uneven |= weight != 1 && weight != 0;
  }
  /* If every weight is 0, take that for a default that was never filled in, and keep the edges. */
  if (survey.zeros == count) survey.zeros = 0;
  return survey;
}

/* Lists the edges as the options ask. An edge without a weight gets 1, and an edge of weight 0
 * is dropped. Under --directed, an undirected edge becomes an arc each way. `weights` may be
 * NULL. So may `origins`, which gets the described edge that each one stands for. */
static gboolean list_edges(const Described *described, PredsubArray *weights,
                           const ReadOptions *options, PsEdges *edges, int32_t *origins,
                           GError **error) {
  const int32_t *ends = array_data(described->edges);
  const guint8 *two_way = described->two_way ? array_data(described->two_way) : NULL;
  gint64 count = predsub_array_get_rows(described->edges), without_weight = 0, doubled = 0,
         zeros = 0;
  for (gint64 k = 0; k < count; k++) {
    double weight = 1;
    if (weights && !weight_of(weights, k, &weight, edges->weighted ? error : NULL)) {
      if (edges->weighted) return FALSE;
      weight = 1;
    }
    without_weight += edges->weighted && isnan(weight);
    int ways = weight == 0                                                              ? 0
               : options->directed && (!described->directed || (two_way && two_way[k])) ? 2
                                                                                        : 1;
    zeros += ways == 0;
    doubled += ways == 2;
    for (int way = 0; origins && way < ways; way++) *origins++ = (int32_t)k;
    for (int way = 0; way < ways; way++)
      if (!check_status(ps_edges_add(edges, ends[2 * k + way], ends[2 * k + !way],
                                     isnan(weight) ? 1 : weight),
                        error))
        return FALSE;
  }
  if (zeros > 0)
    read_notice(options, "took %s of weight 0 for no edge", counted(zeros, "edge", "edges").text);
  if (without_weight > 0)
    read_notice(options, "%s no weight, and got 1",
                counted(without_weight, "edge has", "edges have").text);
  if (doubled > 0 && !described->matrix)
    read_notice(options, "%s no direction, and became an arc each way",
                counted(doubled, "edge has", "edges have").text);
  return TRUE;
}

/* Gives a notice if the input is directed and was read as undirected. */
static void note_direction(const Described *described, PredsubGraph *graph,
                           const ReadOptions *options) {
  if (!described->directed || options->directed || options->bipartite) return;
  const int32_t *ends = array_data(described->edges);
  gint64 above = 0, below = 0, count = predsub_array_get_rows(described->edges);
  for (gint64 k = 0; described->matrix && k < count; k++) {
    above += ends[2 * k] < ends[2 * k + 1];
    below += ends[2 * k] > ends[2 * k + 1];
  }
  /* A matrix has no direction to lose if it lists every edge both ways, or fills only one triangle.
   */
  if (!described->matrix ||
      (above > 0 && below > 0 && above + below != 2 * predsub_graph_get_edge_count(graph)))
    read_notice(options, "ignored the direction of the arcs; --directed keeps it");
}

static gboolean set_edges(PredsubGraph *graph, const Described *described, const EdgeRoles *roles,
                          const ReadOptions *options, GError **error) {
  PredsubArray *weights = roles->attribute[ROLE_WEIGHT];
  WeightSurvey survey = options->weighted ? (WeightSurvey){0} : survey_weights(weights);
  gint64 count = predsub_array_get_rows(described->edges);
  gboolean as_rows = edge_roles_need_rows(roles);
  g_auto(PsEdges) listed = {.weighted = options->weighted};
  PsEdges given = {(int32_t *)array_data(described->edges), NULL, count, count};
  if (as_rows && count >= G_MAXINT32) return check_status(PS_TOO_MANY_EVENTS, error);
  auto_free int32_t *origins = as_rows ? ps_alloc(2 * count, sizeof(int32_t)) : NULL;
  if (as_rows && !origins) return fail_memory(error);
  /* Where list_edges would change nothing, the edges are used without a copy. */
  gboolean as_given = !as_rows && !options->weighted && survey.zeros == 0 &&
                      (!options->directed || (described->directed && !described->two_way));
  if ((!as_given && !list_edges(described, options->weighted || survey.zeros > 0 ? weights : NULL,
                                options, &listed, origins, error)) ||
      !(as_rows ? edge_roles_read(roles, &listed, origins, graph, options, error)
                : graph_set_edges(graph, &options->context, options->directed,
                                  as_given ? &given : &listed, error)))
    return FALSE;
  note_direction(described, graph, options);
  options->reading->weights_ignored = survey.uneven;
  if (survey.uneven) read_notice(options, "ignored the edges' weights; --weighted keeps them");
  return TRUE;
}

/* The weight of each of the file's edges in the graph. NULL unless they are the graph's edges, one
 * for one. */
static double *weigh_file_edges(const Described *described, PredsubGraph *graph) {
  const int32_t *ends = array_data(described->edges), *row_of = graph->view.row_of;
  gint64 count = predsub_array_get_rows(described->edges);
  if (count != predsub_graph_get_edge_count(graph)) return NULL;
  auto_free double *weights = ps_alloc(count, sizeof(double));
  auto_free guint8 *seen = ps_alloc_zero(2 * count, 1);
  for (gint64 k = 0; weights && seen && k < count; k++) {
    int32_t from = row_of[ends[2 * k]], to = row_of[ends[2 * k + 1]];
    gint64 entry = graph->view.directed ? ps_graph_find(&graph->rows, from, to)
                                        : ps_graph_find(&graph->rows, MIN(from, to), MAX(from, to));
    if (entry < 0 || seen[entry]++) return NULL;
    weights[k] = ps_graph_weight(&graph->rows, entry);
  }
  return seen ? g_steal_pointer(&weights) : NULL;
}

/* Makes the file's edges agree with the graph as it was read, or else drops them with their
 * attributes. `weights` is the attribute of the weights, or NULL. */
static gboolean keep_edges_as_read(PredsubGraph *graph, const Described *described,
                                   PredsubArray *weights, const ReadOptions *options,
                                   GError **error) {
  auto_free double *own = weigh_file_edges(described, graph);
  g_ptr_array_remove(graph->edge_attributes, weights);
  graph->file_directed = graph->view.directed;
  if (!own) {
    g_autofree char *lost = described_list(graph->edge_attributes);
    if (*lost)
      read_notice(options,
                  "left out the edges' attributes %s, as edges were merged, dropped or doubled",
                  lost);
    g_ptr_array_set_size(graph->edge_attributes, 0);
    g_clear_pointer(&graph->file_edges, predsub_array_unref);
  }
  if (!own || !options->weighted) return TRUE;
  g_autoptr(PredsubArray) as_read =
      array_take("weight", PREDSUB_ARRAY_FLOAT64, predsub_array_get_rows(described->edges), 0,
                 g_steal_pointer(&own), error);
  if (as_read) g_ptr_array_insert(graph->edge_attributes, 0, predsub_array_ref(as_read));
  return as_read != NULL;
}

PredsubGraph *described_to_graph(const Described *described, const ReadOptions *options,
                                 GError **error) {
  EdgeRoles roles;
  if (!edge_roles_find(&roles, described, options, error)) return NULL;
  g_autoptr(PredsubGraph) graph = described_vertices(described, options, error);
  if (!graph || !set_edges(graph, described, &roles, options, error)) return NULL;
  array_list_put_all(graph->vertex_attributes, described->vertex_attributes);
  array_list_put_all(graph->graph_attributes, described->graph_attributes);
  /* The described edges are not the graph's if only some were kept, or if they are in parts. */
  const RowTally *tally = &options->reading->tally;
  if (graph->parts || tally->kept < tally->rows) return g_steal_pointer(&graph);
  array_list_put_all(graph->edge_attributes, described->edge_attributes);
  graph->file_edges = predsub_array_ref(described->edges);
  graph->file_directed = described->directed;
  return !options->keeps_rows ||
                 keep_edges_as_read(graph, described, roles.attribute[ROLE_WEIGHT], options, error)
             ? g_steal_pointer(&graph)
             : NULL;
}
