/* Making OpenBLAS safe to call from our own threads. */
#pragma once

#include "predsub-operation.h"

/* While a guard is held, OpenBLAS runs on the calling thread alone. Its own threads would compete
 * with ours for the cores, and would make sums depend on their number. The host's setting is
 * restored when the last guard ends. */
typedef struct {
  gboolean held;
} SerialBlas;

/* Fails if a limit on the address space leaves OpenBLAS no room for the operation's threads. */
gboolean serial_blas_begin(SerialBlas *guard, PredsubOperation *operation, GError **error);
void serial_blas_end(SerialBlas *guard);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SerialBlas, serial_blas_end)
