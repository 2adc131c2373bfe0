/* XML as a sequence of tags, by libxml2's push parser. No file or address is fetched, and a
 * document that defines entities or nests too deeply is refused. */
#pragma once

#include "record.h"

typedef struct {
  const char *name; /* without its prefix */
  int depth;        /* 0 for the root */
  gint64 line;
  Field text; /* what came between the tag before and this one */
  /*< private >*/
  int attribute_count;
  const unsigned char **attributes;
} XmlTag;

/* The value of an opening tag's attribute, whatever its prefix. Its text is NULL if there is none.
 */
Field xml_attribute(const XmlTag *tag, const char *name);

static inline gboolean xml_is(const XmlTag *tag, const char *name) {
  return strcmp(tag->name, name) == 0;
}

typedef struct {
  gboolean (*open)(gpointer data, const XmlTag *tag, GError **error);
  gboolean (*close)(gpointer data, const XmlTag *tag, GError **error); /* may be NULL */
} XmlHandler;

enum { MOST_NESTING = 100 }; /* in any format */

gboolean fail_nesting(gint64 line, GError **error);

/* Parses the rest of the input. That is already UTF-8, so a declared encoding is ignored. */
gboolean xml_parse(Input *input, XmlHandler handler, gpointer data, GError **error);
