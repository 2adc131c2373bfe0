/* A format of graph files. Each is one file of this folder, which declares a Format: its name, how
 * to recognise it and how to read it. formats.c lists them. */
#pragma once

#include "container.h"
#include "described.h"

typedef struct Format Format;

/* A file on its way to its format. read/source.h opens one. */
typedef struct {
  char *name;           /* of the file, or of the member of an archive, in lower case */
  ByteSource *bytes;    /* until it is opened as text */
  Container *container; /* in their place, for a format that is a zip of several parts */
  Input input;          /* the text */
  const Format *format; /* NULL for a table whose kind is still open */
  gboolean rendered;    /* the text is our own rendering of a table (see render.h) */
  int first_number;     /* of the rows of a matrix that has no names */
} Source;

typedef enum { IS_NOT, MAY_BE, IS } Likeness;

struct Format {
  PredsubFormat id;
  const char *title;      /* completes "Read graph.txt as ..." */
  const char *extensions; /* that only this format has, each followed by a space; may be NULL */

  /* How it is recognised; any of these may be NULL. */
  gboolean (*recognises)(const ByteSource *bytes); /* a binary format, by its head */
  gboolean (*holds)(const Container *archive);     /* a zip with its parts */
  const char *pattern;                             /* that the start of the text matches */
  Likeness (*resembles)(const Source *source);     /* for text that a table could pass for */

  /* How it is read. With neither it is a table, and table/layout.h decides the rest. */
  /* Replaces the source's bytes with the same graph in another format. It may leave them be. */
  gboolean (*convert)(Source *source, const ReadOptions *options, GError **error);
  gboolean (*parse)(Source *source, const ReadOptions *options, Described *described,
                    GError **error);
  gboolean has_layers; /* it may hold several graphs, for --layer to choose from */
};

/* All of them, ended by NULL. Those that are recognised more surely come first. */
extern const Format *const FORMATS[];

/* NULL for PREDSUB_FORMAT_AUTO. */
const Format *format_of(PredsubFormat id);

/* Its word in --format. */
const char *format_word(const Format *format);

/* Whether a file's name has the extension, such as ".sif", last or before those of compression. */
gboolean has_extension(const char *name, const char *extension);

/* Whether the name of a file or a sheet says that it holds edges; or vertices. */
gboolean is_named_for_edges(const char *name);
gboolean is_named_for_vertices(const char *name);

/* For patterns: blank lines, and lines of comment. */
#define PREAMBLE "\\A(?:\\s|[#%][^\\n]*+\\n)*+"

/* These refuse a format that is known and is not read, and say how to convert it. */
gboolean refuse_foreign_bytes(const ByteSource *bytes, GError **error);
gboolean refuse_foreign_text(const Source *source, GError **error);
gboolean refuse_foreign_archive(const Container *archive, GError **error);
