#include "vertex-index.h"

#include "graph-private.h"

#include <sys/mman.h>

enum { WORDS = INDEX_NUMBERS / 64 };

gboolean vertex_index_init(VertexIndex *index, gboolean two_mode, GError **error) {
  /* Anonymous pages are zero, and take no memory until a bit is set in them. */
  void *pages = mmap(NULL, WORDS * sizeof(uint64_t), PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  *index = (VertexIndex){.present = pages == MAP_FAILED ? NULL : pages};
  if (!index->present) return fail_memory(error);
  return !two_mode || vertex_index_init(index->right = g_new(VertexIndex, 1), FALSE, error);
}

void vertex_index_clear(VertexIndex *index) {
  if (index->right) vertex_index_clear(index->right);
  g_free(index->right);
  if (index->present) munmap(index->present, WORDS * sizeof(uint64_t));
  name_table_clear(&index->texts);
  free(index->before);
  free(index->text_rows);
  *index = (VertexIndex){0};
}

int32_t vertex_index_add(VertexIndex *index, Field name, gint64 line, GError **error) {
  int32_t number = vertex_index_number(name);
  if (number >= 0) {
    vertex_index_add_number(index, number);
    return number;
  }
  int32_t entry = name_table_add(&index->texts, name, line, error);
  return entry < 0 ? -1 : INDEX_NUMBERS + entry;
}

static gboolean list_numbers(VertexIndex *index, TextList *names, GError **error) {
  int32_t words = index->most / 64 + 1;
  index->before = ps_alloc(words, sizeof(int32_t));
  if (!index->before) return fail_memory(error);
  for (int32_t word = 0; word < words; word++) {
    index->before[word] = index->numbers;
    for (uint64_t bits = index->present[word]; bits; bits &= bits - 1) {
      int32_t number = 64 * word + __builtin_ctzll(bits);
      if (index->numbers++ == 0) index->least = number;
      if (!text_list_add_number(names, number, error)) return FALSE;
    }
  }
  return TRUE;
}

/* The table's names all come after the numbers: they are longer numbers, or no numbers. */
static gboolean list_texts(VertexIndex *index, TextList *names, GError **error) {
  const TextList *list = &index->texts.list;
  g_autoptr(GBytes) bytes = g_bytes_new_static(list->text, (gsize)list->length);
  g_autoptr(PredsubArray) texts =
      predsub_array_new("name", PREDSUB_ARRAY_TEXT, list->count, 0, bytes, error);
  if (!texts) return FALSE;
  auto_free int32_t *order = names_sort(texts);
  index->listed_texts = list->count;
  index->text_rows = ps_alloc(list->count, sizeof(int32_t));
  if (!order || !index->text_rows) return fail_memory(error);
  for (int32_t k = 0; k < list->count; k++) index->text_rows[order[k]] = index->numbers + k;
  text_list_expect(names, texts, list->count);
  return text_list_add_rows(names, texts, order, list->count, error);
}

PredsubArray *vertex_index_finish(VertexIndex *index, GError **error) {
  g_auto(TextList) names = {0};
  for (VertexIndex *side = index; side; side = side->right)
    if (!list_numbers(side, &names, error) || !list_texts(side, &names, error)) return NULL;
  return text_list_finish(&names, "name", error);
}

static int32_t count_vertices(const VertexIndex *side) {
  return side->numbers + (int32_t)side->listed_texts;
}

PredsubGraph *vertex_index_graph(VertexIndex *index, GError **error) {
  g_autoptr(PredsubArray) names = vertex_index_finish(index, error), sides = NULL;
  if (!names || (index->right && !(sides = array_of_sides(predsub_array_get_rows(names),
                                                          count_vertices(index), error))))
    return NULL;
  return graph_new_named(names, sides, error);
}

/* Without an instruction that every x86-64 has, __builtin_popcountll would be a call. */
static inline int count_bits(uint64_t word) {
  word -= word >> 1 & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + (word >> 2 & 0x3333333333333333U);
  return (int)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56);
}

/* The row of a number is its rank among the numbers that are present. */
static inline int32_t row_of(const VertexIndex *index, int32_t code) {
  if (code >= INDEX_NUMBERS) return index->text_rows[code - INDEX_NUMBERS];
  if (index->most - index->least < index->numbers) return code - index->least; /* no gaps */
  uint32_t word = (uint32_t)code / 64;
  return index->before[word] +
         count_bits(index->present[word] & ((UINT64_C(1) << (code & 63)) - 1));
}

static gboolean two_mode_rows(const VertexIndex *index, int32_t *codes, int64_t count) {
  int32_t signs = 0, left = count_vertices(index);
  for (int64_t k = 0; k < count; k += 2) {
    int32_t column = row_of(index->right, codes[k + 1]);
    signs |= column | (codes[k] = row_of(index, codes[k]));
    codes[k + 1] = left + column;
  }
  return signs >= 0;
}

gboolean vertex_index_rows(const VertexIndex *index, const PsContext *context, int32_t *codes,
                           int64_t count) {
  int32_t signs = 0; /* the OR of all rows, which is negative if any is */
  /* a copy, so the compiler knows that stores to `codes` leave it alone */
  const VertexIndex own = *index;
  if (own.right) return two_mode_rows(index, codes, count);
  /* If the names are exactly 0, 1, 2 and so on, each code is its row already. */
  if (own.texts.list.count == 0 && own.most < own.numbers) return TRUE;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, count)))             \
    schedule(static) firstprivate(own) reduction(|                                                 \
                                                 : signs)
  for (int64_t k = 0; k < count; k++) signs |= codes[k] = row_of(&own, codes[k]);
  return signs >= 0;
}
