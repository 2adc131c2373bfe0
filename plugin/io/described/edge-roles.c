#include "edge-roles.h"

#include "array-private.h"
#include "edge-list.h"
#include "graph-private.h"
#include "source.h"
#include "titles.h"
#include "vertices.h"

static gboolean fail_role(const Described *described, const char *wanted, Role role,
                          const char *otherwise, GError **error) {
  g_autofree char *others = described_list(described->edge_attributes);
  if (!*others)
    return fail(error, PREDSUB_ERROR_DATA, "the edges have no attribute %s; %s", wanted, otherwise);
  return fail(
      error, PREDSUB_ERROR_DATA,
      "the edges have no attribute %s; they have %s, and --columns %s=ATTRIBUTE chooses one",
      wanted, others, ROLE_NAMES[role]);
}

static gboolean apply_columns(EdgeRoles *roles, const Described *described, const char *columns,
                              GError **error) {
  /* A comma starts an item only before a role, so a title may hold one. */
  g_auto(GStrv) items = g_regex_split_simple(",\\s*(?=[a-z]+=)", columns, 0, 0);
  for (char **item = items; *item; item++) {
    const char *equals = strchr(*item, '=');
    Role role = equals ? ROLE_WEIGHT : ROLES;
    while (role < ROLES && !field_equals((Field){*item, (gsize)(equals - *item)}, ROLE_NAMES[role]))
      role++;
    if (role == ROLES)
      return fail(error, PREDSUB_ERROR_USAGE,
                  "--columns is for edge lists, and this file is not one; here it takes only "
                  "weight=ATTRIBUTE, and likewise time, layer and event");
    roles->chosen[role] = TRUE;
    if (!(roles->attribute[role] = described_find(described->edge_attributes, equals + 1)))
      return fail_role(described, quoted(equals + 1, -1).text, role, "leave out --columns", error);
  }
  return TRUE;
}

/* Fills the roles that --columns left open, by the titles that an edge list would have. */
static void apply_titles(EdgeRoles *roles, GPtrArray *attributes) {
  g_autofree const char **titles = g_new0(const char *, attributes->len + 1);
  for (guint k = 0; k < attributes->len; k++) {
    titles[k] = predsub_array_get_name(attributes->pdata[k]);
    for (Role role = ROLE_WEIGHT; role < ROLES; role++)
      if (roles->attribute[role] == attributes->pdata[k]) titles[k] = "";
    if (predsub_array_get_columns(attributes->pdata[k]) > 0) titles[k] = "";
  }
  int column[ROLES];
  titles_roles((char **)titles, column);
  for (int k = 0; column[ROLE_TIME] < 0 && titles[k]; k++)
    if (title_is_time(titles[k])) column[ROLE_TIME] = k;
  for (Role role = ROLE_TIME; role < ROLES; role++)
    if (!roles->attribute[role] && column[role] >= 0)
      roles->attribute[role] = attributes->pdata[column[role]];
}

/* Weights matter even without --weighted, as an edge of weight 0 is none. In a graph of igraph or
 * NetworkX only "weight" has that meaning by itself. */
static PredsubArray *find_weights(const Described *described, const ReadOptions *options) {
  GPtrArray *attributes = described->edge_attributes;
  if (described->in_memory && !options->weighted) return array_list_find(attributes, "weight");
  PredsubArray *weights = described_find(attributes, "weight");
  return weights ? weights : described_find(attributes, "value");
}

gboolean edge_roles_find(EdgeRoles *roles, const Described *described, const ReadOptions *options,
                         GError **error) {
  *roles = (EdgeRoles){0};
  PredsubArray **attribute = roles->attribute;
  if (options->columns && !apply_columns(roles, described, options->columns, error)) return FALSE;
  if (!attribute[ROLE_WEIGHT]) attribute[ROLE_WEIGHT] = find_weights(described, options);
  apply_titles(roles, described->edge_attributes);
  /* In a file, --layer has chosen among its graphs. */
  gboolean by_layer = options->layer && described->in_memory,
           by_event = g_strcmp0(options->unit, "event") == 0 && !attribute[ROLE_EVENT];
  const char *flag = read_time_flag(options) ? read_time_flag(options) : by_event ? "unit" : NULL;
  if (flag && !attribute[ROLE_TIME]) {
    g_autofree char *others = described_list(described->edge_attributes);
    return fail(error, PREDSUB_ERROR_USAGE,
                "--%s is for edge lists, and for edges that have times as an attribute; these have "
                "%s%s",
                flag, *others ? others : "none",
                *others ? ", and --columns time=ATTRIBUTE chooses one" : "");
  }
  if (by_layer && !attribute[ROLE_LAYER])
    return fail_role(described, "'layer'", ROLE_LAYER, "leave out --layer", error);
  /* A test reads times and events unasked, as it does those of an edge list. */
  const gboolean wanted[ROLES] = {[ROLE_TIME] = flag || options->unit,
                                  [ROLE_LAYER] = by_layer || read_all_layers(options),
                                  [ROLE_EVENT] = options->unit != NULL};
  for (Role role = ROLE_TIME; role < ROLES; role++)
    if (!wanted[role] && !(options->keeps_rows && roles->chosen[role])) attribute[role] = NULL;
  /* Without weights, an edge with times or events weighs its number of rows. */
  return attribute[ROLE_WEIGHT] || !options->weighted || attribute[ROLE_TIME] ||
         fail_role(described, "'weight' or 'value'", ROLE_WEIGHT, "leave out --weighted", error);
}

/* The ends as rows of the graph. In a two-mode graph the left end comes first. */
static PredsubArray *list_ends(const PsEdges *edges, PredsubGraph *graph, GError **error) {
  int32_t *ends = ps_alloc(edges->count, 2 * sizeof(int32_t));
  for (int64_t k = 0; ends && k < edges->count; k++) {
    int32_t from = graph->view.row_of[edges->ends[2 * k]],
            to = graph->view.row_of[edges->ends[2 * k + 1]];
    ends[2 * k] = graph->sides ? MIN(from, to) : from;
    ends[2 * k + 1] = graph->sides ? MAX(from, to) : to;
  }
  return array_take("", PREDSUB_ARRAY_INT32, edges->count, 2, ends, error);
}

/* The edge list, whose columns are titled by their roles. `choice` gets its --columns. */
static Columns *list_columns(const EdgeRoles *roles, const PsEdges *edges, const int32_t *origins,
                             PredsubGraph *graph, GString *choice, GError **error) {
  g_autoptr(Columns) columns = columns_of(NULL);
  g_autoptr(PredsubArray) ends = list_ends(edges, graph, error);
  if (!ends) return NULL;
  columns_add(columns, ends, "end");
  for (Role role = ROLE_WEIGHT; role < ROLES; role++) {
    if (!roles->attribute[role] || (role == ROLE_WEIGHT && !edges->weighted)) continue;
    g_autoptr(GBytes) weights = g_bytes_new_static(
        edges->weights, edges->weighted ? (gsize)edges->count * sizeof(double) : 0);
    g_autoptr(PredsubArray) values =
        role == ROLE_WEIGHT
            ? predsub_array_new("", PREDSUB_ARRAY_FLOAT64, edges->count, 0, weights, error)
            : array_select(roles->attribute[role], "", origins, edges->count, error);
    if (!values) return NULL;
    columns_add(columns, values, ROLE_NAMES[role]);
    if (roles->chosen[role])
      g_string_append_printf(choice, ",%s=%u", ROLE_NAMES[role], columns->len);
  }
  return g_steal_pointer(&columns);
}

gboolean edge_roles_read(const EdgeRoles *roles, const PsEdges *edges, const int32_t *origins,
                         PredsubGraph *graph, const ReadOptions *options, GError **error) {
  static const char *const missing[] = {"NA", NULL};
  g_autoptr(GString) choice = g_string_new("source=1,target=2");
  g_autoptr(Columns) columns = graph_check_edges(graph, edges, error)
                                   ? list_columns(roles, edges, origins, graph, choice, error)
                                   : NULL;
  g_autoptr(Reading) reading = reading_new();
  ReadOptions own = *options;
  own.reading = reading;
  own.columns = choice->str;
  own.header = HEADER_YES;
  own.missing = (char **)missing;
  own.skip = 0;
  own.decimal = '.';
  if (!roles->attribute[ROLE_LAYER]) own.layer = NULL;
  g_auto(Source) source = {.format = format_of(PREDSUB_FORMAT_EDGES)};
  g_auto(Sample) sample = {0};
  Layout layout;
  if (!columns || !source_open_columns(&source, columns, error) ||
      !source_lay_out(&source, &own, &sample, &layout, error) ||
      !read_edges_of(graph, &sample, &layout, &own, error))
    return FALSE;
  options->reading->tally = reading->tally;
  options->reading->events = reading->events;
  for (Role role = ROLE_TIME; role < ROLES; role++)
    if (roles->attribute[role] && reading->column[role] > 0)
      reading_set(&options->reading->attribute[role],
                  predsub_array_get_name(roles->attribute[role]));
  return TRUE;
}
