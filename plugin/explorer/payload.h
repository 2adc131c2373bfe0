/* A session as the page takes it: in several payloads (packer.h), so that the first drawing need
 * not wait for all. Each is a route of the server, and a part of a saved page. */
#pragma once

#include "session.h"

typedef struct {
  const char *name;
  /* With `saved`, it is for a page that may be sent on, and names no folder. */
  GBytes *(*make)(Session *session, gboolean saved, GError **error);
} Payload;

/* The list ends with a NULL name.
 *
 *     result    the positions, the tables, the attributes, the summary and the options
 *     map       the map, the strengths, the graphs' titles, and what cluster and classify found
 *     edges     the edges of each graph, between the result's vertices
 *     weights   their weights, if they have any
 *     links     each vertex's likeliest missing links, or how far the search has got
 *     similar   its nearest vertices, likewise */
extern const Payload PAYLOADS[];
