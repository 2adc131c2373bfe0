/* What is known of each vertex before any label is seen, in blocks of columns. The rows of a block
 * have a length of about 1. */
#pragma once

#include "attributes/components.h"
#include "linalg/smoothing.h"

typedef enum {
  PS_BLOCK_DEGREES,    /* its degree and its neighbours'; column 0 is always 1 */
  PS_BLOCK_FEATURES,   /* of the graph without directions */
  PS_BLOCK_ARCS,       /* of a directed graph: the features of its arcs out, and of its arcs in */
  PS_BLOCK_OWN,        /* the components of its attributes */
  PS_BLOCK_NEIGHBOURS, /* the mean of its neighbours' components */
  PS_BLOCK_SMOOTHED,   /* the components, smoothed over the graph */
  PS_BLOCKS
} PsBlock;

/* A set of blocks has the bit 1 << block for each. */
enum { PS_ALL_BLOCKS = (1 << PS_BLOCKS) - 1 };

typedef struct {
  PsWide of[PS_BLOCKS];      /* a block that does not apply has no columns */
  int starts[PS_BLOCKS + 1]; /* of their columns, when they stand side by side */
} PsProfile;

/* The graph whose vertices are classified. */
typedef struct {
  const PsGraph *graph;
  PsShape shape;
  const PsAttributes *attributes; /* may be NULL */
  const int32_t *record_of;       /* negative for a vertex that has none */
} PsSubjects;

/* The smoother is that of the graph without directions. Clear the profile, whatever the status. */
PsStatus ps_profile_init(const PsContext *context, const PsSubjects *subjects,
                         const PsSmoother *smoother, uint64_t seed, PsProfile *profile);
void ps_profile_clear(PsProfile *profile);

/* Makes `rows`: all the blocks side by side, for some vertices. */
PsStatus ps_profile_gather(const PsProfile *profile, const int32_t *vertices, int32_t count,
                           PsWide *rows);

/* scores += the blocks times `factors`, which has a row for each of their columns. */
PsStatus ps_profile_add(const PsContext *context, const PsProfile *profile, PsWide factors,
                        PsWide scores);
