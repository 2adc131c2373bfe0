/* The fast path of the edge-list reader for any names, with or without weights. It takes the rows
 * that need no judgement, and reads them exactly as the general parser would. */
#pragma once

#include "layout.h"

/* What a plain row looks like. */
typedef struct {
  const Dialect *dialect;
  const Layout *layout;
  gboolean weighted;
  const char *const *gaps; /* the words that may stand for a missing end; may be NULL */
  Field title;         /* a row that starts with this may repeat the header; its text may be NULL */
  guint8 classes[256]; /* of a field's first or last byte */
} FieldRules;

/* With `may_repeat_header`, rows that start like the header are not plain. */
void field_rules_init(FieldRules *rules, const Dialect *dialect, const Layout *layout,
                      gboolean weighted, gboolean may_repeat_header);

enum { SCANNED_ROWS = 128 }; /* enough for the cache misses of their lookups to overlap */

typedef struct {
  Field names[2][SCANNED_ROWS]; /* of the sources, and of the targets; `quoted` is not set */
  double weights[SCANNED_ROWS];
} ScannedRows;

/* Takes up to SCANNED_ROWS rows from `*at`, moves past them, and returns their count. It stops at
 * `end`, which follows a newline, or before a row that is not plain. */
int field_scan(const FieldRules *rules, const char **at, const char *end, ScannedRows *rows);
