/* Peers are processes, such as MPI ranks, that run the same computation and share its work. The
 * host program supplies the functions by which they communicate. Every peer must make the same
 * calls in the same order. If communication fails, the call does not return. */
#pragma once

#include <stdint.h>

/* All zero for a process that is alone. */
typedef struct {
  int index;
  int count;
  void (*sum)(double *values, int64_t count);
  void (*share)(int from, void *bytes, int64_t size);
} PsPeers;

static inline int ps_peers_count(const PsPeers *peers) {
  return peers->count > 1 ? peers->count : 1;
}

/* Replaces each value with its sum over the peers. */
static inline void ps_peers_sum(const PsPeers *peers, double *values, int64_t count) {
  if (peers->count > 1) peers->sum(values, count);
}

/* Broadcasts `bytes` from peer `from` to all peers. */
static inline void ps_peers_share(const PsPeers *peers, int from, void *bytes, int64_t size) {
  if (peers->count > 1) peers->share(from, bytes, size);
}

/* Broadcasts a number: every peer gets the one that peer `from` passed. */
static inline int64_t ps_peers_number(const PsPeers *peers, int from, int64_t number) {
  ps_peers_share(peers, from, &number, sizeof number);
  return number;
}
