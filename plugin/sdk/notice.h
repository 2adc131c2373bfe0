/* Notices: messages that say what was dropped or assumed in making a graph. */
#pragma once

#include <glib.h>

/* A notice is a string that is freed with g_free. After its NUL byte comes a second string, its
 * kind. That is the format that it was printed from, so notices of one kind differ only in their
 * details. A text that is passed on whole is a kind of its own. */
static inline G_GNUC_PRINTF(1, 0) char *notice_new(const char *format, va_list arguments) {
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  GString *both = g_string_new(text);
  g_string_append(g_string_append_c(both, '\0'), g_str_equal(format, "%s") ? text : format);
  return g_string_free(both, FALSE);
}

static inline const char *notice_kind(const char *notice) { return notice + strlen(notice) + 1; }

static inline gsize notice_size(const char *notice) {
  return strlen(notice) + strlen(notice_kind(notice)) + 2;
}

static inline char *notice_copy(const char *notice) {
  return g_memdup2(notice, notice_size(notice));
}
