/* The block of the hubs: the columns A[.,S], where S is the hubs and T the other rows. These are
 * the entries that Algorithm 1 of the paper reads.
 *
 * The paper solves the eigenproblem of A[S,S] alone. That ignores the paths between hubs through
 * their low-degree neighbours. The block instead represents the matrix
 *
 *     [ A[S,S]  B' ]
 *     [ B       0  ]      with B = A[T,S],
 *
 * which lacks only the entries within T. The eigensolver takes it in compact form
 * (linalg/compact.h). A[S,S] is called the core, and B is stored in windows of PS_WINDOW_ROWS
 * consecutive rows. A column is stored as its place: its index among the hubs. Products are fast
 * because places usually fit in 16 bits, and vectors on the hubs usually fit in the cache. */
#pragma once

#include "hubs/hubs.h"
#include "linalg/compact.h"

enum { PS_WINDOW_ROWS = 1024 };

typedef struct {
  PsCompactForm form;
  int64_t rows; /* of the whole matrix */
  PsHubRows core;
  int64_t window_count;
  PsWindow *windows;
  int64_t *window_work; /* the entries of B before each window, and in all */
  /* What the windows point into: */
  PsPlaces entries;
  PsRowGroup *groups;
  uint16_t *order;
  /* For products with B'B (see block-product.c): */
  float *diagonal;
  float *squares;
  int32_t *long_places;
  int32_t long_count;
  int parts;
  PsPanels sums;
  PsPanels long_sums;
} PsHubBlock;

/* Borrows the hubs. Clear the block, whatever the status. */
PsStatus ps_hub_block_init(PsHubBlock *block, const PsContext *context, const PsOperator *a,
                           const PsEntryLists *lists, const PsHubs *hubs);
void ps_hub_block_clear(PsHubBlock *block);

/* True if a short search shows that all hubs lie in one component of the matrix. */
bool ps_hub_block_is_connected(const PsHubBlock *block, const PsEntryLists *lists);

/* The last step of ps_hub_block_init: fills in the compact form, and what its products need. */
PsStatus ps_hub_block_prepare_products(PsHubBlock *block, const PsOperator *a);

static inline int ps_window_rows(const PsHubBlock *block, int64_t window) {
  return (int)ps_min(PS_WINDOW_ROWS, block->rows - window * PS_WINDOW_ROWS);
}
