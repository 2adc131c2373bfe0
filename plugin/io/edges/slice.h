/* A slice is the part of a block of text that one thread reads. The thread turns the plain rows
 * into edges, and changes nothing else: it only lists the names that are new, and the lines that
 * are not plain. One thread then deals with those, in the order of the file. So errors do not
 * depend on the threads, and a slice that began inside a quoted line break can be discarded. */
#pragma once

#include "field-scan.h"
#include "number-scan.h"
#include "rows.h"

typedef struct {
  const VertexIndex *index;
  gboolean numbers; /* whether number_scan may be tried */
  PlainRows plain;
  gboolean fields_allowed; /* whether field_scan may */
  FieldRules fields;
} SliceRules;

/* Sets the rules for a file. FALSE if all of its rows need the general parser. */
gboolean slice_rules_init(SliceRules *rules, const Rows *rows);

/* Lines in a row that are left to the general parser. */
typedef struct {
  int64_t edges; /* how many of the slice's come before them */
  const char *start, *end;
} OddLines;

typedef struct {
  const char *start, *end; /* whole lines */
  PsEdges edges;           /* one for each plain row */
  OddLines *odd;           /* the last ones end the slice, and may be empty */
  int64_t odd_count;

  /*< private >*/
  int64_t odd_capacity;
  Field *unknown; /* names that the index lacked; the end that has unknown[k] holds -1 - k */
  int64_t unknown_count, unknown_capacity;
  int32_t *fresh; /* the places in edges.ends of those, and of the numbers that it lacked */
  int64_t fresh_count, fresh_capacity;
  int64_t settled; /* of `fresh` */
} Slice;

/* Reads the lines from slice->start to slice->end. Several threads may do so at once. A slice
 * starts out as zeros, and may be used again. */
PsStatus slice_scan(Slice *slice, const SliceRules *rules);

/* Adds the new names of the first `edges` edges to the index, which completes their ends. `line` is
 * that of the first edge that was not settled yet, whose number is `first`. */
gboolean slice_settle(Slice *slice, VertexIndex *index, int64_t first, int64_t edges, gint64 line,
                      GError **error);

void slice_clear(Slice *slice);
