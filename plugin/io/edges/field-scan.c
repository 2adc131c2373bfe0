#include "field-scan.h"

#include "number.h"

#ifdef __x86_64__
#include <emmintrin.h>
#endif

/* What a field may turn out to be, by its first byte. */
enum { MAY_BE_BLANK = 1, MAY_BE_COMMENT = 2, MAY_BE_MISSING = 4, MAY_BE_DICTIONARY = 8 };
/* The same by its last byte. */
enum { MAY_END_MISSING = 16 };

/* The bytes of a no-break space, which the general parser takes for a blank. */
static const char NO_BREAK[] = "\xc2\xa0";

void field_rules_init(FieldRules *rules, const Dialect *dialect, const Layout *layout,
                      gboolean weighted, gboolean may_repeat_header) {
  *rules = (FieldRules){dialect, layout, weighted};
  if (may_repeat_header && layout->header && layout->header[0])
    rules->title = field_of(layout->header[0]);
  for (const char *at = " \t\r\xc2"; *at; at++) rules->classes[(guchar)*at] |= MAY_BE_BLANK;
  for (const char *at = dialect->comments; *at; at++) rules->classes[(guchar)*at] |= MAY_BE_COMMENT;
  /* An event may be missing under more words than a vertex. */
  rules->gaps = layout_is_of_events(layout) && layout->doubtful ? MISSING_WORDS : layout->missing;
  for (const char *const *word = rules->gaps; word && *word; word++) {
    rules->classes[(guchar)(*word)[0]] |= MAY_BE_MISSING;
    if (**word) rules->classes[(guchar)(*word)[strlen(*word) - 1]] |= MAY_END_MISSING;
  }
  rules->classes['{'] |= MAY_BE_DICTIONARY;
}

/* The first byte that is a newline, a return or one of three others. It may read 15 bytes on. */
static inline const char *find_stop(const char *at, char a, char b, char c) {
#ifdef __x86_64__
  for (;; at += sizeof(__m128i)) {
    __m128i bytes = _mm_loadu_si128((const __m128i *)at),
            ends = _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n')) |
                   _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\r'));
    int stops = _mm_movemask_epi8(ends | _mm_cmpeq_epi8(bytes, _mm_set1_epi8(a)) |
                                  _mm_cmpeq_epi8(bytes, _mm_set1_epi8(b)) |
                                  _mm_cmpeq_epi8(bytes, _mm_set1_epi8(c)));
    if (stops) return at + __builtin_ctz((unsigned)stops);
  }
#else
  while (*at != '\n' && *at != '\r' && *at != a && *at != b && *at != c) at++;
  return at;
#endif
}

static inline guint8 class_of(const FieldRules *rules, const char *at) {
  return rules->classes[(guchar)*at];
}

/* Sets the field that starts at `at`, and returns the byte after it. NULL if it would have to be
 * trimmed, or if its quotes are not closed in this line. */
static inline const char *scan_field(const FieldRules *rules, const char *at, char separator,
                                     Field *field) {
  if (*at == '"') {
    const char *quote = find_stop(at + 1, '"', '"', '"');
    *field = (Field){at + 1, (gsize)(quote - at - 1), TRUE};
    return *quote == '"' ? quote + 1 : NULL;
  }
  const char *end = separator == ' ' ? find_stop(at, ' ', '\t', NO_BREAK[0])
                                     : find_stop(at, separator, separator, separator);
  *field = (Field){at, (gsize)(end - at)};
  if (end == at) return separator == ' ' ? NULL : end;
  gboolean padded = (class_of(rules, at) | class_of(rules, end - 1)) & MAY_BE_BLANK ||
                    (end[-1] == NO_BREAK[1] && end - at > 1 && end[-2] == NO_BREAK[0]);
  return padded ? NULL : end;
}

static inline gboolean is_plain_name(const FieldRules *rules, Field name) {
  if (name.length == 0) return FALSE;
  return !(class_of(rules, name.text) & MAY_BE_MISSING) ||
         !(class_of(rules, name.text + name.length - 1) & MAY_END_MISSING) ||
         !field_is_among(name, rules->gaps);
}

/* 0xef starts a byte-order mark, which a repeated header may have. */
static inline gboolean may_start_header(const FieldRules *rules, Field first) {
  Field title = rules->title;
  return title.text &&
         (*first.text == '\xef' ||
          (first.length == title.length && (first.length == 0 || *first.text == *title.text) &&
           memcmp(first.text, title.text, first.length) == 0));
}

/* Whether a row with this field for a weight is an edge. Sets the weight if weights are read. */
static inline gboolean scan_weight(const FieldRules *rules, Field field, double *weight) {
  if (!rules->weighted && field.length > 0 && *field.text >= '1' && *field.text <= '9' &&
      !memchr(field.text, 'e', field.length) && !memchr(field.text, 'E', field.length))
    return TRUE;
  if (number_parse(field, rules->dialect, weight)) return *weight != 0;
  return !rules->weighted && (field.length == 0 || *field.text != '{');
}

/* Reads the row at `at` into place `row`. Returns the start of the next, or NULL if this one is not
 * plain. */
static inline const char *scan_row(const FieldRules *rules, const char *at, char separator,
                                   ScannedRows *rows, int row) {
  const Layout *layout = rules->layout;
  Field weight = {"", 0};
  int width = 0;
  if (class_of(rules, at) & (MAY_BE_COMMENT | MAY_BE_BLANK)) return NULL;
  for (;;) {
    Field field;
    if (!(at = scan_field(rules, at, separator, &field)) ||
        (width == 0 && may_start_header(rules, field)))
      return NULL;
    for (int end = 0; end < 2; end++) {
      if (width != layout->column[ROLE_SOURCE + end]) continue;
      if (!is_plain_name(rules, field)) return NULL;
      /* Copied whole, the field would go through the stack, where the processor stalls on it. */
      rows->names[end][row].text = field.text;
      rows->names[end][row].length = field.length;
    }
    if (width++ == layout->column[ROLE_WEIGHT]) weight = field;
    gboolean separated = *at == separator || (separator == ' ' && *at == '\t');
    for (at += separated; separated && (*at == ' ' || (separator == ' ' && *at == '\t'));) at++;
    if ((!separated || separator == ' ') && (*at == '\n' || (*at == '\r' && at[1] == '\n'))) break;
    if (!separated || width >= layout->allowed ||
        (separator == ' ' && width >= 2 &&
         class_of(rules, at) & (MAY_BE_COMMENT | MAY_BE_DICTIONARY)))
      return NULL;
  }
  rows->weights[row] = 1;
  if (width < layout->needed ||
      (layout->column[ROLE_WEIGHT] >= 0 && !scan_weight(rules, weight, &rows->weights[row])))
    return NULL;
  return at + 1 + (*at == '\r');
}

int field_scan(const FieldRules *rules, const char **at, const char *end, ScannedRows *rows) {
  const char separator = rules->dialect->separator, *row = *at, *next = NULL;
  int count = 0;
  for (; count < SCANNED_ROWS && row < end && (next = scan_row(rules, row, separator, rows, count));
       count++)
    row = next;
  *at = row;
  return count;
}
