#include "order.h"

#include "base/random.h"

#include <string.h>

void stretch_extend(Stretch *stretch, const PsEdges *batch) {
  Stretch own = *stretch;
  if (own.rows == 0 && batch->count > 0) own.first = ps_arc_key(batch->ends[0], batch->ends[1]);
  for (int64_t k = 0; k < batch->count; k++) {
    int32_t from = batch->ends[2 * k], to = batch->ends[2 * k + 1];
    guint64 key = ps_arc_key(from, to), weight = 0;
    if (batch->weights) memcpy(&weight, batch->weights + k, sizeof weight);
    guint64 hash = ps_mix(ps_edge_key(from, to) + (batch->weights ? ps_mix(weight) : 0));
    own.unsorted |= (key <= own.last) & (own.rows + k > 0);
    own.last = key;
    own.loops += from == to;
    own.rising += from < to;
    own.balance += (guint64)((from < to) - (from > to)) * hash;
  }
  own.rows += batch->count;
  *stretch = own;
}

static int compare_starts(gconstpointer a, gconstpointer b) {
  guint64 first = ((const Stretch *)a)->first, second = ((const Stretch *)b)->first;
  return (first > second) - (first < second);
}

Order order_of(GArray *stretches, gboolean directed, Stretch *all) {
  g_array_sort(stretches, compare_starts);
  *all = (Stretch){0};
  for (guint k = 0; k < stretches->len; k++) {
    const Stretch *next = &g_array_index(stretches, Stretch, k);
    if (next->rows == 0) continue;
    all->unsorted |= next->unsorted || (all->rows > 0 && next->first <= all->last);
    all->last = next->last;
    all->rows += next->rows;
    all->loops += next->loops;
    all->rising += next->rising;
    all->balance += next->balance;
  }
  gint64 falling = all->rows - all->loops - all->rising;
  if (all->unsorted) return ORDER_NONE;
  if (directed || all->rising == 0 || falling == 0) return ORDER_DISTINCT;
  return all->rising == falling && all->balance == 0 ? ORDER_MIRRORED : ORDER_NONE;
}
