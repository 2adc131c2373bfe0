/* A format of graph files. Each is one file of this folder, which declares a Format: its name, how
 * to recognise it and how to read it. formats.c lists them. */
#pragma once

#include "container.h"
#include "described.h"

typedef struct Format Format;

/* An input file, as it is unpacked and its format is recognised. read/source.h opens one. */
typedef struct {
  char *name;           /* of the file, or of the member of an archive, in lower case */
  ByteSource *bytes;    /* the content, until it is opened as text */
  Container *container; /* in place of `bytes`, for a format that is a zip of several parts */
  Input input;          /* the text */
  const Format *format; /* NULL for a table whose layout is not yet decided */
  gboolean rendered;    /* the text was generated from a sheet or from arrays (see render.h) */
  GArray *columns;      /* the Columns in memory that were rendered, which are borrowed; or NULL */
  gboolean excerpt;     /* the text has only some of their rows */
  int first_number;     /* a matrix without names has its rows numbered from this */
} Source;

/* Whether a text is in some format. MAY_BE makes the reader ask for --format. */
typedef enum { IS_NOT, MAY_BE, IS } Likeness;

/* How many lines tell a format from a table. An edge list keeps a format's rules for a few lines by
 * chance, but not for this many. Every text file pays for them, so it is no more. */
enum { LINES_LOOKED_AT = 2000 };

struct Format {
  PredsubFormat id;
  const char *title;      /* completes "Read graph.txt as ..." */
  const char *extensions; /* that only this format has, each followed by a space; may be NULL */

  /* How it is recognised; any of these may be NULL. */
  gboolean (*recognises)(const ByteSource *bytes); /* a binary format, by its first bytes */
  gboolean (*holds)(const Container *archive);     /* a zip, by the names of its members */
  const char *pattern;                             /* a regular expression for the text's start */
  Likeness (*resembles)(const Source *source);     /* for text that also looks like a table */

  /* How it is read. With none of these functions it is a table, which table/layout.h interprets. */
  /* Replaces the source's bytes with the same graph in another format. It may instead leave them
   * for `parse`. */
  gboolean (*convert)(Source *source, const ReadOptions *options, GError **error);
  gboolean (*parse)(Source *source, const ReadOptions *options, Described *described,
                    GError **error);
  /* For a file that holds a finished graph. It judges the reading flags itself. */
  PredsubGraph *(*open)(Source *source, const ReadOptions *options, GError **error);
  gboolean has_layers; /* it may hold several graphs, for --layer to choose from */
};

/* All of them, ended by NULL. Those that are recognised more surely come first. */
extern const Format *const FORMATS[];

/* NULL for PREDSUB_FORMAT_AUTO. */
const Format *format_of(PredsubFormat id);

/* The value of --format that selects the format. */
const char *format_word(const Format *format);

/* Whether a file's name ends in the extension, such as ".sif". One more suffix may follow it:
 * that of a compression, or ".txt". */
gboolean has_extension(const char *name, const char *extension);

/* Whether the name of a file or a sheet says that it holds edges; or vertices. */
gboolean is_named_for_edges(const char *name);
gboolean is_named_for_vertices(const char *name);

/* The start of a pattern, which skips leading blank lines and comment lines. */
#define PREAMBLE "\\A(?:\\s|[#%][^\\n]*+\\n)*+"

/* These refuse a format that is known and is not read, and say how to convert it. */
gboolean refuse_foreign_bytes(const ByteSource *bytes, GError **error);
gboolean refuse_foreign_text(const Source *source, GError **error);
gboolean refuse_foreign_archive(const Container *archive, GError **error);
/* `path` is the file that holds the source's bytes, or NULL if they were piped or unpacked. */
gboolean refuse_anndata(const Source *source, const char *path, GError **error);
