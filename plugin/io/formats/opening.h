/* Recognising a format by how its text opens. */
#pragma once

#include "format.h"
#include "pattern.h"

/* Whether a pattern matches in the head of the source's text. */
static inline gboolean opens_with(const Source *source, const char *pattern) {
  enum { HEAD = 1 << 16 }; /* bytes; room for a licence in comments before the format shows */
  return pattern_end(pattern, source->input.text, MIN(HEAD, input_unread(&source->input))) != NULL;
}

/* For a file that is too damaged to match its format's pattern. An extension does not tell the
 * format by itself, as edge lists are published under many. With a trace of the opening it does. */
static inline Likeness named_and_opens(const Source *source, const char *extensions,
                                       const char *trace) {
  g_auto(GStrv) all = g_strsplit(extensions, " ", -1);
  for (char **extension = all; *extension; extension++)
    if (**extension && has_extension(source->name, *extension))
      return opens_with(source, trace) ? IS : IS_NOT;
  return IS_NOT;
}
