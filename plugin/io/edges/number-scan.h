/* The fastest path of the edge-list reader: rows that start with two plain numbers. */
#pragma once

#include "vertex-index.h"

/* What a row may look like. */
typedef struct {
  char separator;
  int extra;             /* the plain fields that may follow the two numbers */
  gboolean stop_at_zero; /* a row whose third field is 0 is left to the general parser */
} PlainRows;

/* Takes rows from `*at` up to `end` or to the first that is not plain, moves past them, and returns
 * their count. It reads them exactly as the general parser would. `ends` gets their numbers. */
int64_t number_scan(PlainRows plain, const char **at, const char *end, int32_t *ends);
