#include "xlsx-sheet.h"

#include "dates.h"
#include "number.h"
#include "render.h"

#include <math.h>

enum { MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14 }; /* as in Excel */

gboolean workbook_parse_part(const Workbook *book, const char *part, XmlHandler handler,
                             gpointer data, GError **error) {
  g_auto(Input) input = {0};
  ByteSource *bytes = container_read(book->archive, part, error);
  if (bytes && input_open(&input, bytes, NULL, error) && xml_parse(&input, handler, data, error))
    return TRUE;
  if (error && g_error_matches(*error, PREDSUB_ERROR, PREDSUB_ERROR_DATA))
    g_prefix_error(error, "its part %s: ", quoted(part, -1).text);
  return FALSE;
}

void rich_text_open(RichText *rich, const XmlTag *tag) { rich->phonetic |= xml_is(tag, "rPh"); }

/* Appends text in which "_x0041_" stands for A. */
static void append_unescaped(GString *out, Field text) {
  enum { ESCAPE = sizeof "_x0041_" - 1 };
  for (const char *at = text.text, *end = at + text.length; at < end; at++) {
    gunichar letter = 0;
    int digits = 0;
    for (; end - at >= ESCAPE && at[0] == '_' && at[1] == 'x' && at[6] == '_' && digits < 4 &&
           g_ascii_isxdigit(at[2 + digits]);
         digits++)
      letter = 16 * letter + (gunichar)g_ascii_xdigit_value(at[2 + digits]);
    if (digits == 4 && letter != 0 && g_unichar_validate(letter)) {
      g_string_append_unichar(out, letter);
      at += ESCAPE - 1;
    } else {
      g_string_append_c(out, *at);
    }
  }
}

gboolean rich_text_close(RichText *rich, const XmlTag *tag, GError **error) {
  if (xml_is(tag, "rPh")) rich->phonetic = FALSE;
  if (xml_is(tag, "t") && !rich->phonetic) append_unescaped(rich->text, tag->text);
  return rich->text->len < INPUT_BLOCK ||
         fail_at(error, tag->line, "a cell is longer than the limit of 4 MiB");
}

typedef struct {
  int32_t row, column;
} Place;

typedef struct {
  const Workbook *book;
  Place at;
  enum { NUMBER, SHARED, TRUTH, TEXT } type;
  gboolean dated;
  RichText value;
  GString *field;
  TextList fields; /* of the cells that have a value, as they will be written */
  Place *places;   /* one for each of the fields */
  int64_t capacity;
  int32_t first_column, last_column;
} Sheet;

/* Moves to the cell or the row that "B7" or "7" names, or without a name to the next. */
static gboolean move_to(Sheet *sheet, const XmlTag *tag, GError **error) {
  Field name = xml_attribute(tag, "r");
  Place before = sheet->at;
  /* `row` and `column` count from 1, as in the file, and a Place counts from 0. */
  gint64 row = before.row + 2, column = 0;
  gsize letters = 0;
  for (; letters < MIN(name.length, 4) && g_ascii_isalpha(name.text[letters]); letters++)
    column = 26 * column + g_ascii_toupper(name.text[letters]) - 'A' + 1;
  if (xml_is(tag, "row") && name.text && !number_whole(name, &row)) row = 0;
  sheet->at = xml_is(tag, "row")
                  ? (Place){(int32_t)MIN(row - 1, MOST_ROWS), -1}
                  : (Place){before.row, letters > 0 ? (int32_t)column - 1 : before.column + 1};
  if (sheet->at.row >= MOST_ROWS || sheet->at.column >= MOST_COLUMNS)
    return fail_at(error, tag->line, "the sheet is larger than the limit of %s rows and %s columns",
                   grouped(MOST_ROWS).text, grouped(MOST_COLUMNS).text);
  return (xml_is(tag, "row") ? sheet->at.row > before.row
                             : sheet->at.row >= 0 && sheet->at.column > before.column) ||
         fail_at(error, tag->line, "the cells are out of order");
}

static gboolean on_open(gpointer data, const XmlTag *tag, GError **error) {
  Sheet *sheet = data;
  rich_text_open(&sheet->value, tag);
  if (xml_is(tag, "c") && tag->depth == 3) {
    Field type = xml_attribute(tag, "t");
    gint64 style = 0;
    GByteArray *dates = sheet->book->date_styles;
    sheet->type = !type.text || field_is(type, "n") ? NUMBER
                  : field_is(type, "s")             ? SHARED
                  : field_is(type, "b")             ? TRUTH
                                                    : TEXT;
    sheet->dated =
        number_whole(xml_attribute(tag, "s"), &style) && style < dates->len && dates->data[style];
    g_string_truncate(sheet->value.text, 0);
  }
  return !((xml_is(tag, "c") && tag->depth == 3) || (xml_is(tag, "row") && tag->depth == 2)) ||
         move_to(sheet, tag, error);
}

/* The text of the current cell. `room` is the buffer for a formatted number or date. */
static gboolean cell_text(const Sheet *sheet, gint64 line, Short *room, Field *text,
                          GError **error) {
  const double days_to_1904 = 1462; /* between the origins of Excel's two systems of dates */
  double number = 0;
  gint64 index = 0;
  *text = (Field){sheet->value.text->str, sheet->value.text->len};
  if (text->length == 0) return TRUE;
  if (sheet->type == SHARED) {
    const char *shared =
        number_whole(*text, &index) ? predsub_array_get_text(sheet->book->strings, index) : NULL;
    if (!shared) return fail_at(error, line, "a cell refers to a text that the workbook lacks");
    *text = field_of(shared);
  } else if (sheet->type == TRUTH) {
    *text = field_of(field_equals(*text, "0") ? "FALSE" : "TRUE");
  } else if (sheet->type == NUMBER && number_parse(*text, &(Dialect){.decimal = '.'}, &number) &&
             fabs(number) < NUMBER_EXACT_BELOW) {
    if (sheet->dated && number >= 1)
      *room = time_shown(round(
          time_from_number(number + (sheet->book->from_1904 ? days_to_1904 : 0), TIMES_SERIAL)));
    else
      number_format(number, room->text);
    *text = field_of(room->text);
  }
  return TRUE;
}

static gboolean add_cell(Sheet *sheet, gint64 line, GError **error) {
  Short room;
  Field text;
  if (!cell_text(sheet, line, &room, &text, error)) return FALSE;
  if (field_trimmed(text).length == 0) return TRUE;
  if (text.text[strcspn(text.text, ",\"\n\r")]) {
    render_quoted(g_string_truncate(sheet->field, 0), text.text, text.length);
    text = (Field){sheet->field->str, sheet->field->len};
  }
  int64_t count = sheet->fields.count;
  if (count == sheet->capacity &&
      !check_status(ps_resize(&sheet->places, sheet->capacity = 2 * count + 64, sizeof(Place)),
                    error))
    return FALSE;
  sheet->places[count] = sheet->at;
  sheet->first_column = MIN(sheet->first_column, sheet->at.column);
  sheet->last_column = MAX(sheet->last_column, sheet->at.column);
  return check_expansion(container_stored(sheet->book->archive), sheet->fields.length, error) &&
         text_list_add(&sheet->fields, text.text, (gssize)text.length, error);
}

static gboolean on_close(gpointer data, const XmlTag *tag, GError **error) {
  Sheet *sheet = data;
  if (xml_is(tag, "v")) append_unescaped(g_string_truncate(sheet->value.text, 0), tag->text);
  return xml_is(tag, "c") && tag->depth == 3 ? add_cell(sheet, tag->line, error)
                                             : rich_text_close(&sheet->value, tag, error);
}

/* Joins the cells into CSV. Each row that has a value is padded with empty fields, so that it
 * spans all the columns in use. Any other row is an empty line. */
static GBytes *lay_out(const Sheet *sheet, GError **error) {
  int64_t count = sheet->fields.count, rows = 0;
  for (int64_t k = 0; k < count; k++)
    rows += k == 0 || sheet->places[k].row != sheet->places[k - 1].row;
  int64_t size = count == 0
                     ? 0
                     : sheet->fields.length + rows * (sheet->last_column - sheet->first_column) +
                           sheet->places[count - 1].row + 1;
  if (!check_expansion(container_stored(sheet->book->archive), size, error)) return NULL;
  char *text = ps_alloc(size + 1, 1), *out = text;
  const char *field = sheet->fields.text;
  Place at = {0, sheet->first_column};
  for (int64_t k = 0; text && k < count; k++, field += strlen(field) + 1) {
    for (; at.row < sheet->places[k].row; at = (Place){at.row + 1, sheet->first_column})
      *out++ = '\n';
    for (; at.column < sheet->places[k].column; at.column++) *out++ = ',';
    out = stpcpy(out, field);
    for (; (k + 1 == count || sheet->places[k + 1].row > at.row) && at.column < sheet->last_column;
         at.column++)
      *out++ = ',';
  }
  if (!text) fail_memory(error);
  return text ? g_bytes_new_with_free_func(text, (gsize)(out - text), free, text) : NULL;
}

GBytes *sheet_render(const Workbook *book, const char *part, GError **error) {
  g_autoptr(GString) value = g_string_new(NULL), field = g_string_new(NULL);
  Sheet sheet = {book, {-1, -1}, .value = {value}, .field = field, .first_column = MOST_COLUMNS};
  GBytes *text = workbook_parse_part(book, part, (XmlHandler){on_open, on_close}, &sheet, error)
                     ? lay_out(&sheet, error)
                     : NULL;
  text_list_clear(&sheet.fields);
  free(sheet.places);
  return text;
}
