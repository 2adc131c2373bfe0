/* Some rows of a delimited file, and the dialect that they show. */
#pragma once

#include "read-options.h"
#include "record.h"

enum {
  MOST_TITLE_ROWS = 10, /* searched for the start of a table; a longer caption needs --skip */
  QUOTED_COLUMNS = 32,  /* the bits of SampleRow.quoted */
};

/* A larger sample gives the heuristics more evidence, but costs time before the reading starts. */
enum {
  PROBE_ROWS = 200,       /* on which each separator is tried */
  SAMPLE_ROWS = 5000,     /* the most in the head */
  SAMPLE_FIELDS = 200000, /* ends the head of a wide table earlier */
  SPREAD_ROWS = 2000,     /* about so many more come from the rest of the first block */
};

typedef struct {
  char **fields; /* `count` of them */
  int count;
  guint32 quoted;    /* a bit for each of the first fields */
  gint64 line;       /* 0 for a row beyond the head */
  const char *start; /* in the input's first block */
} SampleRow;

/* What is known of a text's dialect beforehand. */
typedef enum {
  TEXT_UNKNOWN,
  TEXT_RENDERED,  /* it is our own rendering of a table; see render.h */
  TEXT_BY_BLANKS, /* its format parts fields by tabs or blanks, so other marks belong to names */
} TextKind;

typedef struct {
  TextKind kind;
  Dialect dialect;
  GBytes *text;      /* a copy of the head, on which other readings can be tried */
  gint64 first_line; /* of that text */
  GArray *rows;      /* of SampleRow; comments and empty rows are left out */
  /* the first `head` rows are the top of the file; the rest are spread over its first block */
  guint head;
  int width;             /* the most usual number of fields in the head */
  int widest;            /* set by sample_measure */
  gboolean complete;     /* the file has no further rows */
  char **last_comment;   /* the fields of the comment just above the rows, or NULL */
  gboolean konect;       /* it opens as KONECT's files do */
  gboolean bipartite;    /* and says that it is two-mode */
  gboolean dynamic;      /* or that its rows add and remove edges */
  const GArray *columns; /* the Columns that the text was rendered from, if it is in memory */
} Sample;

/* Moves the input past the lines that the options skip, and samples what follows. Remarks beside
 * the table are left out, with a notice. */
gboolean sample_take(Sample *sample, Input *input, TextKind kind, const ReadOptions *options,
                     GError **error);
void sample_clear(Sample *sample);

/* Starts a sample with up to `most` rows from the top of the input, and returns where they end. A
 * row that does not parse ends the sample, and is reported later by the parser. */
const char *sample_collect(Sample *sample, const Input *input, Dialect dialect, guint most);

static inline const SampleRow *sample_row(const Sample *sample, guint row) {
  return &g_array_index(sample->rows, SampleRow, row);
}

/* A field, or "" beyond the end of its row. */
static inline const char *sample_field(const Sample *sample, guint row, int column) {
  return column < sample_row(sample, row)->count ? sample_row(sample, row)->fields[column] : "";
}

/* How R, pandas, spreadsheets and databases write a missing value; ended by NULL. Those that could
 * well be names come first: words of English, and from FIRST_MISSING_CODE on codes such as
 * Namibia's. From FIRST_MISSING_MARK on, they are hardly ever names. */
extern const char *const MISSING_WORDS[];
enum { FIRST_MISSING_CODE = 2, FIRST_MISSING_MARK = 4 };

static inline gboolean sample_is_quoted(const Sample *sample, guint row, int column) {
  return column < QUOTED_COLUMNS && (sample_row(sample, row)->quoted >> column & 1);
}

/* Whether a field is a gap: empty, or one of those words without quotes. */
gboolean sample_is_gap(const Sample *sample, guint row, int column);

/* Sets `widest` to the greatest count from `first_row` on. */
void sample_measure(Sample *sample, guint first_row);

/* Whether a column holds numbers, and nothing else but gaps, from `first_row` on. */
gboolean sample_is_numeric(const Sample *sample, guint first_row, int column);

/* Whether the first column numbers the rows from `first_row` on: 0, 1, 2 or 1, 2, 3, and with
 * `gaps` any ascending whole numbers. */
gboolean sample_numbers_rows(const Sample *sample, guint first_row, gboolean gaps);

/* Whether a header is one title short because R gives its row names none. */
gboolean sample_has_row_names(const Sample *sample, guint header_row);

/* Sets the dialect's decimal mark and grouping of thousands, where a column's numbers prove
 * them. */
void sample_learn_decimal(Sample *sample, guint first_row, int column);

/* sample_seek moves the input to the start of a row of the head, and sample_pass to its end. */
void sample_seek(const Sample *sample, guint row, Input *input);
void sample_pass(const Sample *sample, guint row, Input *input);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sample, sample_clear)
