#include "links/target-index.h"

#include <stdlib.h>

typedef struct {
  const PsEmbedding *embedding;
  const double *heads; /* the positions that targets have */
  PsTargetIndex *index;
} Job;

static const double *position_of(const Job *job, PsLink target) {
  return job->heads + target.target * job->index->dim;
}

/* The coordinate that varies most, judged from a few of the targets. */
static int widest_column(const Job *job, const PsLink *targets, int64_t count) {
  enum { SAMPLE = 48 };
  int widest = 0;
  double most = -1;
  for (int c = 0; c < job->index->dim; c++) {
    double sum = 0, squares = 0;
    for (int64_t k = 0; k < SAMPLE; k++) {
      double value = position_of(job, targets[count * k / SAMPLE])[c];
      sum += value;
      squares += value * value;
    }
    if (squares - sum * sum / SAMPLE > most) most = squares - sum * sum / SAMPLE, widest = c;
  }
  return widest;
}

/* Moves the `rank` highest scores to the front (Hoare's selection). */
static void select_highest(PsLink *links, int64_t count, int64_t rank) {
  for (int64_t low = 0, high = count - 1; low < high;) {
    double pivot = links[rank].score;
    int64_t left = low, right = high;
    while (left <= right) {
      while (links[left].score > pivot) left++;
      while (links[right].score < pivot) right--;
      if (left > right) break;
      PsLink link = links[left];
      links[left++] = links[right];
      links[right--] = link;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}

/* Splits a shell into leaves, by halving it repeatedly along the coordinate that varies most. It
 * overwrites the targets' scores with sort keys. */
static void split_shell(const Job *job, PsShell shell) {
  int64_t widest = 1;
  while (widest < shell.leaves) widest *= 2;
  for (int64_t width = widest; width > 1; width /= 2)
    for (int64_t leaf = 0; leaf + width / 2 < shell.leaves; leaf += width) {
      int64_t first = (shell.first_leaf + leaf) * PS_LEAF;
      int64_t count =
          ps_min(ps_min(width, shell.leaves - leaf) * PS_LEAF, job->index->count - first);
      PsLink *targets = job->index->targets + first;
      int column = widest_column(job, targets, count);
      for (int64_t k = 0; k < count; k++) targets[k].score = position_of(job, targets[k])[column];
      select_highest(targets, count, width / 2 * PS_LEAF);
    }
}

static void fill_leaf(const Job *job, int64_t leaf) {
  const PsTargetIndex *index = job->index;
  int64_t dim = index->dim, count = ps_min(PS_LEAF, index->count - leaf * PS_LEAF);
  double *matrix = index->leaves + leaf * dim * PS_LEAF, *box = ps_node_box(index, 0, leaf);
  box[2 * dim] = 0;
  for (int64_t k = 0; k < PS_LEAF; k++) {
    const double *x = position_of(job, index->targets[leaf * PS_LEAF + ps_min(k, count - 1)]);
    box[2 * dim] = fmax(box[2 * dim], sqrt(ps_dot(x, x, dim)));
    for (int64_t c = 0; c < dim; c++) {
      double value = matrix[c * PS_LEAF + k] = ps_embedding_sign(job->embedding, (int)c) * x[c];
      box[c] = k == 0 || value > box[c] ? value : box[c];
      box[dim + c] = k == 0 || value < box[dim + c] ? value : box[dim + c];
    }
  }
}

static void join_boxes(const PsTargetIndex *index, int level, int64_t leaves) {
  int64_t dim = index->dim;
  for (int64_t leaf = 0; leaf < leaves; leaf += ps_node_leaves(level - 1)) {
    const double *part = ps_node_box(index, level - 1, leaf);
    double *box = ps_node_box(index, level, leaf);
    bool first = leaf % ps_node_leaves(level) == 0;
    for (int64_t c = 0; c <= 2 * dim; c++)
      box[c] = first                     ? part[c]
               : c >= dim && c < 2 * dim ? fmin(box[c], part[c])
                                         : fmax(box[c], part[c]);
  }
}

/* Cuts the targets into shells by falling length. They are only partitioned, and not sorted within
 * a shell. */
static void cut_shells(const Job *job, PsTargets targets, int64_t leaves) {
  PsTargetIndex *index = job->index;
  for (int32_t k = 0; k < targets.count; k++) {
    const double *x = position_of(job, (PsLink){ps_target_at(targets, k)});
    index->targets[k] = (PsLink){ps_target_at(targets, k), ps_dot(x, x, index->dim)};
  }
  for (int64_t first = 0; first < leaves; first += ps_max(1, first))
    index->shells[index->shell_count++] =
        (PsShell){first, ps_min(ps_max(1, first), leaves - first)};
  for (int k = index->shell_count - 1; k > 0; k--) {
    PsShell shell = index->shells[k];
    select_highest(index->targets,
                   ps_min(index->count, (shell.first_leaf + shell.leaves) * PS_LEAF),
                   shell.first_leaf * PS_LEAF);
  }
}

PsStatus ps_target_index_init(const PsContext *context, const PsEmbedding *embedding,
                              PsTargets targets, PsTargetIndex *index) {
  int64_t dim = embedding->dim, leaves = ps_ceil_div(targets.count, PS_LEAF);
  *index = (PsTargetIndex){dim, targets.count, ps_alloc(targets.count, sizeof(PsLink)),
                           ps_alloc(leaves * dim * PS_LEAF, sizeof(double))};
  if (!index->targets || !index->leaves) return PS_NO_MEMORY;
  for (int level = 0; level < PS_NODE_LEVELS; level++)
    if (!(index->boxes[level] =
              ps_alloc(ps_ceil_div(leaves, ps_node_leaves(level)) * (2 * dim + 1), sizeof(double))))
      return PS_NO_MEMORY;
  Job job = {embedding, ps_embedding_row(embedding, embedding->directed ? embedding->vertices : 0),
             index};
  cut_shells(&job, targets, leaves);
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, targets.count)))     \
    schedule(dynamic)
  for (int k = index->shell_count - 1; k >= 0; k--) {
    PsShell shell = index->shells[k];
    split_shell(&job, shell);
    for (int64_t leaf = shell.first_leaf; leaf < shell.first_leaf + shell.leaves; leaf++) {
      fill_leaf(&job, leaf);
      index->lengths[k] = fmax(index->lengths[k], ps_node_box(index, 0, leaf)[2 * dim]);
    }
  }
  for (int level = 1; level < PS_NODE_LEVELS; level++) join_boxes(index, level, leaves);
  return PS_OK;
}

void ps_target_index_clear(PsTargetIndex *index) {
  free(index->targets);
  free(index->leaves);
  for (int level = 0; level < PS_NODE_LEVELS; level++) free(index->boxes[level]);
  *index = (PsTargetIndex){0};
}
