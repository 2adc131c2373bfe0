/* Prints an edge list of any size without holding it: write-blocks VERTICES EDGES [names]. The
 * graph has four equal blocks, and is ten times as dense within them as between them. The rows are
 * sorted numbers, or with `names` they are text in random order, and a few repeat. */
#include "base/random.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { BLOCKS = 4, CONTRAST = 10 };

static char *put_number(char *end, int64_t number, char after) {
  *--end = after;
  do *--end = (char)('0' + number % 10);
  while (number /= 10);
  return end;
}

/* "user" and the number in eight digits, so that names sort as their numbers do. */
static char *put_name(char *end, int64_t number, char after) {
  char *start = put_number(end, 100000000 + number, after) - 3;
  for (int k = 0; k < 4; k++) start[k] = "user"[k];
  return start;
}

static bool put_row(const char *start, const char *end) {
  return fwrite_unlocked(start, (size_t)(end - start), 1, stdout) == 1;
}

static bool write_names(int64_t vertices, int64_t edges) {
  PsRandom random = {1};
  int64_t size = vertices / BLOCKS;
  for (int64_t k = 0; k < edges; k++) {
    int64_t u = (int64_t)(ps_random_unit(&random) * (double)vertices),
            v = (int64_t)(ps_random_unit(&random) * (double)vertices);
    if (ps_random_unit(&random) * (CONTRAST + BLOCKS - 1) < CONTRAST - 1)
      v = u / size * size + v % size;
    char row[64], *end = row + sizeof row;
    if (!put_row(put_name(put_name(end, v, '\n'), u, ','), end)) return false;
  }
  return true;
}

static bool write_sorted(int64_t vertices, int64_t edges) {
  int64_t size = vertices / BLOCKS;
  double between = 2 * (double)edges / (double)(vertices * size * (CONTRAST + BLOCKS - 1));
  PsRandom random = {1};
  for (int64_t u = 0; u < vertices; u++) {
    int64_t bounds[] = {u + 1, (u / size + 1) * size, vertices};
    for (int part = 0; part < 2; part++) {
      double gap = 1 / log1p(-between * (part == 0 ? CONTRAST : 1));
      for (int64_t v = bounds[part];
           (v += (int64_t)(gap * log(ps_random_unit(&random)))) < bounds[part + 1]; v++) {
        char row[48], *end = row + sizeof row;
        if (!put_row(put_number(put_number(end, v, '\n'), u, ' '), end)) return false;
      }
    }
  }
  return true;
}

int main(int argc, char **argv) {
  if (argc != 3 && argc != 4) return EXIT_FAILURE;
  int64_t vertices = strtoll(argv[1], NULL, 10), edges = strtoll(argv[2], NULL, 10);
  bool written = argc == 4 ? write_names(vertices, edges) : write_sorted(vertices, edges);
  return written && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
