#include "render.h"

#include "sample.h"

#include <string.h>

typedef struct {
  ByteSource base;
  Columns *columns;
  gint64 row, rows;
  gint64 step;   /* from one row to the next, after the head of a sample */
  GString *text; /* rows that are made and not yet read, from `used` on */
  gsize used;
} Rendering;

void render_quoted(GString *out, const char *text, gsize length) {
  g_string_append_c(out, '"');
  for (gsize k = 0; k < length; k++) {
    if (text[k] == '"') g_string_append_c(out, '"');
    g_string_append_c(out, text[k]);
  }
  g_string_append_c(out, '"');
}

static void render_cell(GString *out, const ColumnView *column, gint64 row) {
  char room[NUMBER_ROOM];
  Field field = column_field(column, row, room);
  if (field.quoted)
    render_quoted(out, field.text, field.length);
  else
    g_string_append_len(out, field.text, (gssize)field.length);
}

static gssize pull_rows(ByteSource *base, char *buffer, gsize size, GError **error) {
  enum { BATCH = 1 << 16 }; /* bytes of text that are made at a time */
  Rendering *self = (Rendering *)base;
  if (self->used == self->text->len) self->used = g_string_truncate(self->text, 0)->len;
  for (; self->text->len < BATCH && self->row < self->rows;
       self->row += self->row < SAMPLE_ROWS ? 1 : self->step)
    for (guint k = 0; k < self->columns->len; k++) {
      render_cell(self->text, columns_at(self->columns, k), self->row);
      g_string_append_c(self->text, k + 1 < self->columns->len ? ',' : '\n');
    }
  size = MIN(size, self->text->len - self->used);
  memcpy(buffer, self->text->str + self->used, size);
  self->used += size;
  return (gssize)size;
}

static void clear_rows(ByteSource *base) {
  g_array_unref(((Rendering *)base)->columns);
  g_string_free(((Rendering *)base)->text, TRUE);
}

static ByteSource *render(Columns *columns, gint64 step) {
  gboolean titled = columns_are_titled(columns);
  Rendering *self = g_new0(Rendering, 1);
  self->base.pull = pull_rows;
  self->base.clear = clear_rows;
  self->columns = g_array_ref(columns);
  self->rows = columns_rows(columns);
  self->step = step;
  self->text = g_string_new(NULL);
  for (guint k = 0; titled && k < columns->len; k++) {
    const char *title = columns_at(columns, k)->title;
    /* Quotes would keep the first block of plain numbers from the fast path. */
    if (strpbrk(title, ",\"\n\r"))
      render_quoted(self->text, title, strlen(title));
    else
      g_string_append(self->text, title);
    g_string_append_c(self->text, k + 1 < columns->len ? ',' : '\n');
  }
  return &self->base;
}

ByteSource *render_columns(Columns *columns) { return render(columns, 1); }

/* An odd step meets both rows of the edges that are listed once in each direction. */
ByteSource *render_excerpt(Columns *columns) {
  return render(columns, MAX(0, columns_rows(columns) - SAMPLE_ROWS) / (4L * SPREAD_ROWS) | 1);
}
