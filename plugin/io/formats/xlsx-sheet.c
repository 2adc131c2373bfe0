#include "xlsx-sheet.h"

#include "dates.h"
#include "number.h"
#include "render.h"
#include "xlsx-package.h"

#include <math.h>

enum { MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14 }; /* as in Excel */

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
  Place first, last;
} Range;

typedef struct {
  const Workbook *book;
  Place at;
  enum { NUMBER, SHARED, TRUTH, TEXT } type;
  Shown shown;
  RichText value;
  GString *field;
  TextList fields; /* of the cells that have a value, as they will be written */
  Place *places;   /* one for each of the fields */
  int64_t capacity;
  int32_t first_column, last_column;
  GArray *merged; /* of Range */
} Sheet;

/* The place that "B7" or "7" names. A part that is missing is -1. */
static Place place_of(Field name) {
  gint64 row = 0, column = 0;
  gsize letters = 0;
  for (; letters < MIN(name.length, 4) && g_ascii_isalpha(name.text[letters]); letters++)
    column = 26 * column + g_ascii_toupper(name.text[letters]) - 'A' + 1;
  if (!name.text || !number_whole((Field){name.text + letters, name.length - letters}, &row))
    row = 0;
  return (Place){(int32_t)MIN(row - 1, MOST_ROWS), (int32_t)column - 1};
}

/* Moves to the cell or the row that the tag names, or without a name to the next. */
static gboolean move_to(Sheet *sheet, const XmlTag *tag, GError **error) {
  Field name = xml_attribute(tag, "r");
  Place before = sheet->at, named = place_of(name);
  sheet->at = xml_is(tag, "row")
                  ? (Place){name.text ? named.row : before.row + 1, -1}
                  : (Place){before.row, named.column >= 0 ? named.column : before.column + 1};
  if (sheet->at.row >= MOST_ROWS || sheet->at.column >= MOST_COLUMNS)
    return fail_at(error, tag->line, "the sheet is larger than the limit of %s rows and %s columns",
                   grouped(MOST_ROWS).text, grouped(MOST_COLUMNS).text);
  return (xml_is(tag, "row") ? sheet->at.row > before.row
                             : sheet->at.row >= 0 && sheet->at.column > before.column) ||
         fail_at(error, tag->line, "the cells are out of order");
}

/* Notes a range of merged cells, such as "A2:A4". */
static gboolean add_merged(Sheet *sheet, const XmlTag *tag, GError **error) {
  Field name = xml_attribute(tag, "ref");
  const char *colon = name.text ? memchr(name.text, ':', name.length) : NULL;
  if (!colon) return TRUE;
  gsize length = (gsize)(colon - name.text);
  Range range = {place_of((Field){name.text, length}),
                 place_of((Field){colon + 1, name.length - length - 1})};
  g_array_append_val(sheet->merged, range);
  enum { MOST_RANGES = 8 * MOST_ROWS };
  return sheet->merged->len <= MOST_RANGES ||
         fail_at(error, tag->line, "there are more merged cells than the limit of %s",
                 grouped(MOST_RANGES).text);
}

static gboolean on_open(gpointer data, const XmlTag *tag, GError **error) {
  Sheet *sheet = data;
  if (xml_is(tag, "mergeCell")) return add_merged(sheet, tag, error);
  rich_text_open(&sheet->value, tag);
  if (xml_is(tag, "c") && tag->depth == 3) {
    Field type = xml_attribute(tag, "t");
    gint64 style = 0;
    GByteArray *styles = sheet->book->styles;
    sheet->type = !type.text || field_is(type, "n") ? NUMBER
                  : field_is(type, "s")             ? SHARED
                  : field_is(type, "b")             ? TRUTH
                                                    : TEXT;
    sheet->shown = number_whole(xml_attribute(tag, "s"), &style) && style < styles->len
                       ? styles->data[style]
                       : SHOWN_NUMBER;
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
    int second = (int)fmod(round(86400 * number), 86400);
    if (sheet->shown == SHOWN_CLOCK && number >= 0 && number < 1)
      g_snprintf(room->text, sizeof room->text, "%02d:%02d:%02d", second / 3600, second / 60 % 60,
                 second % 60);
    else if (sheet->shown == SHOWN_DATE && number >= 1)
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

static int compare_places(Place a, Place b) {
  return a.row != b.row ? a.row - b.row : a.column - b.column;
}

static int compare_ranges(const void *a, const void *b) {
  return compare_places(((const Range *)a)->first, ((const Range *)b)->first);
}

/* Keeps the ranges whose value is repeated down a column, in the order of the cells. A row that has
 * cells merged across is a caption or a band of titles, and its values stay where they are. */
static void choose_merged(GArray *merged) {
  g_array_sort(merged, compare_ranges);
  Range *ranges = (Range *)merged->data;
  guint kept = 0;
  for (guint start = 0, end = 0; start < merged->len; start = end) {
    gboolean across = FALSE;
    for (; end < merged->len && ranges[end].first.row == ranges[start].first.row; end++)
      across |= ranges[end].last.column > ranges[end].first.column;
    for (guint k = start; !across && k < end; k++) ranges[kept++] = ranges[k];
  }
  g_array_set_size(merged, kept);
}

/* The last value in a column, and the last row that it reaches. */
typedef struct {
  Field text;
  int32_t until;
} Carried;

static int64_t put(char *out, int64_t at, Field text) {
  if (out && text.length > 0) memcpy(out + at, text.text, text.length);
  return at + (int64_t)text.length;
}

/* Writes the cells as CSV, unless `out` is NULL, and returns the length. A row that has a value
 * spans all the columns in use. Any other row is an empty line. */
static int64_t write_rows(const Sheet *sheet, char *out) {
  g_autofree Carried *carried = g_new0(Carried, sheet->last_column + 1);
  const Range *ranges = (const Range *)sheet->merged->data;
  const char *field = sheet->fields.text;
  int64_t length = 0, k = 0;
  guint range = 0;
  for (Place at = {0}; k < sheet->fields.count; at.row++) {
    int32_t last = sheet->places[k].row == at.row ? sheet->last_column : -1;
    for (at.column = sheet->first_column; at.column <= last; at.column++) {
      Carried *cell = &carried[at.column];
      if (k < sheet->fields.count && compare_places(sheet->places[k], at) == 0) {
        while (range < sheet->merged->len && compare_places(ranges[range].first, at) < 0) range++;
        gboolean merged =
            range < sheet->merged->len && compare_places(ranges[range].first, at) == 0;
        *cell = (Carried){field_of(field), merged ? MAX(at.row, ranges[range].last.row) : at.row};
        field += cell->text.length + 1;
        k++;
      }
      if (at.row <= cell->until) length = put(out, length, cell->text);
      if (at.column < last) length = put(out, length, field_of(","));
    }
    length = put(out, length, field_of("\n"));
  }
  return length;
}

static GBytes *lay_out(const Sheet *sheet, GError **error) {
  int64_t stored = container_stored(sheet->book->archive), rows = 0;
  for (int64_t k = 0; k < sheet->fields.count; k++)
    rows += k == 0 || sheet->places[k].row != sheet->places[k - 1].row;
  /* The commas are checked first, as measuring the text takes a step for each. */
  if (!check_expansion(stored, rows * (sheet->last_column - sheet->first_column), error))
    return NULL;
  choose_merged(sheet->merged);
  int64_t size = write_rows(sheet, NULL);
  if (!check_expansion(stored, size, error)) return NULL;
  char *text = ps_alloc(size + 1, 1);
  if (!text) fail_memory(error);
  return text ? g_bytes_new_with_free_func(text, (gsize)write_rows(sheet, text), free, text) : NULL;
}

GBytes *sheet_render(const Workbook *book, const char *part, GError **error) {
  g_autoptr(GString) value = g_string_new(NULL), field = g_string_new(NULL);
  g_autoptr(GArray) merged = g_array_new(FALSE, FALSE, sizeof(Range));
  Sheet sheet = {book,
                 {-1, -1},
                 .value = {value},
                 .field = field,
                 .first_column = MOST_COLUMNS,
                 .merged = merged};
  GBytes *text = package_parse(book->archive, part, (XmlHandler){on_open, on_close}, &sheet, error)
                     ? lay_out(&sheet, error)
                     : NULL;
  text_list_clear(&sheet.fields);
  free(sheet.places);
  return text;
}
