/* A workbook with a sheet for each table (ECMA-376), zipped by libarchive. CSV cannot tell a
 * spreadsheet that 007 or =1+1 is text; here each cell has its type.
 *
 * libxlsxwriter would round numbers to 16 digits, and prints its errors. */
#include "edge-rows.h"

#include "result-private.h"
#include "support.h"
#include "xlsx-sheet.h"

#include <archive.h>
#include <archive_entry.h>
#include <math.h>

#define SCHEMAS "http://schemas.openxmlformats.org/"
#define RELATIONSHIPS "<Relationships xmlns=\"" SCHEMAS "package/2006/relationships\">"
#define RELATIONSHIP_TYPE SCHEMAS "officeDocument/2006/relationships"
#define SHEET_TYPE "application/vnd.openxmlformats-officedocument.spreadsheetml."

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

typedef struct {
  char *name;
  Table table;
  gint64 size; /* of its XML */
} Page;

static void page_clear(gpointer page) {
  g_free(((Page *)page)->name);
  table_clear(&((Page *)page)->table);
}

static GArray *pages_new(void) {
  GArray *pages = g_array_new(FALSE, FALSE, sizeof(Page));
  g_array_set_clear_func(pages, page_clear);
  return pages;
}

static gboolean fail_size(GError **error) {
  return fail(error, PREDSUB_ERROR_DATA,
              "the table is too large for a spreadsheet; write CSV instead");
}

/* Takes over a table as a sheet. A first pass writes nothing. It finds any cell that is too long,
 * and measures the sheet. Without the size in advance the zip would need the Zip64 form, which some
 * spreadsheets reject. */
static gboolean add_page(GArray *pages, const char *name, Table table, Output *output,
                         GError **error) {
  enum { LONGEST_NAME = 31 };
  Sink sink = {NULL, output};
  gboolean fits = table.rows <= MOST_ROWS && table.columns->len <= MOST_COLUMNS;
  if (!(fits ? emit_sheet(&sink, &table, error) : fail_size(error)) ||
      (sink.size > G_MAXINT32 && !fail_size(error))) {
    table_clear(&table);
    return FALSE;
  }
  char *title = g_utf8_substring(name, 0, MIN(LONGEST_NAME, g_utf8_strlen(name, -1)));
  g_array_append_vals(pages, &(Page){g_strdelimit(title, "[]:*?/\\'\"", '_'), table, sink.size}, 1);
  return TRUE;
}

static gboolean begin_part(Sink *sink, const char *name, gint64 size) {
  struct archive_entry *entry = archive_entry_new();
  if (!entry) return FALSE;
  archive_entry_set_pathname(entry, name);
  archive_entry_set_mode(entry, AE_IFREG | 0644);
  archive_entry_set_size(entry, size);
  gboolean done = archive_write_header(sink->zip, entry) == ARCHIVE_OK;
  archive_entry_free(entry);
  return done;
}

static gboolean write_part(Sink *sink, const char *name, const char *content) {
  if (!begin_part(sink, name, (gint64)strlen(content))) return FALSE;
  emit(sink, content);
  return TRUE;
}

/* The file of a sheet, from 0: sheet.xml, sheet2.xml and so on. */
static char *part_of(guint page) {
  return page == 0 ? g_strdup("sheet.xml") : g_strdup_printf("sheet%u.xml", page + 1);
}

/* The parts that list the sheets. */
static gboolean write_contents(Sink *sink, GArray *pages) {
  g_autoptr(GString) types = g_string_new(
      "<Types xmlns=\"" SCHEMAS "package/2006/content-types\"><Default Extension=\"rels\" "
      "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
      "<Override PartName=\"/xl/workbook.xml\" ContentType=\"" SHEET_TYPE "sheet.main+xml\"/>");
  g_autoptr(GString) links = g_string_new(RELATIONSHIPS);
  g_autoptr(GString) book = g_string_new("<workbook xmlns=\"" SCHEMAS "spreadsheetml/2006/main\" "
                                         "xmlns:r=\"" RELATIONSHIP_TYPE "\"><sheets>");
  for (guint k = 1; k <= pages->len; k++) {
    g_autofree char *part = part_of(k - 1);
    g_string_append_printf(
        types, "<Override PartName=\"/xl/%s\" ContentType=\"" SHEET_TYPE "worksheet+xml\"/>", part);
    g_string_append_printf(
        links, "<Relationship Id=\"r%u\" Type=\"" RELATIONSHIP_TYPE "/worksheet\" Target=\"%s\"/>",
        k, part);
    append_text(g_string_append(book, "<sheet name=\""), g_array_index(pages, Page, k - 1).name);
    g_string_append_printf(book, "\" sheetId=\"%u\" r:id=\"r%u\"/>", k, k);
  }
  return write_part(sink, "[Content_Types].xml", g_string_append(types, "</Types>")->str) &&
         write_part(sink, "_rels/.rels",
                    RELATIONSHIPS
                    "<Relationship Id=\"r1\" Type=\"" RELATIONSHIP_TYPE
                    "/officeDocument\" Target=\"xl/workbook.xml\"/></Relationships>") &&
         write_part(sink, "xl/_rels/workbook.xml.rels",
                    g_string_append(links, "</Relationships>")->str) &&
         write_part(sink, "xl/workbook.xml", g_string_append(book, "</sheets></workbook>")->str);
}

static gboolean write_workbook(Output *output, GArray *pages, GError **error) {
  Sink sink = {archive_write_new(), output};
  gboolean done = sink.zip && archive_write_set_format_zip(sink.zip) == ARCHIVE_OK &&
                  archive_write_set_options(sink.zip, "zip:compression-level=1") == ARCHIVE_OK &&
                  archive_write_set_bytes_in_last_block(sink.zip, 1) == ARCHIVE_OK &&
                  archive_write_open(sink.zip, output, NULL, write_zipped, NULL) == ARCHIVE_OK &&
                  write_contents(&sink, pages);
  for (guint k = 0; done && k < pages->len; k++) {
    const Page *page = &g_array_index(pages, Page, k);
    g_autofree char *part = part_of(k), *name = g_strconcat("xl/", part, NULL);
    done = begin_part(&sink, name, page->size) && emit_sheet(&sink, &page->table, NULL);
  }
  done = done && archive_write_close(sink.zip) == ARCHIVE_OK;
  archive_write_free(sink.zip);
  return done || !output_ok(output) || fail_memory(error);
}

/* A further table that does not fit is left out with a warning, so that the rest is not lost. */
gboolean write_xlsx(Output *output, PredsubResult *result, GError **error) {
  g_autoptr(GArray) pages = pages_new();
  Table table;
  table_of_result(&table, result);
  if (!add_page(pages, MAIN_SHEET, table, output, error)) return FALSE;
  for (guint k = 0; k < result->table_names->len; k++) {
    const char *name = result->table_names->pdata[k];
    PredsubTable *further = g_hash_table_lookup(result->tables, name);
    g_autoptr(GError) fault = NULL;
    table_init(&table, predsub_table_get_rows(further));
    table_add_all(&table, predsub_table_get_columns(further));
    if (add_page(pages, name, table, output, &fault)) continue;
    g_autofree char *warning = g_strdup_printf("the workbook lacks the table %s: %s",
                                               quoted(name, -1).text, fault->message);
    warn_once(result, warning);
  }
  return write_workbook(output, pages, error);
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
  g_autoptr(GArray) pages = pages_new();
  Table whole = table;
  table = (Table){0};
  return add_page(pages, MAIN_SHEET, whole, output, error) && write_workbook(output, pages, error);
}
