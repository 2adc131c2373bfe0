#include "json-ends.h"

#include "number.h"

/* Ways to refer to a node. One that is not negative is the number of an attribute. */
enum { BY_ID = -1, BY_PLACE = -2 };

typedef struct {
  int way;
  NameTable values;   /* of the attribute */
  int32_t *vertex_of; /* the first node that has each */
  gboolean distinct;
  int64_t found; /* ends */
} Index;

static void index_clear(Index *index) {
  name_table_clear(&index->values);
  free(index->vertex_of);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Index, index_clear)

static int32_t find_node(const Draft *draft, const Index *index, Field end) {
  gint64 place = 0;
  if (index->way == BY_ID) return name_table_find(&draft->ids, end);
  if (index->way == BY_PLACE)
    return number_whole(end, &place) && place < draft->numbered ? (int32_t)place : -1;
  int32_t value = name_table_find(&index->values, end);
  return value < 0 ? -1 : index->vertex_of[value];
}

static gboolean index_attribute(Index *index, const Attribute *attribute, GError **error) {
  const int32_t *rows = NULL;
  const TextList *values = attribute_values(attribute, &rows);
  if (!(index->vertex_of = ps_alloc(values->count + 1, sizeof(int32_t)))) return fail_memory(error);
  const char *text = values->text;
  for (int64_t k = 0; k < values->count; k++, text += strlen(text) + 1) {
    int64_t known = index->values.list.count;
    int32_t value = name_table_add(&index->values, field_of(text), 1, error);
    if (value < 0) return FALSE;
    if (value == known) index->vertex_of[value] = rows[k];
    index->distinct &= index->vertex_of[value] == rows[k];
  }
  return TRUE;
}

/* Replaces `best` if this way finds every end without doubt. If no way does, a later one must find
 * far more to be believed. */
static gboolean try_way(const Draft *draft, const TextList *ends, int way, Index *best,
                        GError **error) {
  g_auto(Index) index = {way, .distinct = TRUE};
  if (way >= 0 && !index_attribute(&index, draft->vertex_attributes.all->pdata[way], error))
    return FALSE;
  const char *end = ends->text;
  for (int64_t k = 0; k < ends->count; k++, end += strlen(end) + 1)
    index.found += find_node(draft, &index, field_of(end)) >= 0;
  if ((index.found == ends->count && index.distinct) || index.found > 2 * best->found) {
    Index worse = *best;
    *best = index;
    index = worse;
  }
  return TRUE;
}

static gboolean choose_way(const Draft *draft, const TextList *ends, Index *best,
                           const ReadOptions *options, GError **error) {
  enum { MOST_ATTRIBUTES = 20 }; /* each takes a pass over the ends */
  /* NetworkX's export for Cytoscape refers to a node by its "value". */
  static const char *const likely[] = {"name", "label", "value"};
  const NameTable *titles = &draft->vertex_attributes.titles;
  int ways[2 + G_N_ELEMENTS(likely) + MOST_ATTRIBUTES] = {BY_ID}, count = 1;
  for (gsize k = 0; k < G_N_ELEMENTS(likely); k++)
    if ((ways[count] = name_table_find(titles, field_of(likely[k]))) >= 0) count++;
  ways[count++] = BY_PLACE;
  for (int k = 0; k < MIN(titles->list.count, MOST_ATTRIBUTES); k++) ways[count++] = k;
  for (int k = 0; k < count && !(best->found == ends->count && best->distinct); k++)
    if (!read_go_on(options, error) || !try_way(draft, ends, ways[k], best, error)) return FALSE;
  return TRUE;
}

static Attribute *attribute_at(const Draft *draft, int number) {
  return number < 0 ? NULL : draft->vertex_attributes.all->pdata[number];
}

/* The vertex of an end that is no node. A new one gets the end as its value of the two `keys`. */
static int32_t add_vertex(Draft *draft, Field end, Attribute *const keys[2], GError **error) {
  int64_t known = draft->ids.list.count;
  /* Where links do not go by id, the end may be the id of another node. */
  g_autoptr(GString) id = g_string_new_len(end.text, (gssize)end.length);
  for (int32_t same;
       (same = name_table_find(&draft->ids, field_of(id->str))) >= 0 && same < draft->numbered;)
    g_string_append_c(id, '\'');
  int32_t vertex = draft_mention(draft, field_of(id->str), 1, error);
  for (int k = 0; vertex == known && k < 2; k++)
    if (keys[k] && !attribute_set(keys[k], vertex, end, error)) return -1;
  return vertex;
}

/* Nodes without ids get the values by which the links know them. */
static gboolean give_ids(Draft *draft, const Attribute *key, GError **error) {
  Attribute *ids =
      attributes_get(&draft->vertex_attributes, field_of("id"), PREDSUB_ARRAY_TEXT, error);
  const int32_t *rows = NULL;
  const TextList *values = attribute_values(key, &rows);
  const char *text = values->text;
  for (int64_t k = 0; ids && ids != key && k < values->count; k++, text += strlen(text) + 1)
    if (!attribute_set(ids, rows[k], field_of(text), error)) return FALSE;
  return ids != NULL;
}

gboolean json_join_ends(Draft *draft, const TextList *ends, gboolean own_ids,
                        const ReadOptions *options, GError **error) {
  const NameTable *titles = &draft->vertex_attributes.titles;
  g_auto(Index) index = {BY_ID};
  draft->numbered = draft->ids.list.count; /* the nodes that the file lists */
  if (!choose_way(draft, ends, &index, options, error)) return FALSE;
  Attribute *names = attribute_at(draft, name_table_find(titles, field_of("name"))),
            *key = attribute_at(draft, index.way);
  const char *text = ends->text;
  for (int64_t k = 0; k < ends->count; k++, text += strlen(text) + 1) {
    int32_t vertex = find_node(draft, &index, field_of(text));
    if (vertex < 0) vertex = add_vertex(draft, field_of(text), (Attribute *[]){names, key}, error);
    if ((draft->edges.ends[k] = vertex) < 0) return FALSE;
  }
  draft_note_undeclared(draft, options);
  if (key && !index.distinct)
    read_notice(options,
                "the links give the %s of a node, which repeats; the first such node was taken",
                quoted(name_table_text(titles, index.way), -1).text);
  if (own_ids && index.way == BY_PLACE)
    read_notice(options,
                "took the ends of the links for positions among the nodes, as not all are ids");
  return own_ids || !key || key == names || give_ids(draft, key, error);
}
