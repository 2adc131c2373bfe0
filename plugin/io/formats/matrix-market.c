/* Matrix Market (Boisvert, Pozo and Remington 1996). Some libraries leave out its banner. */
#include "cells.h"
#include "format.h"
#include "graph-private.h"
#include "lines.h"
#include "number.h"
#include "pattern.h"

#include <math.h>

typedef struct {
  gboolean coordinate, pattern, symmetric;
  gboolean absent; /* there is no banner, so the first entry tells whether entries have values */
  int64_t size[2], entries;
} Banner;

static const Dialect DIALECT = {' ', "%", '.'};

#define BANNER "\\A\\s*+%%?matrixmarket\\s"

/* Recognises a file without a banner: a line "rows columns entries", followed by entries that
 * fit those sizes. An edge list could start so by chance. So unless the file is named .mtx, the
 * number of entries must be right too, or plausible if the end of the file is not yet in sight. */
static Likeness resembles(const Source *source) {
  enum { LEAST_ENTRIES = 3 }; /* a tiny weighted edge list can fit fewer by chance */
  gint64 size[3] = {0}, entries = -1, index = 0;
  gboolean commented = FALSE, named = has_extension(source->name, ".mtx");
  for (Line line = {0};
       (source->input.last || entries < LINES_LOOKED_AT) && line_peek(&source->input, &line);) {
    commented |= entries < 0 && line_starts_with(line, "%");
    if (line_is_blank_or_comment(line, "%")) continue;
    if (entries++ < 0) {
      if (line_numbers(&line, size, 3) != 3) return IS_NOT;
      continue;
    }
    /* The last entry may be cut short. */
    Line rest = line;
    line_word(&rest);
    if (named && line_is_blank(rest) && line.end + 1 == source->input.end) break;
    for (int k = 0; k < 2; k++)
      if (!number_whole(line_word(&line), &index) || index < 1 || index > size[k] ||
          entries > size[2])
        return IS_NOT;
  }
  if (entries < 0) return IS_NOT;
  if (named) return IS;
  gboolean counted = source->input.last ? entries == size[2] && entries >= LEAST_ENTRIES
                                        : size[2] > MAX(size[0], size[1]);
  return counted && (size[0] == size[1] || (commented && source->input.last)) ? IS : IS_NOT;
}

static gboolean read_banner(Input *input, Banner *banner, GError **error) {
  *banner =
      (Banner){.coordinate = TRUE,
               .absent = !pattern_end(BANNER, input->text, MIN(input_unread(input), SOURCE_HEAD))};
  if (banner->absent) return TRUE;
  g_auto(Record) record = {0};
  gint64 line = 0;
  char *words[5] = {NULL};
  g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
  if (!record_read(&record, &(Dialect){' ', "", '.'}, input, &line, error)) return FALSE;
  for (int k = 0; k < 5; k++)
    g_ptr_array_add(owned, words[k] = k < record.count
                                          ? g_ascii_strdown(record.fields[k].text,
                                                            (gssize)record.fields[k].length)
                                          : g_strdup(""));
  *banner = (Banner){strcmp(words[2], "coordinate") == 0, strcmp(words[3], "pattern") == 0,
                     strcmp(words[4], "symmetric") == 0};
  if (!g_str_has_suffix(words[0], "%matrixmarket") || strcmp(words[1], "matrix") != 0 ||
      (!banner->coordinate && (strcmp(words[2], "array") != 0 || banner->pattern)))
    return fail_at(
        error, line,
        "a Matrix Market file starts with \"%%%%MatrixMarket matrix coordinate\" or \"... array\"");
  if (!banner->pattern &&
      !g_strv_contains((const char *const[]){"real", "double", "integer", "unsigned-integer", NULL},
                       words[3]))
    return fail_at(error, line, "the values are %s; a graph needs real, integer or pattern",
                   quoted(words[3], -1).text);
  if (!banner->symmetric && strcmp(words[4], "general") != 0)
    return fail_at(error, line, "the matrix is %s; a graph needs general or symmetric",
                   quoted(words[4], -1).text);
  return TRUE;
}

static gboolean read_size(Input *input, Record *record, Banner *banner, GError **error) {
  gint64 line = 0;
  double size[3] = {0};
  if (!record_read(record, &DIALECT, input, &line, error)) return FALSE;
  gboolean whole = record->count == 2 + banner->coordinate;
  for (int k = 0; whole && k < record->count; k++)
    whole = number_parse(record->fields[k], &DIALECT, &size[k]) && size[k] >= 0 &&
            size[k] == floor(size[k]);
  if (!whole)
    return fail_at(error, line, "this should be the size line, with the rows, the columns%s",
                   banner->coordinate ? " and the entries" : " and nothing else");
  if (banner->symmetric && size[0] != size[1])
    return fail_at(error, line, "a symmetric matrix must be square");
  const double bytes_per_entry = 24; /* two ends and a weight as read, and then the adjacency */
  if (!graph_check_size(fmax(size[0], size[1]), error) ||
      !check_memory(bytes_per_entry * size[2], "the entries that the header promises", error))
    return FALSE;
  for (int k = 0; k < 2; k++) banner->size[k] = (int64_t)size[k];
  banner->entries = banner->coordinate  ? (int64_t)size[2]
                    : banner->symmetric ? banner->size[0] * (banner->size[0] + 1) / 2
                                        : banner->size[0] * banner->size[1];
  return TRUE;
}

static gboolean read_place(const Record *record, const Banner *banner, gint64 line,
                           int64_t place[2], GError **error) {
  for (int k = 0; k < 2; k++) {
    double number = 0;
    if (!number_parse(record->fields[k], &DIALECT, &number) || number < 1 ||
        number > (double)banner->size[k] || number != floor(number))
      return fail_at(error, line, "the index %s is not from 1 to %s",
                     quoted(record->fields[k].text, (gssize)record->fields[k].length).text,
                     grouped(banner->size[k]).text);
    place[k] = (int64_t)number - 1;
  }
  return TRUE;
}

static gboolean read_value(Field field, gint64 line, double *value, GError **error) {
  *value = NAN;
  return field_is_word(field, "nan") ||
         number_read(field, &(Dialect){' '}, "value", line, value, error);
}

static gboolean read_entries(Input *input, Record *record, Banner *banner, Cells *cells,
                             GError **error) {
  int64_t place[2] = {0, 0};
  gint64 line = 0;
  for (int64_t entry = 0; record_read(record, &DIALECT, input, &line, error); entry++) {
    if (entry == 0) {
      banner->pattern |= banner->absent && record->count == 2;
      cells->entries.weighted = !banner->pattern;
    }
    int fields = 2 * banner->coordinate + !banner->pattern;
    double value = 1;
    if (record->count == 0)
      return entry == banner->entries ||
             fail(error, PREDSUB_ERROR_DATA,
                  "the file ends after %s of the %s that its header promises", grouped(entry).text,
                  counted(banner->entries, "entry", "entries").text);
    if (entry == banner->entries)
      return fail_at(error, line, "there are more entries than the %s that the header promises",
                     grouped(entry).text);
    if (record->count != fields)
      return fail_at(error, line, "an entry has %s in this file, not %d",
                     counted(fields, "field", "fields").text, record->count);
    if ((banner->coordinate && !read_place(record, banner, line, place, error)) ||
        (!banner->pattern && !read_value(record->fields[fields - 1], line, &value, error)))
      return FALSE;
    if (!cells_add(cells, place[0], place[1], value, error)) return FALSE;
    /* The array format lists cells column by column. If it is symmetric, each column starts at the
     * diagonal. */
    if (++place[0] == banner->size[0]) place[0] = ++place[1] * banner->symmetric;
  }
  return FALSE;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  g_auto(Record) record = {0};
  Banner banner;
  if (!read_banner(&source->input, &banner, error) ||
      !read_size(&source->input, &record, &banner, error))
    return FALSE;
  g_auto(Cells) cells = {banner.size[0], banner.size[1], .half = banner.symmetric};
  return read_entries(&source->input, &record, &banner, &cells, error) &&
         cells_describe(&cells, options, described, error);
}

const Format MTX_FORMAT = {PREDSUB_FORMAT_MTX, "Matrix Market",        ".mtx ",
                           .pattern = BANNER,  .resembles = resembles, .parse = parse};
