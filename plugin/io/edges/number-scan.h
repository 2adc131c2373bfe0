/* The fast path of the edge-list reader: rows that start with two plain numbers. */
#pragma once

#include "vertex-index.h"

typedef struct {
  const char *at; /* moves past the rows that were taken */
  const char *end;
  int32_t *ends; /* room for two codes for every 4 bytes of text */
  int64_t count; /* of the rows taken */
  int32_t most;  /* the largest number in them */
} NumberScan;

/* What a row may look like. */
typedef struct {
  char separator;
  int extra;             /* the plain fields that may follow the two numbers */
  gboolean stop_at_zero; /* a row whose third field is 0 is left to the general parser */
} PlainRows;

/* Takes rows up to the first that is not plain. It reads them exactly as the general parser
 * would. */
void number_scan(NumberScan *scan, PlainRows plain, const VertexIndex *index);
