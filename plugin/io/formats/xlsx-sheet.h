/* The cells of a workbook's sheet as comma-separated text, much as a spreadsheet would save them.
 * Dates are written in ISO 8601, and numbers keep all their digits. */
#pragma once

#include "container.h"
#include "xml.h"

/* What the sheets of a workbook share. */
typedef struct {
  Container *archive;
  PredsubArray *strings;   /* that cells refer to by number */
  GByteArray *date_styles; /* for each style, whether it shows a date */
  gboolean from_1904;      /* its days count from then, as on old Macs */
} Workbook;

gboolean workbook_parse_part(const Workbook *book, const char *part, XmlHandler handler,
                             gpointer data, GError **error);

/* Gathers the pieces of a cell's text, without any guide to its pronunciation. */
typedef struct {
  GString *text;
  gboolean phonetic;
} RichText;

void rich_text_open(RichText *rich, const XmlTag *tag);
gboolean rich_text_close(RichText *rich, const XmlTag *tag, GError **error);

/* Line k of the text is row k of the sheet. It is empty for a sheet without values. */
GBytes *sheet_render(const Workbook *book, const char *part, GError **error);
