#include "pattern.h"

/* Patterns are cached by their address, which is why they must be literals. They are never
 * freed. */
static const GRegex *compiled(const char *pattern) {
  static GMutex lock;
  static GHashTable *known;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  if (!known) known = g_hash_table_new(NULL, NULL);
  if (!g_hash_table_contains(known, pattern))
    g_hash_table_insert(
        known, (gpointer)pattern,
        g_regex_new(pattern, G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_DOTALL, 0, NULL));
  return g_hash_table_lookup(known, pattern);
}

const char *pattern_end(const char *pattern, const char *text, gsize length) {
  g_autoptr(GMatchInfo) match = NULL;
  int end = 0;
  return g_regex_match_full(compiled(pattern), text, (gssize)MIN(length, G_MAXINT), 0, 0, &match,
                            NULL) &&
                 g_match_info_fetch_pos(match, 0, NULL, &end)
             ? text + end
             : NULL;
}
