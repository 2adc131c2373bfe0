/* The rows are cut into pieces, which threads format in a ring of buffers. The calling thread
 * writes the pieces in order, and formats one whenever the next is not ready. So formatting
 * overlaps with the system's copying, and only the caller can block in a write, where a signal
 * reaches it. */
#include "write-rows.h"

#include "result-private.h"
#include "support.h"
#include "worker.h"

enum {
  CELLS_A_PIECE = 1 << 14, /* its text then stays in the second cache */
  SLOTS_A_THREAD = 4,
  MOST_THREADS = 16, /* more would only wait for the one that writes */
};

typedef struct {
  Output *piece;
  GError *error;
  gboolean ready;
} Slot;

typedef struct {
  RowSource rows;
  gint64 rows_a_piece;
  int slot_count;
  Slot slots[SLOTS_A_THREAD * MOST_THREADS]; /* piece k uses slot k modulo slot_count */

  GMutex lock; /* for the rest, and for each slot's `ready` */
  GCond changed;
  gint64 pieces;         /* set to 0 to stop the threads */
  gint64 taken, written; /* counts of pieces */
} Ring;

/* Formats the next piece if it has a free slot, and otherwise waits for a change. The lock is held
 * before and after. */
static void format_or_wait(Ring *ring) {
  if (ring->taken >= MIN(ring->pieces, ring->written + ring->slot_count)) {
    g_cond_wait(&ring->changed, &ring->lock);
    return;
  }
  gint64 piece = ring->taken++, begin = piece * ring->rows_a_piece;
  Slot *slot = &ring->slots[piece % ring->slot_count];
  g_mutex_unlock(&ring->lock);
  if (ring->rows.write(slot->piece, begin, MIN(begin + ring->rows_a_piece, ring->rows.count),
                       ring->rows.data, &slot->error))
    output_seal_piece(slot->piece);
  g_mutex_lock(&ring->lock);
  slot->ready = TRUE;
  g_cond_broadcast(&ring->changed);
}

static gpointer help(gpointer data) {
  Ring *ring = data;
  g_mutex_lock(&ring->lock);
  while (ring->taken < ring->pieces) format_or_wait(ring);
  g_mutex_unlock(&ring->lock);
  return NULL;
}

static gboolean write_pieces(Ring *ring, Output *output, GError **error) {
  GError *fault = NULL;
  g_mutex_lock(&ring->lock);
  while (ring->written < ring->pieces && output_ok(output)) {
    Slot *slot = &ring->slots[ring->written % ring->slot_count];
    while (!slot->ready) format_or_wait(ring);
    if ((fault = g_steal_pointer(&slot->error))) break;
    g_mutex_unlock(&ring->lock);
    output_add_piece(output, slot->piece);
    g_mutex_lock(&ring->lock);
    slot->ready = FALSE;
    ring->written++;
    g_cond_broadcast(&ring->changed);
  }
  ring->pieces = 0;
  g_cond_broadcast(&ring->changed);
  g_mutex_unlock(&ring->lock);
  if (fault) g_propagate_error(error, fault);
  return !fault;
}

gboolean write_rows(Output *output, PredsubResult *result, RowSource rows, GError **error) {
  Ring ring = {rows, MAX(1, CELLS_A_PIECE / MAX(1, rows.cells))};
  ring.pieces = ps_ceil_div(rows.count, ring.rows_a_piece);
  if (ring.pieces <= 1) return rows.write(output, 0, rows.count, rows.data, error);
  int threads = (int)ps_min(result->threads > 0 ? result->threads : worker_default_threads(),
                            ps_min(MOST_THREADS, ring.pieces));
  ring.slot_count = threads == 1 ? 1 : (int)ps_min(ring.pieces, (gint64)SLOTS_A_THREAD * threads);
  for (int k = 0; k < ring.slot_count; k++) ring.slots[k].piece = output_new_piece(output);
  g_mutex_init(&ring.lock);
  g_cond_init(&ring.changed);
  /* If the system refuses a thread, the others do its share. */
  GThread *helpers[MOST_THREADS] = {0};
  for (int k = 1; k < threads; k++) helpers[k] = worker_new(help, &ring, NULL);

  gboolean done = write_pieces(&ring, output, error);

  for (int k = 1; k < threads; k++)
    if (helpers[k]) g_thread_join(helpers[k]);
  for (int k = 0; k < ring.slot_count; k++) {
    output_free(ring.slots[k].piece);
    g_clear_error(&ring.slots[k].error);
  }
  g_mutex_clear(&ring.lock);
  g_cond_clear(&ring.changed);
  return done;
}
