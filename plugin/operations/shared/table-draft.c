#include "table-draft.h"

typedef struct {
  ColumnSpec spec;
  GString *bytes;
} DraftColumn;

struct TableDraft {
  GArray *columns;
  gint64 cells;
};

TableDraft *table_draft_new(const ColumnSpec *columns) {
  TableDraft *self = g_new0(TableDraft, 1);
  self->columns = g_array_new(FALSE, FALSE, sizeof(DraftColumn));
  table_draft_add_columns(self, columns);
  return self;
}

void table_draft_add_columns(TableDraft *self, const ColumnSpec *columns) {
  for (; columns && columns->title; columns++)
    g_array_append_vals(self->columns, &(DraftColumn){*columns, g_string_new(NULL)}, 1);
}

void table_draft_free(TableDraft *self) {
  for (guint k = 0; k < self->columns->len; k++)
    g_string_free(g_array_index(self->columns, DraftColumn, k).bytes, TRUE);
  g_array_unref(self->columns);
  g_free(self);
}

static DraftColumn *next_cell(TableDraft *self) {
  return &g_array_index(self->columns, DraftColumn, self->cells++ % self->columns->len);
}

void table_draft_text(TableDraft *self, const char *text) {
  g_string_append_len(next_cell(self)->bytes, text, (gssize)strlen(text) + 1);
}

void table_draft_number(TableDraft *self, double number) {
  DraftColumn *column = next_cell(self);
  if (column->spec.type == PREDSUB_ARRAY_INT32)
    g_string_append_len(column->bytes, (const char *)&(int32_t){(int32_t)number}, sizeof(int32_t));
  else
    g_string_append_len(column->bytes, (const char *)&number, sizeof number);
}

gboolean table_draft_report(TableDraft *self, PredsubResult *result, const char *name,
                            GError **error) {
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  gint64 rows = self->cells / self->columns->len;
  self->cells = 0;
  for (guint k = 0; k < self->columns->len; k++) {
    DraftColumn *column = &g_array_index(self->columns, DraftColumn, k);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(column->bytes);
    column->bytes = g_string_new(NULL);
    if (!table_take_column(
            table, predsub_array_new(column->spec.title, column->spec.type, rows, 0, bytes, error),
            error))
      return FALSE;
  }
  predsub_result_add_table(result, name, table);
  return TRUE;
}
