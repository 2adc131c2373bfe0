#include "render.h"

#include <math.h>
#include <string.h>

typedef struct {
  ByteSource base;
  GPtrArray *columns;
  gint64 row, rows;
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

static void render_whole(GString *out, int64_t number) {
  char digits[24], *end = digits + sizeof digits, *at = end;
  for (uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number; at == end || rest > 0;
       rest /= 10)
    *--at = (char)('0' + rest % 10);
  if (number < 0) *--at = '-';
  g_string_append_len(out, at, end - at);
}

static void render_cell(GString *out, PredsubArray *column, gint64 row) {
  const double largest_whole = 9e18; /* just below 2^63, so it fits an int64_t */
  const char *text = predsub_array_get_text(column, row);
  double number = text ? NAN : predsub_array_get_number(column, row, 0);
  char digits[NUMBER_ROOM];
  if (text && *text)
    render_quoted(out, text, strlen(text));
  else if (isnan(number) || isinf(number))
    g_string_append(out, isnan(number) ? "NA" : "inf");
  else if (number == floor(number) && fabs(number) < largest_whole)
    render_whole(out, (int64_t)number);
  else
    g_string_append_len(out, digits, number_format(number, digits));
}

static gssize pull_rows(ByteSource *base, char *buffer, gsize size, GError **error) {
  enum { BATCH = 1 << 16 }; /* bytes of text that are made at a time */
  Rendering *self = (Rendering *)base;
  if (self->used == self->text->len) self->used = g_string_truncate(self->text, 0)->len;
  for (; self->text->len < BATCH && self->row < self->rows; self->row++)
    for (guint k = 0; k < self->columns->len; k++) {
      render_cell(self->text, self->columns->pdata[k], self->row);
      g_string_append_c(self->text, k + 1 < self->columns->len ? ',' : '\n');
    }
  size = MIN(size, self->text->len - self->used);
  memcpy(buffer, self->text->str + self->used, size);
  self->used += size;
  return (gssize)size;
}

static void clear_rows(ByteSource *base) {
  g_ptr_array_unref(((Rendering *)base)->columns);
  g_string_free(((Rendering *)base)->text, TRUE);
}

ByteSource *render_columns(GPtrArray *columns, gboolean titled) {
  Rendering *self = g_new0(Rendering, 1);
  self->base.pull = pull_rows;
  self->base.clear = clear_rows;
  self->columns = g_ptr_array_ref(columns);
  self->rows = columns->len > 0 ? predsub_array_get_rows(columns->pdata[0]) : 0;
  self->text = g_string_new(NULL);
  for (guint k = 0; titled && k < columns->len; k++) {
    const char *title = predsub_array_get_name(columns->pdata[k]);
    /* Quotes would keep the first block of plain numbers from the fast path. */
    if (strpbrk(title, ",\"\n\r"))
      render_quoted(self->text, title, strlen(title));
    else
      g_string_append(self->text, title);
    g_string_append_c(self->text, k + 1 < columns->len ? ',' : '\n');
  }
  return &self->base;
}
