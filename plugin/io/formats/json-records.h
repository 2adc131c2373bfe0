/* JSON that is a table: a list of records, or a record on each line. A record is an object, whose
 * keys are the titles, or a list. */
#pragma once

#include "format.h"

/* An object, a list of objects or lists, or a line that is a list with another below it. */
#define JSON_OPENING                                                                               \
  "\\A\\s*+(?:\\{\\s*+\"|\\[\\s*+[\\[{]|\\[[^\\n\\],]++,[^\\n\\]]++\\]\\r?\\n\\[)"

/* If the source's text is such a table, replaces it with its rendering, as a workbook does its
 * sheet. A list of links is left as it is, to keep their attributes, unless a flag needs a table.
 */
gboolean json_open_records(Source *source, const ReadOptions *options, GError **error);
