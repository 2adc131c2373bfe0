/* Telling the rows at the top of a table, titles or counts, from its edges. */
#pragma once

#include "sample.h"

typedef struct {
  int row;           /* of the sample that holds the titles, or -1 */
  guint first_row;   /* of data */
  gboolean by_words; /* only the meaning of its words shows the header to be no edge */
  gboolean by_looks; /* or only that they look unlike the names below */
} HeaderPlace;

HeaderPlace header_find(const Sample *sample, Header wish);

/* SIF has no header, but some programs write one such as "source interaction target". */
gboolean header_is_above_sif(const Sample *sample);

/* A line such as "5 6" or "7 7 5", which gives the size of the graph. */
typedef struct {
  gint64 vertices; /* 0 if there is no such line */
  gint64 edges;    /* -1 if it does not say */
  int first_name;  /* 0 or 1, if the vertices are known to be numbered from it; else -1 */
} Counts;

/* The counts in the sample's first row, if the rows below bear them out. */
Counts header_counts(const Sample *sample);
