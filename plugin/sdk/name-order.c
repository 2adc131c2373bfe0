#include "name-order.h"

#include "base/base.h"
#include "base/platform.h"

#include <stdlib.h>
#include <string.h>

gboolean name_is_number(const char *name, size_t length) {
  for (size_t i = 0; i < length; i++)
    if (name[i] < '0' || name[i] > '9') return FALSE;
  return length == 1 || (length > 1 && name[0] != '0');
}

int name_compare(const char *a, const char *b) {
  size_t a_length = strlen(a), b_length = strlen(b);
  gboolean a_number = name_is_number(a, a_length), b_number = name_is_number(b, b_length);
  if (a_number != b_number) return a_number ? -1 : 1;
  if (a_number && a_length != b_length) return a_length < b_length ? -1 : 1;
  return strcmp(a, b);
}

static int compare_indices(const void *a, const void *b, void *names) {
  int32_t i = *(const int32_t *)a, j = *(const int32_t *)b;
  int order = name_compare(predsub_array_get_text(names, i), predsub_array_get_text(names, j));
  return order != 0 ? order : i - j;
}

/* A name while it is sorted. The key is the part of it that decides the order at present. */
typedef struct {
  uint64_t key;
  int32_t index;
} Item;

enum {
  FEW_ITEMS = 32, /* are sorted by insertion */
  DEEPEST = 256,  /* names that share so many bytes are compared whole, which bounds the stack */
  BY_KIND = -8,   /* the depth before the first byte */
  AT_ONCE = 32,   /* names whose cache misses overlap */
};

/* A stable radix sort, from the highest bit in which the keys differ. `spare` has room for them. */
static void sort_by_keys(Item *items, Item *spare, int32_t count) {
  if (count <= FEW_ITEMS) {
    for (int32_t k = 1; k < count; k++) {
      Item item = items[k];
      int32_t at = k;
      for (; at > 0 && items[at - 1].key > item.key; at--) items[at] = items[at - 1];
      items[at] = item;
    }
    return;
  }
  uint64_t differences = 0;
  for (int32_t k = 1; k < count; k++) differences |= items[k].key ^ items->key;
  if (differences == 0) return;
  int shift = MAX(0, 56 - __builtin_clzll(differences));
  int32_t next[257] = {0};
  for (int32_t k = 0; k < count; k++) next[(items[k].key >> shift & 0xff) + 1]++;
  for (int digit = 0; digit < 256; digit++) next[digit + 1] += next[digit];
  for (int32_t k = 0; k < count; k++) spare[next[items[k].key >> shift & 0xff]++] = items[k];
  memcpy(items, spare, (size_t)count * sizeof *items);
  for (int32_t digit = 0, first = 0; digit < 256; first = next[digit++])
    if (next[digit] - first > 1) sort_by_keys(items + first, spare, next[digit] - first);
}

/* The 8 bytes of a name from `depth` on, filled up with zeros. Before those comes its kind: numbers
 * by their length, and then all other names. The last byte of a key is 0 if the name has ended. */
static uint64_t key_of(const char *name, int depth) {
  if (depth == BY_KIND) {
    size_t length = g_ascii_isdigit(*name) ? strlen(name) : 0;
    return name_is_number(name, length) ? length << 8 | 1 : UINT64_MAX;
  }
  uint64_t key = 0;
  for (int k = 0; k < 8 && name[depth + k]; k++)
    key |= (uint64_t)(guchar)name[depth + k] << (56 - 8 * k);
  return key;
}

static int compare_items(const void *a, const void *b, void *names) {
  return compare_indices(&((const Item *)a)->index, &((const Item *)b)->index, names);
}

/* Sorts names that agree before `depth`. Comparing them whole would miss the cache twice for each
 * comparison; this way a name is visited once for every 8 bytes that it shares with another. */
static void sort_from(PredsubArray *names, Item *items, Item *spare, int32_t count, int depth) {
  if (depth >= DEEPEST) {
    ps_sort_with(items, (size_t)count, sizeof *items, compare_items, names);
    return;
  }
  for (int32_t first = 0; first < count; first += AT_ONCE) {
    const char *texts[AT_ONCE];
    int size = MIN(AT_ONCE, count - first);
    for (int k = 0; k < size; k++) {
      texts[k] = predsub_array_get_text(names, items[first + k].index);
      __builtin_prefetch(texts[k] + MAX(0, depth));
    }
    for (int k = 0; k < size; k++) items[first + k].key = key_of(texts[k], depth);
  }
  sort_by_keys(items, spare, count);
  for (int32_t first = 0, end = 0; first < count; first = end) {
    while (end < count && items[end].key == items[first].key) end++;
    if (end - first > 1 && (items[first].key & 0xff) != 0)
      sort_from(names, items + first, spare, end - first, depth + 8);
  }
}

static gboolean are_sorted(PredsubArray *names) {
  const char *last = "";
  uint64_t last_kind = 0;
  for (gint64 k = 0, count = predsub_array_get_rows(names); k < count; k++) {
    const char *name = predsub_array_get_text(names, k);
    uint64_t kind = key_of(name, BY_KIND);
    if (kind < last_kind || (kind == last_kind && strcmp(last, name) > 0)) return FALSE;
    last = name;
    last_kind = kind;
  }
  return TRUE;
}

int32_t *names_sort(PredsubArray *names) {
  int32_t count = (int32_t)predsub_array_get_rows(names), *order = ps_alloc(count, sizeof(int32_t));
  if (!order) return NULL;
  for (int32_t k = 0; k < count; k++) order[k] = k;
  if (are_sorted(names)) return order;
  Item *items = ps_alloc(2L * count, sizeof(Item));
  if (!items) {
    free(order);
    return NULL;
  }
  for (int32_t k = 0; k < count; k++) items[k].index = k;
  sort_from(names, items, items + count, count, BY_KIND);
  for (int32_t k = 0; k < count; k++) order[k] = items[k].index;
  free(items);
  return order;
}

const char *names_first_unfit(PredsubArray *names, const int32_t *order) {
  for (int64_t k = 0; k < predsub_array_get_rows(names); k++) {
    const char *name = predsub_array_get_text(names, order[k]);
    if (!*name || (k > 0 && strcmp(name, predsub_array_get_text(names, order[k - 1])) == 0))
      return name;
  }
  return NULL;
}

static gboolean is_in_number(char letter) { return g_ascii_isdigit(letter) || letter == '.'; }

gboolean titles_are_numbered(const char *const *titles, guint count, double *numbers) {
  const char *first = count > 0 ? titles[0] : "";
  /* Find the lengths of the prefix and of the suffix that all the titles share. */
  gsize length = strlen(first), head = length, tail = length;
  for (guint k = 1; k < count; k++) {
    gsize own = strlen(titles[k]), start = 0, end = 0;
    while (start < MIN(head, own) && titles[k][start] == first[start]) start++;
    while (end < MIN(tail, own) && titles[k][own - 1 - end] == first[length - 1 - end]) end++;
    head = start;
    tail = end;
  }
  /* Shared digits belong to the number, as the 1 of "week10" and "week11" does. */
  while (head > 0 && (is_in_number(first[head - 1]) || (head == 1 && *first == '-'))) head--;
  while (tail > 0 && is_in_number(first[length - tail])) tail--;
  for (guint k = 0; k < count; k++) {
    char *end = NULL;
    numbers[k] = g_ascii_strtod(titles[k] + head, &end);
    if (!g_ascii_isdigit(titles[k][head + (titles[k][head] == '-')]) || strlen(end) != tail)
      return FALSE;
  }
  return TRUE;
}

void name_fold(const char *name, GString *out) {
  g_autofree char *normal =
      g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
  g_autofree char *lower = normal ? g_utf8_casefold(normal, -1) : NULL;
  g_string_truncate(out, 0);
  for (const char *at = lower ? lower : name; *at; at++)
    if (!g_ascii_isspace(*at)) g_string_append_c(out, g_ascii_tolower(*at));
  if (g_str_has_suffix(out->str, ".")) g_string_truncate(out, out->len - 1);
}
