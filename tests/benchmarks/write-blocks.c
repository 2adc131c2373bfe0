/* Prints a sorted edge list of any size without holding it: write-blocks VERTICES EDGES. The graph
 * has four equal blocks, and is ten times as dense within them as between them. */
#include "base/random.h"

#include <stdio.h>
#include <stdlib.h>

enum { BLOCKS = 4, CONTRAST = 10 };

static char *put_number(char *end, int64_t number, char after) {
  *--end = after;
  do *--end = (char)('0' + number % 10);
  while (number /= 10);
  return end;
}

int main(int argc, char **argv) {
  if (argc != 3) return EXIT_FAILURE;
  int64_t vertices = strtoll(argv[1], NULL, 10), size = vertices / BLOCKS;
  double between = 2 * strtod(argv[2], NULL) / (double)(vertices * size * (CONTRAST + BLOCKS - 1));
  PsRandom random = {1};
  for (int64_t u = 0; u < vertices; u++) {
    int64_t bounds[] = {u + 1, (u / size + 1) * size, vertices};
    for (int part = 0; part < 2; part++) {
      double gap = 1 / log1p(-between * (part == 0 ? CONTRAST : 1));
      for (int64_t v = bounds[part];
           (v += (int64_t)(gap * log(ps_random_unit(&random)))) < bounds[part + 1]; v++) {
        char row[48], *start = put_number(put_number(row + sizeof row, v, '\n'), u, ' ');
        if (fwrite_unlocked(start, (size_t)(row + sizeof row - start), 1, stdout) != 1)
          return EXIT_FAILURE;
      }
    }
  }
  return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
