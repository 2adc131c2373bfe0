#include "payload.h"

#include "tables.h"

#include <math.h>
#include <string.h>

/* The page must not mix the payloads of two runs, so each says which it is of. */
static GBytes *finish(const Session *session, const Packer *packer, JsonObject *header,
                      GError **error) {
  json_object_set_int_member(header, "version", session->version);
  return packer_finish(packer, header, error);
}

static void add_word(JsonArray *words, const char *word, gboolean basename) {
  g_autofree char *shown =
      basename ? g_filename_display_basename(word) : g_filename_display_name(word);
  json_array_add_string_element(words, shown);
}

/* The command up to the operation's own options, which the form adds. */
static JsonArray *command_words(const Command *command, gboolean anonymous) {
  JsonArray *words = json_array_new();
  add_word(words, "predsub", FALSE);
  add_word(words, member(command->description, "name"), FALSE);
  for (guint k = 0; k < command->paths->len; k++)
    add_word(words, command->paths->pdata[k], anonymous);
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    for (guint j = 0; flag->owner == FLAG_READER && j < flag->values->len; j++) {
      gboolean is_switch = has_type(flag->option, "boolean"),
               on = strcmp(flag->values->pdata[j], "true") == 0;
      g_autofree char *name =
          g_strconcat("--", member(flag->option, "name"), is_switch && !on ? "=false" : "", NULL);
      add_word(words, name, FALSE);
      if (!is_switch)
        add_word(words, flag->values->pdata[j],
                 anonymous && strcmp(member(flag->option, "placeholder"), "FILE") == 0);
    }
  }
  return words;
}

static PredsubArray *degrees_of(PredsubGraph *graph, GError **error) {
  const PredsubAdjacency *a = predsub_graph_get_adjacency(graph);
  PredsubArray *array =
      predsub_array_new_blank("degree", PREDSUB_ARRAY_INT32, a->vertices, 0, error);
  gint32 *degrees = array ? data_of(array) : NULL;
  for (gint64 row = 0, in = a->vertices; degrees && row < a->vertices; row++, in++)
    degrees[a->vertex_of[row]] = (gint32)(a->offsets[row + 1] - a->offsets[row] +
                                          (a->directed ? a->offsets[in + 1] - a->offsets[in] : 0));
  return array;
}

/* The magnitudes of each vertex's weights, added up over all the graphs. */
static PredsubArray *strengths_of(const Study *study, GError **error) {
  gint64 vertices = predsub_graph_get_vertex_count(study->pooled);
  PredsubArray *array =
      predsub_array_new_blank("strength", PREDSUB_ARRAY_FLOAT64, vertices, 0, error);
  double *strengths = array ? memset(data_of(array), 0, (gsize)vertices * sizeof(double)) : NULL;
  for (guint k = 0; strengths && k < study->lists->len; k++) {
    const EdgeList *list = &g_array_index(study->lists, EdgeList, k);
    const gint32 *ends = data_of(list->ends);
    const double *weights = list->weights ? data_of(list->weights) : NULL;
    for (gint64 end = 0, count = 2 * predsub_array_get_rows(list->ends); end < count; end++)
      if (ends[end] >= 0 && ends[end ^ 1] >= 0)
        strengths[ends[end]] += weights ? fabs(weights[end / 2]) : 1;
  }
  return array;
}

static gboolean have_same_list(PredsubOperation *one, PredsubOperation *other, const char *name) {
  g_auto(GStrv) own = NULL, others = NULL;
  g_object_get(one, name, &own, NULL);
  g_object_get(other, name, &others, NULL);
  return own && others && g_strv_equal((const char *const *)own, (const char *const *)others);
}

/* The files that gave the options which are lists, by the options' names. A list that the reader
 * has edited since has none. */
static JsonObject *list_files(const Session *session, gboolean anonymous) {
  const Command *command = session->command;
  JsonObject *files = json_object_new();
  for (guint k = 0; k < command->flags->len; k++) {
    JsonObject *option = command_flag(command, k)->option;
    const char *path = command_value(command, member(option, "name"));
    if (!path || !has_type(option, "list") ||
        !have_same_list(command->operation, session->study->operation, member(option, "name")))
      continue;
    g_autofree char *shown =
        anonymous ? g_filename_display_basename(path) : g_filename_display_name(path);
    json_object_set_string_member(files, member(option, "name"), shown);
  }
  return files;
}

static void add_summary(JsonObject *header, const char *key, PredsubResult *result) {
  if (result) json_object_set_object_member(header, key, take_json(predsub_result_to_json(result)));
}

static GBytes *make_result(Session *session, gboolean saved, GError **error) {
  const Study *study = session->study;
  PredsubGraph *graph = edges_vertices(study->result);
  /* The graph of a list's vertices has no edges. */
  g_autoptr(PredsubGraph) joined = command_takes_list(session->command)
                                       ? edges_join(study->lists, graph, error)
                                       : g_object_ref(graph);
  g_autoptr(PredsubArray) degrees = joined ? degrees_of(joined, error) : NULL;
  if (!degrees) return NULL;
  g_auto(Packer) packer = packer_new();
  packer_add(&packer, "names", predsub_graph_get_names(graph));
  packer_add(&packer, "column", degrees);
  if (predsub_result_get_graph(study->result))
    packer_add_all(&packer, "column", predsub_result_get_columns(study->result));
  packer_add_all(&packer, "attribute", predsub_graph_get_attributes(graph));
  if (!tables_pack(&packer, study->result, error)) return NULL;

  JsonObject *header = json_object_new();
  add_summary(header, "summary", study->result);
  json_object_set_object_member(header, "operation",
                                take_json(predsub_operation_describe(study->operation)));
  json_object_set_array_member(header, "command", command_words(session->command, saved));
  json_object_set_object_member(header, "files", list_files(session, saved));
  json_object_set_string_member(header, "text", predsub_result_get_text(study->result));
  json_object_set_boolean_member(header, "directed", predsub_graph_is_directed(graph));
  return finish(session, &packer, header, error);
}

static GBytes *make_map(Session *session, gboolean saved, GError **error) {
  const Study *study = session->study;
  g_auto(Packer) packer = packer_new();
  if (study->map) {
    packer_add(&packer, "points", predsub_result_find_array(study->map, "x"));
    packer_add(&packer, "apart", predsub_result_find_array(study->map, "apart"));
  }
  if (g_array_index(study->lists, EdgeList, 0).weights || command_takes_list(session->command)) {
    g_autoptr(PredsubArray) strengths = strengths_of(study, error);
    if (!strengths) return NULL;
    packer_add(&packer, "strengths", strengths);
  }
  packer_add(&packer, "communities", study->communities);
  packer_add(&packer, "sides", predsub_graph_get_sides(study->pooled));
  if (study->prediction)
    packer_add_all(&packer, "prediction", predsub_result_get_columns(study->prediction));
  if (!tables_pack(&packer, study->clustering, error) ||
      !tables_pack(&packer, study->prediction, error))
    return NULL;
  JsonObject *header = json_object_new();
  add_summary(header, "clustering", study->clustering);
  add_summary(header, "prediction", study->prediction);
  JsonArray *titles = json_array_new(), *notes = json_array_new();
  for (guint k = 0; k < study->lists->len; k++)
    json_array_add_string_element(titles, g_array_index(study->lists, EdgeList, k).title);
  for (guint k = 0; k < study->notes->len; k++)
    json_array_add_string_element(notes, study->notes->pdata[k]);
  json_object_set_array_member(header, "titles", titles);
  json_object_set_array_member(header, "notes", notes);
  json_object_set_string_member(header, "communities", study->communities_option);
  return finish(session, &packer, header, error);
}

static GBytes *pack_lists(const Session *session, gboolean weights, GError **error) {
  GArray *lists = session->study->lists;
  g_auto(Packer) packer = packer_new();
  for (guint k = 0; k < lists->len; k++) {
    const EdgeList *list = &g_array_index(lists, EdgeList, k);
    packer_add(&packer, weights ? "weights" : "edges", weights ? list->weights : list->ends);
  }
  return finish(session, &packer, json_object_new(), error);
}

static GBytes *make_edges(Session *session, gboolean saved, GError **error) {
  return pack_lists(session, FALSE, error);
}

static GBytes *make_weights(Session *session, gboolean saved, GError **error) {
  return pack_lists(session, TRUE, error);
}

/* Adds a row of targets and one of values for each vertex. A target of -1 is none. */
static gboolean pack_pairs(Packer *packer, PredsubResult *pairs, gint64 vertices, int top,
                           GError **error) {
  static const char *const measures[] = {"similarity", "probability", "score"};
  PredsubArray *found = NULL;
  for (gsize k = 0; !found && k < G_N_ELEMENTS(measures); k++)
    found = predsub_result_find_array(pairs, measures[k]);
  g_autoptr(PredsubArray) targets =
      predsub_array_new_blank("targets", PREDSUB_ARRAY_INT32, vertices, top, error);
  g_autoptr(PredsubArray) values =
      targets ? predsub_array_new_blank(predsub_array_get_name(found), PREDSUB_ARRAY_FLOAT64,
                                        vertices, top, error)
              : NULL;
  if (!values) return FALSE;
  const gint32 *from = data_of(predsub_result_find_array(pairs, "source_vertex")),
               *to = data_of(predsub_result_find_array(pairs, "target_vertex"));
  const double *given = data_of(found);
  gint32 *target = memset(data_of(targets), -1, (gsize)(vertices * top) * sizeof(gint32));
  double *value = memset(data_of(values), 0, (gsize)(vertices * top) * sizeof(double));
  for (gint64 k = 0, at = 0, rows = predsub_array_get_rows(found); k < rows; k++) {
    at = k > 0 && from[k] == from[k - 1] ? at + 1 : (gint64)from[k] * top;
    target[at] = to[k];
    value[at] = given[k];
  }
  packer_add(packer, "targets", targets);
  packer_add(packer, "values", values);
  return TRUE;
}

static GBytes *make_lists(Session *session, ListKind kind, gboolean saved, GError **error) {
  Lists *lists = &session->lists[kind];
  g_auto(Packer) packer = packer_new();
  if (!saved) session_want_lists(session, kind);
  if (lists->found &&
      !pack_pairs(&packer, lists->found, predsub_graph_get_vertex_count(session->study->pooled),
                  STUDY_TOPS[kind], error))
    return NULL;
  JsonObject *header = job_describe(&lists->job);
  add_summary(header, "summary", lists->found);
  return finish(session, &packer, header, error);
}

static GBytes *make_links(Session *session, gboolean saved, GError **error) {
  return make_lists(session, LIST_LINKS, saved, error);
}

static GBytes *make_similar(Session *session, gboolean saved, GError **error) {
  return make_lists(session, LIST_SIMILAR, saved, error);
}

const Payload PAYLOADS[] = {{"result", make_result},
                            {"map", make_map},
                            {"edges", make_edges},
                            {"weights", make_weights},
                            {"links", make_links},
                            {"similar", make_similar},
                            {NULL}};
