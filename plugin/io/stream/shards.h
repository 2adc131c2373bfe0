/* The files of a streamed edge list, and passes over one peer's share of their bytes. */
#pragma once

#include "edge-parser.h"

#include <sys/stat.h>

typedef struct {
  char *path;
  struct stat seen; /* before the first pass */
} Shard;

/* An array of Shard. Refuses what cannot be read twice. */
GArray *shards_list(const char *first, char **others, GError **error);

typedef struct {
  VertexIndex *index;
  EdgeSink sink;
  void (*next_file)(gpointer data, const Sample *sample,
                    const Layout *layout); /* called before each, unless NULL */
  gpointer data;
} ShardPass;

/* Parses the share of the peer that the options' context names, and refuses a file that changed. */
gboolean shards_read(GArray *shards, const ReadOptions *options, const ShardPass *pass,
                     GError **error);

gboolean fail_changed(GError **error);
