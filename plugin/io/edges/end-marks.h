/* Noticing that the two ends of a list's edges are two kinds of vertex. */
#pragma once

#include "support.h"

typedef struct {
  guint8 *seen; /* for each vertex, a bit for each end that it has been */
  gint64 rows, loops, both;
  gint64 count[2];
  int32_t least[2], most[2];
} EndMarks;

/* Looks at edges whose ends are codes of a VertexIndex, until it has seen enough. */
void end_marks_add(EndMarks *marks, const PsEdges *edges);

gboolean end_marks_show_two_modes(const EndMarks *marks);

void end_marks_clear(EndMarks *marks);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EndMarks, end_marks_clear)
