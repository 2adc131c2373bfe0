#include "dl-header.h"

#include "pattern.h"

Field dl_next_item(const char **at, const char *skip, const char *ends) {
  const char *start = *at + strspn(*at, skip),
             *close = *start == '"' ? strchr(start + 1, '"') : NULL;
  *at = close ? close + 1 : start + strcspn(start, ends);
  Field item = close ? (Field){start + 1, (gsize)(close - start - 1), TRUE}
                     : (Field){start, (gsize)(*at - start)};
  return field_trimmed(item);
}

GPtrArray *dl_header_labels(const DlHeader *header, DlAxis axis) {
  g_autofree char *list =
      header->labels[axis].text ? field_dup(header->labels[axis]) : g_strdup("");
  GPtrArray *labels = g_ptr_array_new_with_free_func(g_free);
  for (int attempt = 0; attempt < 2 && labels->len != header->size[axis]; attempt++) {
    g_ptr_array_set_size(labels, 0);
    for (const char *at = list; at[strspn(at, DL_GAPS)];)
      g_ptr_array_add(labels, field_dup(dl_next_item(&at, DL_GAPS, attempt ? DL_GAPS : ",\n")));
  }
  return labels;
}

typedef struct {
  const char *at, *end;
} Cursor;

/* FALSE at the end of the header. */
static gboolean pass_gaps(Cursor *cursor, const char *gaps) {
  cursor->at += strspn(cursor->at, gaps);
  return cursor->at < cursor->end;
}

/* Moves past a phrase, if it comes next. The pattern must start with \A. */
static gboolean take(Cursor *cursor, const char *pattern) {
  const char *end = pattern_end(pattern, cursor->at, (gsize)(cursor->end - cursor->at));
  if (end) cursor->at = end;
  return end != NULL;
}

#define LABELS "(?:(?:row|col(?:umn)?|matrix|level)\\s++)?labels\\s*+(?::|=?\\s*+embedded)"

/* A label may be any word, such as NM23 or Format, so only a phrase that no label is ends a list.
 */
static Field take_labels(Cursor *cursor) {
  const char *start = cursor->at;
  while (pass_gaps(cursor, DL_GAPS) &&
         !take(cursor, "\\A(?=" LABELS "|(?:n[rcm]?|format|diagonal)\\s*+=|"
                       "diagonal\\s++(?:absent|present)|format\\s++\\w+(?:matrix|half|list))"))
    dl_next_item(&cursor->at, "", DL_GAPS);
  return (Field){start, (gsize)(MIN(cursor->at, cursor->end) - start)};
}

/* `phrase` is like "labels:" or "row labels embedded". */
static void read_labels(DlHeader *header, Cursor *cursor, const char *phrase) {
  DlAxis axis = strchr("cC", *phrase)                              ? DL_COLUMNS
                : strchr("mM", *phrase) || strchr("eE", phrase[1]) ? DL_MATRICES
                                                                   : DL_ROWS;
  gboolean both = axis == DL_ROWS && !strchr("rR", *phrase);
  if (cursor->at[-1] == ':') {
    header->labels[axis] = take_labels(cursor);
    return;
  }
  header->embedded[axis] = TRUE;
  header->embedded[DL_COLUMNS] |= both;
}

static gboolean read_layout(DlHeader *header, Cursor *cursor, GError **error) {
  static const char *const patterns[] = {
      [DL_FULL] = "\\A(?:full(?:matrix)?|fm)\\b", [DL_LOWER] = "\\A(?:lower(?:half)?|lh)\\b",
      [DL_UPPER] = "\\A(?:upper(?:half)?|uh)\\b", [DL_EDGES] = "\\A(?:edgelist|el)[12]?\\b",
      [DL_NODES] = "\\A(?:nodelist|nl)[12]?\\b",  [DL_COUNTED] = "\\A(?:nodelist|nl)1b\\b"};
  for (header->layout = 0; header->layout < G_N_ELEMENTS(patterns); header->layout++)
    if (take(cursor, patterns[header->layout])) return TRUE;
  return fail(error, PREDSUB_ERROR_DATA,
              "the DL format %s is not read; those that are read are fullmatrix, lowerhalf, "
              "upperhalf, edgelist and nodelist",
              field_shown(dl_next_item(&cursor->at, "", DL_GAPS)).text);
}

gboolean dl_header_read(DlHeader *header, Field text, GError **error) {
  *header = (DlHeader){.size = {-1, -1, 1}};
  double n = -1;
  /* A label may hold "data:" too, so one that starts a line goes first. */
  Cursor cursor = {text.text, pattern_end("\\n[ \\t]*+(?=data\\s*+:)", text.text, text.length)};
  if (!cursor.end) cursor.end = pattern_end("\\b(?=data\\s*+:)", text.text, text.length);
  if (!cursor.end)
    return fail(error, PREDSUB_ERROR_DATA, "the file ends before the \"data:\" of DL");
  header->data = strchr(cursor.end, ':') + 1;
  while (pass_gaps(&cursor, DL_GAPS ":")) {
    const char *phrase = cursor.at;
    if (take(&cursor, "\\An[rcm]?[\\s=]*+(?=\\d)")) {
      static const char axes[] = "rcm";
      const char *axis = strchr(axes, g_ascii_tolower(phrase[1]));
      *(axis ? &header->size[axis - axes] : &n) = g_ascii_strtod(cursor.at, NULL);
    } else if (take(&cursor, "\\A" LABELS)) {
      read_labels(header, &cursor, phrase);
    } else if (take(&cursor, "\\Aformat(?:\\s*+[=:]\\s*+|\\s++(?=\\w+(?:matrix|half|list)|"
                             "(?:fm|[lu]h|[en]l[12]b?)\\b))")) {
      if (!read_layout(header, &cursor, error)) return FALSE;
    } else if (take(&cursor, "\\Adiag(?:onal)?[\\s=:]*+(?:absent|no)\\b")) {
      header->no_diagonal = TRUE;
    } else {
      dl_next_item(&cursor.at, "", DL_GAPS ":");
    }
  }
  header->two_mode = header->size[DL_ROWS] >= 0 && header->size[DL_COLUMNS] >= 0;
  if (!header->two_mode) header->size[DL_ROWS] = header->size[DL_COLUMNS] = n;
  return TRUE;
}
