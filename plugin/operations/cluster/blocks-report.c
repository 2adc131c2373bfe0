#include "cluster-report.h"

#include "report.h"

/* The matrices of the summary have only so many of the largest groups. */
enum { GROUPS_IN_MATRICES = 1024 };

typedef struct {
  const PsGroupSums *sums;
  PsShape shape;
  double *lefts; /* each group's vertices on the left side, in a two-mode graph */
} Blocks;

typedef struct {
  double edges, density;
} Block;

/* The density divides the weight by the number of pairs of vertices that could have an edge. */
static Block block_of(const Blocks *blocks, int32_t from, int32_t to, double ties) {
  const double *sizes = blocks->sums->sizes;
  double pairs = blocks->shape.kind == PS_RECTANGULAR
                     ? blocks->lefts[from] * (sizes[to] - blocks->lefts[to])
                     : sizes[from] * (sizes[to] - (from == to));
  return (Block){blocks->shape.kind == PS_SYMMETRIC && from == to ? ties / 2 : ties,
                 pairs > 0 ? ties / pairs : 0};
}

static void add_row(TableDraft *table, int32_t from, int32_t to, Block block) {
  table_draft_number(table, from);
  table_draft_number(table, to);
  table_draft_number(table, block.edges);
  table_draft_number(table, block.density);
}

static GVariant *matrix_of(const double *numbers, int64_t count) {
  GVariantBuilder rows;
  g_variant_builder_init(&rows, G_VARIANT_TYPE("aad"));
  for (int64_t row = 0; row < count; row++)
    g_variant_builder_add_value(&rows, variant_of_numbers(numbers + row * count, (int)count));
  return g_variant_builder_end(&rows);
}

/* The table has every pair of groups if they are few, and otherwise only the pairs with an edge. */
static gboolean report(PredsubResult *result, const Blocks *blocks, const int32_t *numbers,
                       GError **error) {
  const PsGroupSums *sums = blocks->sums;
  int64_t count = MIN(sums->groups, GROUPS_IN_MATRICES);
  gboolean every_pair = sums->groups <= PREDSUB_MAX_DIM;
  auto_free double *edges = ps_alloc_zero(2 * count * count, sizeof(double));
  if (!edges) return fail_memory(error);
  double *densities = edges + count * count;
  g_autoptr(TableDraft) table = table_draft_new(COLUMNS(
      COUNT_COLUMN("from"), COUNT_COLUMN("to"), REAL_COLUMN("edges"), REAL_COLUMN("density")));
  for (int32_t from = 0; from < sums->groups; from++) {
    for (int64_t at = sums->starts[from]; at < sums->ends[from]; at++) {
      int32_t to = sums->targets[at];
      Block block = block_of(blocks, from, to, sums->weights[at]);
      if (!every_pair) add_row(table, numbers[from], numbers[to], block);
      if (from >= count || to >= count) continue;
      edges[from * count + to] = block.edges;
      densities[from * count + to] = block.density;
    }
    for (int32_t to = 0; every_pair && to < count; to++)
      add_row(table, numbers[from], numbers[to],
              (Block){edges[from * count + to], densities[from * count + to]});
  }
  predsub_result_set_value(result, "block_edges", matrix_of(edges, count));
  predsub_result_set_value(result, "block_matrix", matrix_of(densities, count));
  return table_draft_report(table, result, "blocks", error);
}

gboolean cluster_report_blocks(PredsubResult *result, const PsDivision *found,
                               const int32_t *numbers, GError **error) {
  PsGrouping grouping = ps_division_groups(found);
  auto_free double *lefts = ps_alloc_zero(grouping.groups, sizeof(double));
  if (!lefts) return fail_memory(error);
  Blocks blocks = {&found->sums, shape_of(predsub_result_get_graph(result)), lefts};
  for (int32_t v = 0; blocks.shape.kind == PS_RECTANGULAR && v < blocks.shape.left; v++)
    if (grouping.labels[v] != PS_NO_GROUP) lefts[grouping.labels[v]]++;
  return report(result, &blocks, numbers, error);
}
