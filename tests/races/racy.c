/* Three threads write the same memory, which ThreadSanitizer must report. The argument says how:
 * "store" or "memset". With "locked" they take turns, and there must be no report. */
#include <string.h>

int main(int count, char **arguments) {
  static char text[64];
  static volatile int last;
  if (count != 2) return 2;
  const char *way = arguments[1];
#pragma omp parallel for num_threads(3) schedule(dynamic)
  for (int k = 0; k < 3; k++) {
    if (strcmp(way, "store") == 0) {
      last = k;
    } else if (strcmp(way, "memset") == 0) {
      memset(text, '-', strlen(way));
    } else {
#pragma omp critical
      last = k;
    }
  }
  return last < 0 || text[sizeof text - 1] != 0;
}
