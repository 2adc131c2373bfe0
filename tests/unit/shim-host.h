/* Small C hosts of the library, for tests in C++. Each reports what it saw. */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  char error[256]; /* empty on success */
  double eigenvalues[3];
  double residual; /* the largest entry of A x - lambda x, computed from the host's own graph */
  bool name_kept;
} ShimEmbedded;

/* Embeds igraph's karate club, with names in an order that is not the library's. */
ShimEmbedded shim_embed_own_graph(bool with_attribute_table);

typedef struct {
  bool cancelled;
  bool ran_again;
  bool same_thread; /* every progress signal came on the calling thread */
  int signals;
} ShimCancelled;

/* Cancels an endless run from its third progress signal, then runs the same operation properly. */
ShimCancelled shim_cancel(bool async);

/* The largest difference between our estimate and that of igraph_adjacency_spectral_embedding, on a
 * weighted block model with its diagonal augmented. */
double shim_differ_from_igraph(bool directed);

/* With its own handlers, attribute table, generator and BLAS threads, a host reads good and bad
 * files and runs operations. Returns the name of what it then finds changed, or "". */
const char *shim_disturbed(void);

/* Whether reading, embedding and testing on two threads at once give what they give in turn. */
bool shim_run_at_once(void);

/* The message for setting an option of `embed`; empty if it was taken. */
const char *shim_set_option(const char *name, const char *text);

/* Calls functions of each class with NULL, an object of the wrong type or a GError that is already
 * set. Each should log one critical and return a safe value. Returns those that did not, or "". */
const char *shim_accepted_misuses(void);

#ifdef __cplusplus
}
#endif
