/* A small table of a result, filled row by row. */
#pragma once

#include "operations.h"

typedef struct {
  const char *title;
  PredsubArrayType type; /* text, doubles or integers */
} ColumnSpec;

#define TEXT_COLUMN(title) ((ColumnSpec){title, PREDSUB_ARRAY_TEXT})
#define REAL_COLUMN(title) ((ColumnSpec){title, PREDSUB_ARRAY_FLOAT64})
#define COUNT_COLUMN(title) ((ColumnSpec){title, PREDSUB_ARRAY_INT32})
#define COLUMNS(...) ((const ColumnSpec[]){__VA_ARGS__, {NULL}})

typedef struct TableDraft TableDraft;

TableDraft *table_draft_new(const ColumnSpec *columns);
void table_draft_add_columns(TableDraft *self, const ColumnSpec *columns);
void table_draft_free(TableDraft *self);

/* Each of these fills the next cell. A row ends with its last column. */
void table_draft_text(TableDraft *self, const char *text);
void table_draft_number(TableDraft *self, double number);

/* Adds the table to a result. The draft is then empty. */
gboolean table_draft_report(TableDraft *self, PredsubResult *result, const char *name,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TableDraft, table_draft_free)
