/* Workbooks (ECMA-376). One sheet becomes a table, which is then read as a CSV file would be. */
#include "format.h"
#include "number.h"
#include "pattern.h"
#include "xlsx-package.h"
#include "xlsx-sheet.h"

/* These bound the memory that a damaged workbook can take. Excel allows 65,490 cell styles. It sets
 * no limit on sheets, and ours is far above what people use. */
enum { MOST_SHEETS = 1000, MOST_STYLES = 1 << 16 };

typedef struct {
  char *name, *part;
  gboolean hidden;
} SheetEntry;

typedef struct {
  Workbook book;
  Package package;
  GArray *sheets;      /* of SheetEntry */
  GHashTable *formats; /* from the id of a custom number format to its Shown */
  gboolean in_cell_styles;
  RichText string;
  TextList strings;
} Xlsx;

static gboolean open_workbook(gpointer data, const XmlTag *tag, GError **error) {
  Xlsx *file = data;
  Field system = xml_attribute(tag, "date1904"), name = xml_attribute(tag, "name"),
        id = xml_attribute(tag, "id"), state = xml_attribute(tag, "state");
  file->book.from_1904 |= field_is(system, "1") || field_is(system, "true");
  if (!xml_is(tag, "sheet") || !name.text || !id.text) return TRUE;
  if (file->sheets->len == MOST_SHEETS)
    return fail_at(error, tag->line, "there are more sheets than the limit of %d", MOST_SHEETS);
  g_autofree char *key = field_dup(id);
  const char *part = g_hash_table_lookup(file->package.parts, key);
  if (part)
    g_array_append_vals(
        file->sheets,
        &(SheetEntry){field_dup(name), g_strdup(part), state.text && !field_is(state, "visible")},
        1);
  return TRUE;
}

/* Skips what a format of numbers shows as it is: text in quotes, settings in brackets, and the
 * character after \, _ or *. */
#define BEFORE(letters)                                                                            \
  "\\A(?:\"[^\"]*+\"|\\[(?![hms]++\\])[^\\]]*+\\]|[\\\\_*].|general|standard|[^" letters           \
  "\"\\[\\\\_*])*+"

/* A format with a place for digits is none of a date, but for the fractions of seconds. An hour in
 * brackets is a duration. */
static Shown shown_by(Field code) {
  if (pattern_end(BEFORE("0#?s") "[0#?]", code.text, code.length)) return SHOWN_NUMBER;
  return pattern_end(BEFORE("dy") "[dy]", code.text, code.length) ? SHOWN_DATE
         : pattern_end(BEFORE("h") "h", code.text, code.length)   ? SHOWN_CLOCK
                                                                  : SHOWN_NUMBER;
}

/* The built-in formats include East Asian ones. */
static Shown shown_by_id(gint64 id) {
  if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35)) return SHOWN_CLOCK;
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? SHOWN_DATE
                                                                                    : SHOWN_NUMBER;
}

/* Records how each cell style shows a number. A style refers to a number format, which is built in
 * or is defined earlier in the same part. */
static gboolean open_style(gpointer data, const XmlTag *tag, GError **error) {
  Xlsx *file = data;
  gint64 format = 0;
  Field code = xml_attribute(tag, "formatCode");
  if (tag->depth == 1) file->in_cell_styles = xml_is(tag, "cellXfs");
  if (!number_whole(xml_attribute(tag, "numFmtId"), &format) || format > MOST_STYLES) format = 0;
  if (tag->depth == 2 && code.text)
    g_hash_table_insert(file->formats, GINT_TO_POINTER(format), GINT_TO_POINTER(shown_by(code)));
  if (tag->depth != 2 || !file->in_cell_styles || file->book.styles->len == MOST_STYLES)
    return TRUE;
  gpointer shown = NULL;
  if (!g_hash_table_lookup_extended(file->formats, GINT_TO_POINTER(format), NULL, &shown))
    shown = GINT_TO_POINTER(shown_by_id(format));
  g_byte_array_append(file->book.styles, &(guint8){(guint8)GPOINTER_TO_INT(shown)}, 1);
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

static gboolean read_contents(Xlsx *file, GError **error) {
  const Package *package = &file->package;
  Container *archive = file->book.archive;
  return package_open(&file->package, archive, error) &&
         package_parse(archive, package->workbook, (XmlHandler){open_workbook}, file, error) &&
         (!package->styles ||
          package_parse(archive, package->styles, (XmlHandler){open_style}, file, error)) &&
         (!package->strings ||
          package_parse(archive, package->strings, (XmlHandler){open_string, close_string}, file,
                        error)) &&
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
  g_autoptr(GByteArray) styles = g_byte_array_new();
  g_autoptr(GHashTable) formats = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) sheets = g_array_new(FALSE, FALSE, sizeof(SheetEntry));
  g_autoptr(GString) string = g_string_new(NULL);
  g_array_set_clear_func(sheets, clear_entry);
  Xlsx file = {
      {source->container, NULL, styles}, .sheets = sheets, .formats = formats, .string = {string}};
  g_autoptr(GBytes) text =
      read_contents(&file, error) ? render_chosen(&file, options, error) : NULL;
  g_clear_pointer(&file.book.strings, predsub_array_unref);
  text_list_clear(&file.strings);
  package_clear(&file.package);
  if (text) source->bytes = byte_source_of_memory(text);
  source->rendered = TRUE;
  return text != NULL;
}

const Format XLSX_FORMAT = {PREDSUB_FORMAT_XLSX, "a workbook", ".xlsx .xlsm ",
                            .holds = package_holds_workbook, .convert = convert};
