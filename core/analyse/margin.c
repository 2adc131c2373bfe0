#include "analyse/margin.h"

#include "nearest/best.h"

typedef struct {
  int32_t *queue;     /* the vertices, one component after another, each breadth first */
  PsLink *components; /* where each starts in the queue, and its size as the score */
  int32_t count;
} Components;

/* `starts` has the vertices by falling degree, and `seen` is all false. */
static void list_components(const PsGraph *graph, const PsLink *starts, int32_t count, bool *seen,
                            Components *found) {
  int32_t end = 0;
  for (int32_t k = 0; k < count; k++) {
    int32_t first = end;
    if (seen[starts[k].target]) continue;
    seen[found->queue[end++] = starts[k].target] = true;
    for (int32_t at = first; at < end; at++) {
      int32_t vertex = found->queue[at];
      for (int64_t entry = graph->offsets[vertex]; entry < graph->offsets[vertex + 1]; entry++)
        if (!seen[graph->targets[entry]]) seen[found->queue[end++] = graph->targets[entry]] = true;
    }
    found->components[found->count++] = (PsLink){first, end - first};
  }
  qsort(found->components, (size_t)found->count, sizeof(PsLink), ps_links_by_score);
}

/* Vogel's sunflower spiral, whose points are about 1 apart. */
static PsPoint on_spiral(int32_t index) {
  const double golden_angle = M_PI * (3 - sqrt(5)), radius = sqrt(index / M_PI);
  return (PsPoint){(float)(radius * cos(golden_angle * index)),
                   (float)(radius * sin(golden_angle * index))};
}

/* The side of the square that a component of this size gets. It includes a gap, so that
 * neighbouring points of one component are closer than points of different components. */
static double side_of(double size) { return size > 1 ? 2 * sqrt(size / M_PI) + 1.5 : 1.2; }

static void fill_rows(const Components *found, const int32_t *marks, int32_t vertices,
                      PsPoint *points) {
  const double gap = 0.1, most_height = 0.25; /* as shares of the map's size */
  double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY, placed = 0,
         area = 0;
  for (int32_t v = 0; v < vertices; v++) {
    if (marks[v] < 0) continue;
    left = fmin(left, points[v].x);
    right = fmax(right, points[v].x);
    bottom = fmin(bottom, points[v].y);
    top = fmax(top, points[v].y);
    placed++;
  }
  for (int32_t k = 0; k < found->count; k++) area += pow(side_of(found->components[k].score), 2);
  double size = fmax(1, fmax(right - left, top - bottom)), across = 0, down = 0, row_height = 0;
  double unit = size * fmin(0.5 / sqrt(placed), sqrt(most_height / area));
  for (const PsLink *each = found->components; each < found->components + found->count; each++) {
    double side = unit * side_of(each->score);
    if (across == 0 || across + side > size) {
      down += row_height;
      row_height = side;
      across = 0;
    }
    for (int32_t k = 0; k < each->score; k++)
      points[found->queue[each->target + k]] =
          (PsPoint){(float)((left + right - size) / 2 + across + side / 2 + unit * on_spiral(k).x),
                    (float)(bottom - gap * size - down - row_height / 2 + unit * on_spiral(k).y)};
    across += side;
  }
}

PsStatus ps_fill_margin(const PsGraph *graph, const int32_t *marks, PsPoint *points) {
  int32_t count = 0;
  for (int32_t v = 0; v < graph->vertices; v++) count += marks[v] < 0;
  if (count == 0) return PS_OK;
  PsLink *starts = ps_alloc(count, sizeof(PsLink));
  bool *seen = ps_alloc(graph->vertices, sizeof(bool));
  Components found = {ps_alloc(count, sizeof(int32_t)), ps_alloc(count, sizeof(PsLink))};
  PsStatus status = starts && seen && found.queue && found.components ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    for (int32_t v = 0, k = 0; v < graph->vertices; v++) {
      seen[v] = marks[v] >= 0;
      if (!seen[v]) starts[k++] = (PsLink){v, (double)ps_graph_length(graph, v)};
    }
    qsort(starts, (size_t)count, sizeof(PsLink), ps_links_by_score);
    list_components(graph, starts, count, seen, &found);
    fill_rows(&found, marks, graph->vertices, points);
  }
  free(starts);
  free(seen);
  free(found.queue);
  free(found.components);
  return status;
}
