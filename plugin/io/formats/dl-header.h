/* The header of a DL file: keywords in any order and any case, up to "data:". */
#pragma once

#include "record.h"

/* What parts the items of a DL file. */
#define DL_GAPS " \t\r\n,"

typedef enum { DL_ROWS, DL_COLUMNS, DL_MATRICES, DL_AXES } DlAxis;

/* A row of DL_COUNTED lists starts with its length, in place of its vertex. */
typedef enum { DL_FULL, DL_LOWER, DL_UPPER, DL_EDGES, DL_NODES, DL_COUNTED } DlLayout;

typedef struct {
  DlLayout layout;
  gboolean two_mode, no_diagonal;
  double size[DL_AXES];       /* -1 if it is not given */
  gboolean embedded[DL_AXES]; /* the labels are in the data */
  Field labels[DL_AXES];      /* the text of each list of labels; NULL if there is none */
  const char *data;
} DlHeader;

/* `text` ends in a NUL byte. */
gboolean dl_header_read(DlHeader *header, Field text, GError **error);

/* Skips any characters of `skip`, and returns the next item. An item is text in double quotes,
 * which are removed, or else runs up to a character of `ends`. */
Field dl_next_item(const char **at, const char *skip, const char *ends);

/* The labels of an axis. They are split at commas and line ends if that gives as many as its size,
 * and otherwise at blanks too. */
GPtrArray *dl_header_labels(const DlHeader *header, DlAxis axis);
