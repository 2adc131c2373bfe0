/* Noticing that an edge list is probably two-mode: its sources and its targets are two kinds of
 * vertex. */
#pragma once

#include "support.h"

typedef struct {
  guint8 *seen; /* for each vertex, bit 0 if it has been a source, and bit 1 if a target */
  gint64 rows, loops;
  gint64 both;               /* vertices that have been at both ends */
  gint64 count[2];           /* distinct vertices at each end */
  int32_t least[2], most[2]; /* of the codes at each end */
} EndMarks;

/* Looks at edges whose ends are codes of a VertexIndex, until it has seen enough. */
void end_marks_add(EndMarks *marks, const PsEdges *edges);

/* Whether no vertex is at both ends, or the ends look like two sets of different sizes that are
 * each numbered from 0 or 1. */
gboolean end_marks_show_two_modes(const EndMarks *marks);

void end_marks_clear(EndMarks *marks);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EndMarks, end_marks_clear)
