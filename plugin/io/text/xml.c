#include "xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

typedef struct {
  XmlHandler handler;
  gpointer data;
  xmlParserCtxt *parser;
  gint64 lines_above;
  int depth;
  GString *text;
  gsize since_tag; /* the bytes that were fed since the last tag, in whole chunks */
  gboolean ended;  /* all was fed without a fault, so any that comes now is at the end */
  GError *error;
} Parse;

Field xml_attribute(const XmlTag *tag, const char *name) {
  enum { NAME, PREFIX, NAMESPACE, VALUE, VALUE_END, PARTS };
  const unsigned char **parts = tag->attributes;
  for (int k = 0; k < tag->attribute_count; k++, parts += PARTS)
    if (strcmp((const char *)parts[NAME], name) == 0)
      return (Field){(const char *)parts[VALUE], (gsize)(parts[VALUE_END] - parts[VALUE])};
  return (Field){NULL, 0};
}

gboolean fail_nesting(gint64 line, GError **error) {
  return fail_at(error, line, "the nesting is deeper than the limit of %d", MOST_NESTING);
}

static gint64 line_of(const Parse *parse) {
  return parse->lines_above + xmlSAX2GetLineNumber(parse->parser);
}

static void on_open(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                    int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                    const xmlChar **attributes) {
  Parse *parse = data;
  XmlTag tag = {(const char *)name,
                parse->depth++,
                line_of(parse),
                {parse->text->str, parse->text->len},
                count,
                attributes};
  if (!parse->error && tag.depth > MOST_NESTING) fail_nesting(tag.line, &parse->error);
  /* A tag that is cut short lacks attributes. The parser goes on, to report the cut instead. */
  if ((parse->error || !parse->handler.open(parse->data, &tag, &parse->error)) && !parse->ended)
    xmlStopParser(parse->parser);
  parse->since_tag = g_string_truncate(parse->text, 0)->len;
}

static void on_close(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  Parse *parse = data;
  XmlTag tag = {
      (const char *)name, --parse->depth, line_of(parse), {parse->text->str, parse->text->len}};
  if (!parse->error && parse->handler.close) parse->handler.close(parse->data, &tag, &parse->error);
  parse->since_tag = g_string_truncate(parse->text, 0)->len;
}

static void on_text(void *data, const xmlChar *text, int length) {
  Parse *parse = data;
  if (!parse->error) g_string_append_len(parse->text, (const char *)text, length);
}

/* Entities are refused, as they can expand without bound or refer to other files. */
static void on_entity(void *data, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) { // NOLINT(readability-non-const-parameter)
  Parse *parse = data;
  if (!parse->error)
    fail_at(&parse->error, line_of(parse),
            "the file defines XML entities, which are not read; expand them first, as with xmllint "
            "--noent --dropdtd");
  xmlStopParser(parse->parser);
}

/* Reports fatal errors and undeclared entities. Others, such as a prefix that was never declared,
 * do not affect the content. */
static void on_error(void *data, const xmlError *fault) {
  Parse *parse = data;
  if (parse->ended && fault->code == XML_ERR_GT_REQUIRED) g_clear_error(&parse->error);
  if (parse->error || (fault->level != XML_ERR_FATAL && fault->code != XML_WAR_UNDECLARED_ENTITY))
    return;
  g_autofree char *text =
      g_utf8_make_valid(fault->message ? fault->message : "the XML is malformed", -1);
  text[strcspn(text, "\n")] = '\0';
  fail_at(&parse->error, line_of(parse), "%s",
          parse->ended && (parse->depth > 0 || fault->code != XML_ERR_DOCUMENT_END)
              ? "the file ends before its tags are closed; it is truncated"
              : text);
}

/* Skips blanks and the XML declaration, whose encoding is wrong once the input has been converted.
 * Returns the number of lines skipped. */
static gint64 pass_declaration(Input *input) {
  const char *start = input->text, *at = start + strspn(start, " \t\r\n"),
             *end = g_str_has_prefix(at, "<?xml ") ? strstr(at, "?>") : NULL;
  input->text = end ? end + 2 : at;
  return line_number_at(start, input->text) - 1;
}

static gboolean feed(Parse *parse, Input *input, GError **error) {
  enum { CHUNK = 1 << 16, MOST_MIB = 64 };
  while (!parse->ended && !parse->error) {
    if (input_unread(input) == 0 && !input->last && !input_next(input, error)) return FALSE;
    if (parse->since_tag > (gsize)MOST_MIB << 20)
      return fail_at(error, line_of(parse), "a text is longer than the limit of %d MiB", MOST_MIB);
    /* libxml2 searches an unfinished part again for each chunk, so the chunks grow with it. */
    gsize count = MIN(input_unread(input), MAX(CHUNK, parse->since_tag));
    parse->since_tag += count;
    parse->ended = input->last && count == 0;
    if (xmlParseChunk(parse->parser, input->text, (int)count, parse->ended) != 0 &&
        !parse->parser->wellFormed && !parse->error)
      fail_at(&parse->error, line_of(parse), "the XML is malformed");
    input->text += count;
  }
  if (!parse->error) return TRUE;
  g_propagate_error(error, g_steal_pointer(&parse->error));
  return FALSE;
}

gboolean xml_parse(Input *input, XmlHandler handler, gpointer data, GError **error) {
  xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                          .startElementNs = on_open,
                          .endElementNs = on_close,
                          .characters = on_text,
                          .ignorableWhitespace = on_text,
                          .cdataBlock = on_text,
                          .entityDecl = on_entity,
                          .serror = (xmlStructuredErrorFunc)on_error};
  g_autoptr(GString) text = g_string_new(NULL);
  Parse parse = {handler, data, NULL, pass_declaration(input), 0, text};
  xmlInitParser();
  parse.parser = xmlCreatePushParserCtxt(&events, &parse, NULL, 0, NULL);
  if (!parse.parser) return fail_memory(error);
  /* HUGE lifts libxml2's limits on texts and on nesting, in favour of ours. */
  xmlCtxtUseOptions(parse.parser,
                    XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE);
  gboolean done = feed(&parse, input, error);
  xmlFreeDoc(parse.parser->myDoc); /* which libxml2 makes to hold an entity */
  xmlFreeParserCtxt(parse.parser);
  return done;
}
