#include "name-order.h"

#include "base/base.h"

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

int32_t *names_sort(PredsubArray *names) {
  int64_t count = predsub_array_get_rows(names);
  int32_t *order = ps_alloc(count, sizeof(int32_t));
  if (!order) return NULL;
  gboolean sorted = TRUE;
  for (int32_t k = 0; k < count; k++) {
    order[k] = k;
    sorted = sorted && (k == 0 || compare_indices(&order[k - 1], &order[k], names) < 0);
  }
  if (!sorted) qsort_r(order, (size_t)count, sizeof(int32_t), compare_indices, names);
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
