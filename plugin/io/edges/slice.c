#include "slice.h"

/* Whether --missing names a number, such as 0 or 99. */
static gboolean has_numeric_gaps(const Layout *layout) {
  for (const char *const *word = layout->missing; word && *word; word++)
    if (g_ascii_isdigit(**word)) return TRUE;
  return FALSE;
}

/* Whether the titles are all numbers, as in pandas' "0,1". A row like that is an edge. */
static gboolean has_numeric_header(const Layout *layout) {
  for (char **title = layout->header; title && *title; title++)
    if (!vertex_index_is_number(field_of(*title))) return FALSE;
  return TRUE;
}

gboolean slice_rules_init(SliceRules *rules, const Rows *rows) {
  const Layout *layout = rows->layout;
  const Dialect *dialect = &rows->sample->dialect;
  const int *column = layout->column;
  *rules = (SliceRules){rows->index,
                        column[ROLE_SOURCE] == 0 && column[ROLE_TARGET] == 1 &&
                            layout->needed == 2 && !rows->batch.weighted &&
                            (column[ROLE_WEIGHT] < 0 || column[ROLE_WEIGHT] == 2) &&
                            !has_numeric_gaps(layout) && !strpbrk(dialect->comments, "0123456789"),
                        {dialect->separator, layout->allowed - 2, column[ROLE_WEIGHT] >= 0}};
  field_rules_init(&rules->fields, dialect, layout, rows->batch.weighted,
                   !rules->numbers || !has_numeric_header(layout));
  rules->fields_allowed = !rows->options->numeric_names;
  return !rows->notes && !rows->options->layer && !rows->options->window && !layout->joined &&
         !rows_mark_right(rows) && !layout_has_lists(layout) &&
         MIN(column[ROLE_SOURCE], column[ROLE_TARGET]) >= 0 &&
         MAX(column[ROLE_SOURCE], column[ROLE_TARGET]) < layout->needed;
}

/* Makes room for `count` items in a list. `items` is the address of its pointer. */
static PsStatus reserve(void *items, int64_t *capacity, int64_t count, size_t size) {
  if (count <= *capacity) return PS_OK;
  PS_TRY(ps_resize(items, 2 * count, size));
  *capacity = 2 * count;
  return PS_OK;
}

/* Sets one end of `count` new edges to the codes of their names. */
static void look_up(Slice *slice, const VertexIndex *index, const Field *names, int count,
                    int32_t *ends) {
  Field texts[SCANNED_ROWS];
  int32_t entries[SCANNED_ROWS];
  int numbers = 0, text_count = 0;
  for (int64_t k = 0; k < count; k++) numbers += (ends[2 * k] = vertex_index_number(names[k])) >= 0;
  if (numbers == count) return;
  for (int64_t k = 0; numbers > 0 && k < count; k++)
    if (ends[2 * k] < 0) texts[text_count++] = names[k];
  name_table_find_many(&index->texts, numbers > 0 ? texts : names, count - numbers, entries);
  for (int64_t k = 0, next = 0; k < count; k++) {
    if (ends[2 * k] >= 0) continue;
    int32_t entry = entries[next++];
    if (entry < 0) slice->unknown[slice->unknown_count++] = names[k];
    ends[2 * k] = entry < 0 ? (int32_t)-slice->unknown_count : INDEX_NUMBERS + entry;
  }
}

static PsStatus add_rows(Slice *slice, const VertexIndex *index, const ScannedRows *rows,
                         int count) {
  PsEdges *edges = &slice->edges;
  PS_TRY(reserve(&slice->unknown, &slice->unknown_capacity, slice->unknown_count + 2L * count,
                 sizeof(Field)));
  for (int end = 0; end < 2; end++)
    look_up(slice, vertex_index_at(index, end), rows->names[end], count,
            edges->ends + 2 * edges->count + end);
  if (edges->weighted)
    memcpy(edges->weights + edges->count, rows->weights, (gsize)count * sizeof(double));
  edges->count += count;
  return PS_OK;
}

static PsStatus add_odd_lines(Slice *slice, const char *start, const char *end) {
  if (slice->odd_count > 0 && slice->odd[slice->odd_count - 1].end == start) {
    slice->odd[slice->odd_count - 1].end = end;
    return PS_OK;
  }
  PS_TRY(reserve(&slice->odd, &slice->odd_capacity, slice->odd_count + 1, sizeof(OddLines)));
  slice->odd[slice->odd_count++] = (OddLines){slice->edges.count, start, end};
  return PS_OK;
}

static PsStatus list_fresh(Slice *slice, const VertexIndex *index) {
  int32_t count = 2 * (int32_t)slice->edges.count, found = 0;
  PS_TRY(reserve(&slice->fresh, &slice->fresh_capacity, count + 1, sizeof(int32_t)));
  const uint64_t *present[] = {index->present, vertex_index_at(index, 1)->present};
  const int32_t *ends = slice->edges.ends;
  int32_t *fresh = slice->fresh;
  for (int32_t row = 0; row < count; row += 2)
    for (int end = 0; end < 2; end++) {
      fresh[found] = row + end;
      found += vertex_index_is_fresh(present[end], ends[row + end]);
    }
  slice->fresh_count = found;
  return PS_OK;
}

PsStatus slice_scan(Slice *slice, const SliceRules *rules) {
  enum { SHORTEST_ROW = sizeof "1 2\n" - 1 };
  PsEdges *edges = &slice->edges;
  edges->weighted = rules->fields.weighted;
  edges->count = slice->odd_count = slice->unknown_count = slice->settled = 0;
  PS_TRY(ps_edges_reserve(edges, (slice->end - slice->start) / SHORTEST_ROW + 1));
  ScannedRows rows;
  for (const char *at = slice->start; at < slice->end;) {
    if (rules->numbers)
      edges->count += number_scan(rules->plain, &at, slice->end, edges->ends + 2 * edges->count);
    int count = rules->fields_allowed ? field_scan(&rules->fields, &at, slice->end, &rows) : 0;
    if (count > 0) PS_TRY(add_rows(slice, rules->index, &rows, count));
    if (count > 0 || at == slice->end) continue;
    const char *line = at;
    at = (const char *)memchr(line, '\n', (gsize)(slice->end - line)) + 1;
    PS_TRY(add_odd_lines(slice, line, at));
  }
  PS_TRY(add_odd_lines(slice, slice->end, slice->end));
  return list_fresh(slice, rules->index);
}

gboolean slice_settle(Slice *slice, VertexIndex *index, int64_t first, int64_t edges, gint64 line,
                      GError **error) {
  enum { AHEAD = 16 }; /* names whose slots are fetched early */
  int32_t *ends = slice->edges.ends;
  for (; slice->settled < slice->fresh_count; slice->settled++) {
    int32_t place = slice->fresh[slice->settled], code = ends[place];
    if (place / 2 >= edges) break;
    VertexIndex *side = vertex_index_at(index, place % 2);
    if (code >= 0) {
      vertex_index_add_number(side, code);
      continue;
    }
    int32_t later = slice->fresh[MIN(slice->settled + AHEAD, slice->fresh_count - 1)];
    if (ends[later] < 0)
      name_table_prefetch(&vertex_index_at(index, later % 2)->texts,
                          slice->unknown[-1 - ends[later]]);
    ends[place] =
        vertex_index_add(side, slice->unknown[-1 - code], line + place / 2 - first, error);
    if (ends[place] < 0) return FALSE;
  }
  return TRUE;
}

void slice_clear(Slice *slice) {
  ps_edges_clear(&slice->edges);
  free(slice->odd);
  free(slice->unknown);
  free(slice->fresh);
}
