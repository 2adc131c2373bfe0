/* The files of a streamed edge list, and passes over one peer's share of their bytes. */
#pragma once

#include "edge-parser.h"

#include <sys/stat.h>

typedef struct {
  char *path;
  struct stat seen; /* taken before the first pass, to detect a later change */
} Shard;

/* An array of Shard. Refuses what cannot be read twice. */
GArray *shards_list(const char *first, char **others, GError **error);

typedef struct {
  VertexIndex *index;
  EdgeSink sink;
  /* Called before each file is parsed. May be NULL. */
  void (*next_file)(gpointer data, const Sample *sample, const Layout *layout);
  gpointer data;
  RowLogger *logger; /* gets a note of each row; may be NULL */
} ShardPass;

/* Parses this peer's share. The files are taken as one sequence of bytes, which is divided
 * equally among the peers of the options' context. Fails if a file has changed since it was
 * listed. */
gboolean shards_read(GArray *shards, const ReadOptions *options, const ShardPass *pass,
                     GError **error);

/* Replaces any error with the one that says that the input changed. Returns FALSE. */
gboolean fail_changed(GError **error);
