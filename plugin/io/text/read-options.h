/* A reader's options, as each format's code takes them. */
#pragma once

#include "graph/graph.h"
#include "input.h"
#include "predsub-format.h"
#include "predsub-operation.h"

typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } Header;

typedef struct {
  PredsubOperation *operation;
  PsContext context;
  GPtrArray *notices; /* gathered for the graph */
  gboolean weighted;
  gboolean directed;
  char *encoding;
  char *separator;
  char *comments;
  char *columns;
  char *layer;
  char *window;
  char decimal;
  Header header;
  int skip;
  PredsubFormat format;
  const char *phase; /* what to report as progress */
  gboolean partial;  /* other files or ranges belong to the same list */
} ReadOptions;

void read_notice(const ReadOptions *options, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Opens a file as the options say. */
gboolean read_open(Input *input, const char *path, const ReadOptions *options, GError **error);

ReadOptions read_options_of(PredsubOperation *reader);
void read_options_clear(ReadOptions *options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ReadOptions, read_options_clear)
