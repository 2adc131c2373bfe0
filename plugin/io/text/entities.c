#include "entities.h"

#include <libxml/HTMLparser.h>

/* The character for a reference such as "&uuml;", "&#252;" or "&#xfc;", which is given without
 * its "&" and ";". 0 if it is not valid. */
static gunichar character_of(Field reference) {
  g_autofree char *name = field_dup(reference);
  guint64 code = 0;
  if (*name != '#') {
    const htmlEntityDesc *entity = htmlEntityLookup((const xmlChar *)name);
    return entity ? entity->value : 0;
  }
  gboolean hex = g_ascii_tolower(name[1]) == 'x';
  return g_ascii_string_to_unsigned(name + 1 + hex, hex ? 16 : 10, 1, G_MAXINT, &code, NULL) &&
                 g_unichar_validate((gunichar)code)
             ? (gunichar)code
             : 0;
}

Field entities_decode(Field value, GString *room) {
  enum { LONGEST_REFERENCE = 10 }; /* as "&thetasym;" and "&#x10ffff;" are */
  if (!value.text || !memchr(value.text, '&', value.length)) return value;
  g_string_truncate(room, 0);
  for (const char *at = value.text, *end = at + value.length; at < end; at++) {
    const char *close =
        *at == '&' ? memchr(at, ';', (gsize)MIN(end - at, LONGEST_REFERENCE)) : NULL;
    gunichar letter = close ? character_of((Field){at + 1, (gsize)(close - at - 1)}) : 0;
    if (letter) {
      g_string_append_unichar(room, letter);
      at = close;
    } else {
      g_string_append_c(room, *at);
    }
  }
  return (Field){room->str, room->len, TRUE};
}
