/* Choosing the member of an archive that holds the graph. */
#pragma once

#include "container.h"
#include "read-options.h"

/* The member that --member names. Without the flag it is the only one that can be a graph, or the
 * only one that is named as graphs are. Otherwise the error lists them. */
const char *choose_member(const Container *archive, const ReadOptions *options, GError **error);

/* Whether all the members that hold data end in the extension. */
gboolean holds_only(const Container *archive, const char *extension, const ReadOptions *options);
