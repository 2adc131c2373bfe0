/* The cells of a workbook's sheet as comma-separated text, much as a spreadsheet would save them.
 * Dates are written in ISO 8601, and numbers keep all their digits. A cell that is merged down a
 * column gives its value to each of its rows. */
#pragma once

#include "container.h"
#include "xml.h"

/* What a cell's style makes of a number. */
typedef enum { SHOWN_NUMBER, SHOWN_DATE, SHOWN_CLOCK } Shown;

/* What the sheets of a workbook share. */
typedef struct {
  Container *archive;
  PredsubArray *strings; /* that cells refer to by number */
  GByteArray *styles;    /* the Shown of each */
  gboolean from_1904;    /* dates count days from 1904 and not 1900, as on old Macs */
} Workbook;

/* Gathers the runs of a cell's text. Phonetic guides (<rPh>) are left out. */
typedef struct {
  GString *text;
  gboolean phonetic;
} RichText;

void rich_text_open(RichText *rich, const XmlTag *tag);
gboolean rich_text_close(RichText *rich, const XmlTag *tag, GError **error);

/* The sheet in `part` as CSV, in which line k is row k. The text is empty if the sheet has no
 * values. */
GBytes *sheet_render(const Workbook *book, const char *part, GError **error);

/* The first sheet of the workbooks that we write. */
#define MAIN_SHEET "PredSub"
