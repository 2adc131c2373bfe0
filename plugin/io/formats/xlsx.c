/* Workbooks (ECMA-376). One sheet becomes a table, which is then read as a CSV file would be. */
#include "format.h"
#include "number.h"
#include "pattern.h"
#include "xlsx-sheet.h"

#define WORKBOOK_PART "xl/workbook.xml"

/* These bound the memory that a damaged workbook can take. Excel allows 65,490 cell styles. It sets
 * no limit on sheets, and ours is far above what people use. */
enum { MOST_SHEETS = 1000, MOST_STYLES = 1 << 16 };

typedef struct {
  char *name, *part;
  gboolean hidden;
} SheetEntry;

typedef struct {
  Workbook book;
  GHashTable *parts;        /* by the id of their relationship */
  GArray *sheets;           /* of SheetEntry */
  GHashTable *date_formats; /* from the id of a custom number format to whether it shows a date */
  gboolean in_cell_styles;
  RichText string;
  TextList strings;
} Xlsx;

static gboolean holds(const Container *archive) { return container_has(archive, WORKBOOK_PART); }

static gboolean open_relationship(gpointer data, const XmlTag *tag, GError **error) {
  GHashTable *parts = ((Xlsx *)data)->parts;
  Field id = xml_attribute(tag, "Id"), target = xml_attribute(tag, "Target");
  if (!id.text || target.length == 0 || g_hash_table_size(parts) > 10 * MOST_SHEETS) return TRUE;
  g_autofree char *path = field_dup(target);
  g_hash_table_insert(parts, field_dup(id),
                      *path == '/' ? g_strdup(path + 1) : g_strconcat("xl/", path, NULL));
  return TRUE;
}

static gboolean open_workbook(gpointer data, const XmlTag *tag, GError **error) {
  Xlsx *file = data;
  Field system = xml_attribute(tag, "date1904"), name = xml_attribute(tag, "name"),
        id = xml_attribute(tag, "id"), state = xml_attribute(tag, "state");
  file->book.from_1904 |= field_is(system, "1") || field_is(system, "true");
  if (!xml_is(tag, "sheet") || !name.text || !id.text) return TRUE;
  if (file->sheets->len == MOST_SHEETS)
    return fail_at(error, tag->line, "there are more sheets than the limit of %d", MOST_SHEETS);
  g_autofree char *key = field_dup(id);
  const char *part = g_hash_table_lookup(file->parts, key);
  if (part)
    g_array_append_vals(
        file->sheets,
        &(SheetEntry){field_dup(name), g_strdup(part), state.text && !field_is(state, "visible")},
        1);
  return TRUE;
}

/* Whether a format of numbers has a day or a year in it, outside quotes and brackets. */
static gboolean shows_date(Field code) {
  return pattern_end("\\A(?:\"[^\"]*+\"|\\[[^\\]]*+\\]|\\\\.|[^dy\"\\[\\\\])*+[dy]", code.text,
                     code.length) != NULL;
}

/* Records for each cell style whether it shows a date. A style refers to a number format, which
 * is built in or is defined earlier in the same part. */
static gboolean open_style(gpointer data, const XmlTag *tag, GError **error) {
  Xlsx *file = data;
  gint64 format = 0;
  Field code = xml_attribute(tag, "formatCode");
  if (tag->depth == 1) file->in_cell_styles = xml_is(tag, "cellXfs");
  if (!number_whole(xml_attribute(tag, "numFmtId"), &format) || format > MOST_STYLES) format = 0;
  if (tag->depth == 2 && code.text)
    g_hash_table_insert(file->date_formats, GINT_TO_POINTER(format),
                        GINT_TO_POINTER(shows_date(code)));
  if (tag->depth != 2 || !file->in_cell_styles || file->book.date_styles->len == MOST_STYLES)
    return TRUE;
  /* The ids of the built-in date formats, including the East Asian ones. A custom format of the
   * same id overrides them. */
  gpointer dated = GINT_TO_POINTER((format >= 14 && format <= 17) || format == 22 ||
                                   (format >= 27 && format <= 31) || format == 36 ||
                                   (format >= 50 && format <= 58));
  g_hash_table_lookup_extended(file->date_formats, GINT_TO_POINTER(format), NULL, &dated);
  g_byte_array_append(file->book.date_styles, &(guint8){dated != NULL}, 1);
  return TRUE;
}

static gboolean open_string(gpointer data, const XmlTag *tag, GError **error) {
  rich_text_open(&((Xlsx *)data)->string, tag);
  return TRUE;
}

static gboolean close_string(gpointer data, const XmlTag *tag, GError **error) {
  Xlsx *file = data;
  if (!xml_is(tag, "si")) return rich_text_close(&file->string, tag, error);
  gboolean added =
      text_list_add(&file->strings, file->string.text->str, (gssize)file->string.text->len, error);
  g_string_truncate(file->string.text, 0);
  return added;
}

/* Parses the part whose name ends in `ending`, if there is one. */
static gboolean parse_shared(Xlsx *file, const char *ending, XmlHandler handler, GError **error) {
  for (const char *const *part = container_names(file->book.archive); *part; part++) {
    g_autofree char *name = g_ascii_strdown(*part, -1);
    if (g_str_has_suffix(name, ending))
      return workbook_parse_part(&file->book, *part, handler, file, error);
  }
  return TRUE;
}

static gboolean read_contents(Xlsx *file, GError **error) {
  return workbook_parse_part(&file->book, "xl/_rels/workbook.xml.rels",
                             (XmlHandler){open_relationship}, file, error) &&
         workbook_parse_part(&file->book, WORKBOOK_PART, (XmlHandler){open_workbook}, file,
                             error) &&
         parse_shared(file, "/styles.xml", (XmlHandler){open_style}, error) &&
         parse_shared(file, "/sharedstrings.xml", (XmlHandler){open_string, close_string}, error) &&
         (file->book.strings = text_list_finish(&file->strings, "strings", error));
}

static const SheetEntry *sheet_at(const Xlsx *file, guint k) {
  return &g_array_index(file->sheets, SheetEntry, k);
}

/* The sheet that --sheet gives, by name or by number. Without the flag it is the only sheet whose
 * name suggests edges, or vertices if those are wanted, or else the main sheet of a workbook of
 * ours. NULL if there is no such sheet. */
static const SheetEntry *find_by_name(const Xlsx *file, const ReadOptions *options) {
  const SheetEntry *found = NULL;
  gint64 count = 0, number = 0;
  for (guint k = 0; k < file->sheets->len; k++) {
    const char *name = sheet_at(file, k)->name;
    if (options->sheet
            ? g_ascii_strcasecmp(name, options->sheet) == 0
            : (options->wants_vertices ? is_named_for_vertices : is_named_for_edges)(name)) {
      found = sheet_at(file, k);
      count++;
    }
  }
  if (!options->sheet && file->sheets->len > 0 &&
      g_str_equal(sheet_at(file, 0)->name, MAIN_SHEET) && count != 1)
    return sheet_at(file, 0);
  if (count == 0 && options->sheet && number_whole(field_of(options->sheet), &number) &&
      number >= 1 && number <= file->sheets->len)
    return sheet_at(file, (guint)number - 1);
  return count == 1 ? found : NULL;
}

static gboolean fail_choice(const Xlsx *file, const ReadOptions *options, GError **error) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint k = 0; k < file->sheets->len; k++) g_ptr_array_add(names, sheet_at(file, k)->name);
  g_autofree char *list = listed_choices(names);
  return fail(error, PREDSUB_ERROR_DATA, "the workbook has the sheets %s; %s", list,
              options->wants_vertices ? "name the one with the vertices 'nodes'"
                                      : "choose one with --sheet");
}

/* The text of the sheet to read. If find_by_name finds none and --sheet was not given, that is
 * the only visible sheet with values. */
static GBytes *render_chosen(const Xlsx *file, const ReadOptions *options, GError **error) {
  const SheetEntry *named = find_by_name(file, options);
  g_autoptr(GBytes) chosen = NULL;
  for (guint k = 0; k < file->sheets->len; k++) {
    const SheetEntry *sheet = sheet_at(file, k);
    if (named ? sheet != named : options->sheet || sheet->hidden) continue;
    g_autoptr(GBytes) text = sheet_render(&file->book, sheet->part, error);
    if (!text) return NULL;
    if (g_bytes_get_size(text) == 0) continue;
    if (chosen) {
      fail_choice(file, options, error);
      return NULL;
    }
    chosen = g_steal_pointer(&text);
    reading_set(&options->reading->sheet, sheet->name);
  }
  if (!chosen && options->sheet && !named)
    fail_choice(file, options, error);
  else if (!chosen)
    fail(error, PREDSUB_ERROR_DATA,
         "the sheet has no values; if it has formulas, open it in a spreadsheet and save it again");
  return g_steal_pointer(&chosen);
}

static void clear_entry(gpointer entry) {
  g_free(((SheetEntry *)entry)->name);
  g_free(((SheetEntry *)entry)->part);
}

static gboolean convert(Source *source, const ReadOptions *options, GError **error) {
  g_autoptr(GByteArray) date_styles = g_byte_array_new();
  g_autoptr(GHashTable) parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                        date_formats = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) sheets = g_array_new(FALSE, FALSE, sizeof(SheetEntry));
  g_autoptr(GString) string = g_string_new(NULL);
  g_array_set_clear_func(sheets, clear_entry);
  Xlsx file = {
      {source->container, NULL, date_styles}, parts, sheets, date_formats, .string = {string}};
  g_autoptr(GBytes) text =
      read_contents(&file, error) ? render_chosen(&file, options, error) : NULL;
  g_clear_pointer(&file.book.strings, predsub_array_unref);
  text_list_clear(&file.strings);
  if (text) source->bytes = byte_source_of_memory(text);
  source->rendered = TRUE;
  return text != NULL;
}

const Format XLSX_FORMAT = {PREDSUB_FORMAT_XLSX, "a workbook", ".xlsx .xlsm ", .holds = holds,
                            .convert = convert};
