#include "end-marks.h"

enum {
  /* The size of `seen`, which is indexed by a code modulo this. A collision can make two vertices
   * look like one that is at both ends, but cannot hide such a vertex. */
  SLOTS = 1 << 21,
  MOST_ROWS = 1 << 18,       /* no more are examined, which bounds the cost */
  ROWS_FOR_A_LOOP = 1 << 14, /* see has_seen_enough */
};

/* A vertex at both ends does not rule out two modes, as both sides may be numbered from 1. But then
 * some rows are loops by chance. So the search ends early if ROWS_FOR_A_LOOP rows have no loop. */
static gboolean has_seen_enough(const EndMarks *marks) {
  return marks->rows >= MOST_ROWS ||
         (marks->both > 0 && marks->loops == 0 && marks->rows >= ROWS_FOR_A_LOOP);
}

void end_marks_add(EndMarks *marks, const PsEdges *edges) {
  if (!marks->seen) *marks = (EndMarks){calloc(SLOTS, 1), .least = {INT32_MAX, INT32_MAX}};
  for (int64_t k = 0; marks->seen && k < edges->count && !has_seen_enough(marks);
       k++, marks->rows++) {
    const int32_t *ends = edges->ends + 2 * k;
    marks->loops += ends[0] == ends[1];
    for (int end = 0; end < 2; end++) {
      guint8 *own = &marks->seen[ends[end] % SLOTS], bit = (guint8)(1 << end);
      if (*own & bit) continue;
      marks->both += *own != 0;
      marks->count[end]++;
      marks->least[end] = MIN(marks->least[end], ends[end]);
      marks->most[end] = MAX(marks->most[end], ends[end]);
      *own |= bit;
    }
  }
}

/* Whether an end's vertices are 0, 1, 2 or 1, 2, 3 and so on, with nine in ten present. */
static gboolean counts_up(const EndMarks *marks, int end) {
  return marks->least[end] <= 1 && 10 * marks->count[end] >= 9 * (gint64)marks->most[end];
}

gboolean end_marks_show_two_modes(const EndMarks *marks) {
  enum { ENOUGH_VERTICES = 10 }; /* at each end; fewer count up by chance */
  gint64 fewer = MIN(marks->count[0], marks->count[1]),
         more = MAX(marks->count[0], marks->count[1]);
  /* A star or a set of separate edges has no vertex at both ends either, so those do not count. */
  if (marks->both == 0)
    return fewer >= 2 && marks->rows > more &&
           marks->rows >= MIN(fewer + more - 1, 2 * (gint64)ENOUGH_VERTICES);
  /* Two sides that are each numbered from the start. One set of vertices would have about the same
   * number at both ends, so one end must have a quarter more. With three times as many, its ids may
   * have gaps. */
  int smaller = marks->count[1] < marks->count[0];
  return marks->loops > 0 && marks->rows < MOST_ROWS && fewer >= ENOUGH_VERTICES &&
         4 * more >= 5 * fewer && counts_up(marks, smaller) &&
         (more >= 3 * fewer || counts_up(marks, !smaller));
}

void end_marks_clear(EndMarks *marks) { free(marks->seen); }
