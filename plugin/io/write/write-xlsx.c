/* A workbook of one sheet (ECMA-376), zipped by libarchive. CSV cannot tell a spreadsheet that 007
 * or =1+1 is text; here each cell has its type.
 *
 * libxlsxwriter would round numbers to 16 digits, and prints its errors. */
#include "edge-rows.h"

#include "support.h"

#include <archive.h>
#include <archive_entry.h>
#include <math.h>

#define SCHEMAS "http://schemas.openxmlformats.org/"
#define RELATIONSHIP(type, target)                                                                 \
  "<Relationships xmlns=\"" SCHEMAS "package/2006/relationships\"><Relationship Id=\"r1\" "        \
  "Type=\"" SCHEMAS "officeDocument/2006/relationships/" type "\" Target=\"" target "\"/>"         \
  "</Relationships>"
#define SHEET_TYPE "application/vnd.openxmlformats-officedocument.spreadsheetml."

static const struct {
  const char *name, *content;
} PARTS[] = {
    {"[Content_Types].xml",
     "<Types xmlns=\"" SCHEMAS "package/2006/content-types\">"
     "<Default Extension=\"rels\" "
     "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
     "<Override PartName=\"/xl/workbook.xml\" ContentType=\"" SHEET_TYPE "sheet.main+xml\"/>"
     "<Override PartName=\"/xl/sheet.xml\" ContentType=\"" SHEET_TYPE "worksheet+xml\"/></Types>"},
    {"_rels/.rels", RELATIONSHIP("officeDocument", "xl/workbook.xml")},
    {"xl/_rels/workbook.xml.rels", RELATIONSHIP("worksheet", "sheet.xml")},
    {"xl/workbook.xml",
     "<workbook xmlns=\"" SCHEMAS "spreadsheetml/2006/main\" xmlns:r=\"" SCHEMAS
     "officeDocument/2006/relationships\">"
     "<sheets><sheet name=\"PredSub\" sheetId=\"1\" r:id=\"r1\"/></sheets></workbook>"},
    {"xl/sheet.xml", NULL},
};

/* Excel's limits. It has 2^20 rows, of which the titles take one. */
enum { MOST_ROWS = 1048575, MOST_COLUMNS = 16384, LONGEST_CELL = 32767 };

/* Excel counts UTF-16 units. A character beyond U+FFFF takes two, and its UTF-8 starts with a
 * byte of 0xf0 or more. */
static gboolean fits_a_cell(const char *text) {
  glong units = 0;
  for (; *text; text = g_utf8_next_char(text)) units += 1 + ((guint8)*text >= 0xf0);
  return units <= LONGEST_CELL;
}

/* Whether a character must be written as "_xHHHH_", which a spreadsheet decodes. That is so for
 * the characters that XML cannot hold or would change. It is also so for an underscore that
 * starts text of that very form. */
static gboolean needs_escape(const char *at, gunichar letter) {
  return letter == '_'
             ? at[1] == 'x' && strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_'
             : (letter < ' ' && letter != '\t' && letter != '\n') || letter == 0xfffe ||
                   letter == 0xffff;
}

static void append_text(GString *xml, const char *text) {
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    gunichar letter = g_utf8_get_char(at);
    if (needs_escape(at, letter))
      g_string_append_printf(xml, "_x%04X_", letter);
    else if (letter == '&' || letter == '<' || letter == '>')
      g_string_append(xml, letter == '&' ? "&amp;" : letter == '<' ? "&lt;" : "&gt;");
    else
      g_string_append_unichar(xml, letter);
  }
}

static gboolean append_cell(GString *xml, Cell cell, GError **error) {
  char number[NUMBER_ROOM];
  if (cell.text && !fits_a_cell(cell.text))
    return fail(
        error, PREDSUB_ERROR_DATA,
        "%s is longer than the %s characters that a spreadsheet's cell can hold; write CSV instead",
        quoted(cell.text, -1).text, grouped(LONGEST_CELL).text);
  if (cell.text) {
    append_text(g_string_append(xml, "<c t=\"inlineStr\"><is><t xml:space=\"preserve\">"),
                cell.text);
    g_string_append(xml, "</t></is></c>");
  } else if (isfinite(cell.number)) {
    g_string_append_len(g_string_append(xml, "<c><v>"), number, cell_format(cell, number));
    g_string_append(xml, "</v></c>");
  } else {
    g_string_append(xml, "<c/>");
  }
  return TRUE;
}

/* Where a part's text goes. Without a zip it is only measured. */
typedef struct {
  struct archive *zip;
  Output *output;
  gint64 size;
} Sink;

static void emit(Sink *sink, const char *text) {
  sink->size += (gint64)strlen(text);
  if (sink->zip) archive_write_data(sink->zip, text, strlen(text));
}

static gboolean emit_sheet(Sink *sink, const Table *table, GError **error) {
  g_autoptr(GString) row = g_string_new(NULL);
  emit(sink, "<worksheet xmlns=\"" SCHEMAS "spreadsheetml/2006/main\"><sheetData>");
  for (gint64 at = -1; at < table->rows && output_ok(sink->output); at++) {
    g_string_assign(row, "<row>");
    for (guint k = 0; k < table->columns->len; k++)
      if (!append_cell(row,
                       at < 0 ? (Cell){table_column(table, k)->title}
                              : table_cell(table, table_row(table, at), k),
                       error))
        return FALSE;
    emit(sink, g_string_append(row, "</row>")->str);
  }
  emit(sink, "</sheetData></worksheet>");
  return TRUE;
}

/* The output remembers a failure, and reports it when it is committed. */
static la_ssize_t write_zipped(struct archive *zip, void *output, const void *bytes,
                               size_t length) {
  output_bytes(output, bytes, length);
  return (la_ssize_t)length;
}

static gboolean write_parts(Sink *sink, const Table *table, gint64 sheet_size) {
  gboolean done =
      archive_write_set_format_zip(sink->zip) == ARCHIVE_OK &&
      archive_write_set_options(sink->zip, "zip:compression-level=1") == ARCHIVE_OK &&
      archive_write_set_bytes_in_last_block(sink->zip, 1) == ARCHIVE_OK &&
      archive_write_open(sink->zip, sink->output, NULL, write_zipped, NULL) == ARCHIVE_OK;
  for (gsize k = 0; done && k < G_N_ELEMENTS(PARTS); k++) {
    struct archive_entry *entry = archive_entry_new();
    if (!entry) return FALSE;
    archive_entry_set_pathname(entry, PARTS[k].name);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, PARTS[k].content ? (gint64)strlen(PARTS[k].content) : sheet_size);
    done = archive_write_header(sink->zip, entry) == ARCHIVE_OK;
    archive_entry_free(entry);
    if (done && PARTS[k].content) emit(sink, PARTS[k].content);
    if (done && !PARTS[k].content) emit_sheet(sink, table, NULL);
  }
  return done && archive_write_close(sink->zip) == ARCHIVE_OK;
}

static gboolean fail_size(GError **error) {
  return fail(error, PREDSUB_ERROR_DATA,
              "the table is too large for a spreadsheet; write CSV instead");
}

static gboolean write_workbook(Output *output, const Table *table, GError **error) {
  /* A first pass writes nothing. It finds any cell that is too long, and measures the sheet.
   * Without the size in advance the zip would need the Zip64 form, which some spreadsheets reject.
   */
  Sink sink = {NULL, output};
  gboolean fits = table->rows <= MOST_ROWS && table->columns->len <= MOST_COLUMNS;
  if (fits && !emit_sheet(&sink, table, error)) return FALSE;
  if (!fits || sink.size > G_MAXINT32) return fail_size(error);
  sink.zip = archive_write_new();
  gboolean done = sink.zip && write_parts(&sink, table, sink.size);
  archive_write_free(sink.zip);
  return done || !output_ok(output) || fail_memory(error);
}

gboolean write_xlsx(Output *output, PredsubResult *result, GError **error) {
  g_auto(Table) table;
  table_of_result(&table, result);
  return write_workbook(output, &table, error);
}

/* The columns of an edge list. Each is of text or of numbers, and the other list stays empty. */
typedef struct {
  gint64 rows;
  TextList texts[MOST_EDGE_CELLS];
  double *numbers[MOST_EDGE_CELLS];
} Sheet;

static void sheet_clear(Sheet *sheet) {
  for (int k = 0; k < MOST_EDGE_CELLS; k++) {
    text_list_clear(&sheet->texts[k]);
    free(sheet->numbers[k]);
  }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sheet, sheet_clear)

static gboolean add_to_sheet(const EdgeRows *rows, gpointer data, GError **error) {
  Sheet *sheet = data;
  for (gint64 row = 0; row < rows->count; row++) {
    Cell cells[MOST_EDGE_CELLS];
    Short room;
    int count = edge_rows_cells(rows, row, cells, &room);
    if (count > 0 && sheet->rows == MOST_ROWS) return fail_size(error);
    for (int k = 0; k < count; k++) {
      if (cells[k].text) {
        if (!text_list_add(&sheet->texts[k], cells[k].text, -1, error)) return FALSE;
        continue;
      }
      if (!sheet->numbers[k] && !(sheet->numbers[k] = ps_alloc(MOST_ROWS, sizeof(double))))
        return fail_memory(error);
      sheet->numbers[k][sheet->rows] = cells[k].number;
    }
    sheet->rows += count > 0;
  }
  return TRUE;
}

gboolean write_edges_xlsx(Output *output, PredsubResult *result, GError **error) {
  const char *titles[MOST_EDGE_CELLS];
  int count = edge_rows_titles(predsub_result_get_graph(result), titles);
  g_auto(Sheet) sheet = {0};
  if (!edge_rows_visit(result, add_to_sheet, &sheet, NULL, error)) return FALSE;
  g_auto(Table) table;
  table_init(&table, sheet.rows);
  for (int k = 0; k < count; k++) {
    g_autoptr(PredsubArray) column = sheet.numbers[k]
                                         ? array_take(titles[k], PREDSUB_ARRAY_FLOAT64, sheet.rows,
                                                      0, g_steal_pointer(&sheet.numbers[k]), error)
                                         : text_list_finish(&sheet.texts[k], titles[k], error);
    if (!column) return FALSE;
    table_add(&table, column, NULL);
  }
  warn_of_losses(result, "a workbook", HOLDS_ROWS);
  return write_workbook(output, &table, error);
}
