#include "arrow-cells.h"

#include <math.h>

enum { SECONDS_A_DAY = 86400 };

static ArrowWidth integer_width(char letter) {
  const char *letters = "cCsSiIlL", *found = letter ? strchr(letters, letter) : NULL;
  return found ? (ArrowWidth){1 << (found - letters) / 2, g_ascii_islower(letter)}
               : (ArrowWidth){0};
}

/* "d:PRECISION,SCALE" or "d:PRECISION,SCALE,BITS". Whole decimals, as DuckDB's sums are, count as
 * integers. */
static ArrowType decimal_type(const char *format) {
  g_auto(GStrv) parts = g_strsplit(format + 2, ",", 3);
  if (g_strv_length(parts) < 2) return (ArrowType){0};
  gint64 scale = g_ascii_strtoll(parts[1], NULL, 10),
         bits = parts[2] ? g_ascii_strtoll(parts[2], NULL, 10) : 128;
  if (bits > 128) return (ArrowType){0};
  return (ArrowType){scale == 0 ? ARROW_INTEGER : ARROW_DECIMAL,
                     {(int)bits / 8, TRUE},
                     .divisor = pow(10, (double)scale)};
}

/* "td" is a date, "ts" a timestamp, "tt" a time of day and "tD" a duration. A unit follows. */
static ArrowType time_type(const char *format) {
  const char *units = "smun", *unit = format[1] && format[2] ? strchr(units, format[2]) : NULL;
  if (g_str_equal(format, "tdD")) return (ArrowType){ARROW_MOMENT, {4, TRUE}, {0}, 1, TRUE};
  if (g_str_equal(format, "tdm"))
    return (ArrowType){ARROW_MOMENT, {8, TRUE}, {0}, 1000.0 * SECONDS_A_DAY, TRUE};
  if (!unit || !strchr("stD", format[1])) return (ArrowType){0};
  return (ArrowType){format[1] == 's' ? ARROW_MOMENT : ARROW_DURATION,
                     {format[1] == 't' && unit - units < 2 ? 4 : 8, TRUE},
                     .divisor = pow(1000, (double)(unit - units))};
}

static ArrowType value_type(const char *format) {
  enum { MOST_BYTES = 32 };
  static const struct {
    const char *format;
    ArrowKind kind;
    int bytes;
  } plain[] = {{"n", ARROW_NULL, 0}, {"b", ARROW_BOOLEAN, 0}, {"e", ARROW_REAL, 2},
               {"f", ARROW_REAL, 4}, {"g", ARROW_REAL, 8},    {"u", ARROW_TEXT, 4},
               {"U", ARROW_TEXT, 8}, {"vu", ARROW_TEXT, 16},  {"z", ARROW_TEXT, 4},
               {"Z", ARROW_TEXT, 8}, {"vz", ARROW_TEXT, 16}};
  for (gsize k = 0; k < G_N_ELEMENTS(plain); k++)
    if (g_str_equal(format, plain[k].format))
      return (ArrowType){plain[k].kind, {plain[k].bytes, TRUE}};
  if (integer_width(format[0]).bytes > 0 && !format[1])
    return (ArrowType){ARROW_INTEGER, integer_width(format[0]), .divisor = 1};
  if (g_str_has_prefix(format, "d:")) return decimal_type(format);
  gint64 bytes = g_str_has_prefix(format, "w:") ? g_ascii_strtoll(format + 2, NULL, 10) : 0;
  if (bytes > 0 && bytes <= MOST_BYTES) return (ArrowType){ARROW_BYTES, {(int)bytes}};
  return format[0] == 't' ? time_type(format) : (ArrowType){0};
}

ArrowType arrow_type_of(const ArrowSchema *schema) {
  if (!schema->dictionary) return value_type(schema->format);
  ArrowType type = value_type(schema->dictionary->dictionary ? "" : schema->dictionary->format);
  type.index = integer_width(schema->format[0]);
  return type;
}

static double from_half(uint16_t bits) {
  int exponent = bits >> 10 & 31, fraction = bits & 1023;
  double size = exponent == 31  ? (fraction ? NAN : INFINITY)
                : exponent == 0 ? ldexp(fraction, -24)
                                : ldexp(fraction + 1024, exponent - 25);
  return bits >> 15 ? -size : size;
}

double arrow_number(const ArrowType *type, ArrowCell cell) {
  if (!cell.array) return NAN;
  const void *values = cell.array->buffers[1];
  if (type->kind == ARROW_BOOLEAN) return arrow_bit(values, cell.at);
  if (type->kind != ARROW_REAL) {
    __int128 whole = arrow_integer(type->width, cell);
    return (whole == (int64_t)whole ? (double)(int64_t)whole : (double)whole) / type->divisor;
  }
  return type->width.bytes == 8   ? ((const double *)values)[cell.at]
         : type->width.bytes == 4 ? ((const float *)values)[cell.at]
                                  : from_half(((const uint16_t *)values)[cell.at]);
}

/* Writes at least `least` digits, and returns their end. */
static char *put_digits(char *out, uint64_t number, int least) {
  char digits[20];
  int count = 0;
  for (; count < least || number > 0; number /= 10) digits[count++] = (char)('0' + number % 10);
  while (count > 0) *out++ = digits[--count];
  return out;
}

static char *put_integer(char *out, __int128 number) {
  const uint64_t nineteen_digits = 10000000000000000000U;
  unsigned __int128 size = number < 0 ? -(unsigned __int128)number : (unsigned __int128)number;
  if (number < 0) *out++ = '-';
  if (size <= UINT64_MAX) return put_digits(out, (uint64_t)size, 1);
  return put_digits(put_digits(out, (uint64_t)(size / nineteen_digits), 1),
                    (uint64_t)(size % nineteen_digits), 19);
}

static int64_t floor_divide(int64_t a, int64_t b) { return a / b - (a % b < 0); }

/* A moment outside the years 1 to 9999 gives no text. */
static char *put_moment(char *out, const ArrowType *type, int64_t stored) {
  enum { DAY_OF_1970 = 719163, DAY_OF_10000 = 3652060 }; /* as GDate counts, from 1 */
  int64_t unit = (int64_t)type->divisor, whole = floor_divide(stored, unit),
          days = type->dated ? whole : floor_divide(whole, SECONDS_A_DAY);
  if (days < 1 - DAY_OF_1970 || days >= DAY_OF_10000 - DAY_OF_1970) return out;
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_julian(&date, (guint32)(days + DAY_OF_1970));
  uint64_t second = (uint64_t)(whole - days * SECONDS_A_DAY),
           parts[] = {g_date_get_month(&date), g_date_get_day(&date), second / 3600,
                      second / 60 % 60, second % 60};
  out = put_digits(out, g_date_get_year(&date), 4);
  for (int k = 0; k < (type->dated ? 2 : 5); k++) {
    *out++ = "--T::"[k];
    out = put_digits(out, parts[k], 2);
  }
  int64_t fraction = (stored % unit + unit) % unit;
  if (type->dated || fraction == 0) return out;
  *out++ = '.';
  return put_digits(out, (uint64_t)fraction, (int)lround(log10(type->divisor)));
}

/* Sixteen bytes are taken for a UUID, and get its dashes. */
static char *put_bytes(char *out, const guint8 *bytes, int count) {
  for (int k = 0; k < count; k++) {
    if (count == 16 && k >= 4 && k <= 10 && k % 2 == 0) *out++ = '-';
    *out++ = "0123456789abcdef"[bytes[k] >> 4];
    *out++ = "0123456789abcdef"[bytes[k] & 15];
  }
  return out;
}

int arrow_format(const ArrowType *type, ArrowCell cell, char out[ARROW_TEXT_ROOM]) {
  if (!cell.array) return 0;
  const guint8 *values = cell.array->buffers[1];
  const char *end = type->kind == ARROW_BYTES
                        ? put_bytes(out, values + cell.at * type->width.bytes, type->width.bytes)
                    : type->kind == ARROW_MOMENT
                        ? put_moment(out, type, (int64_t)arrow_integer(type->width, cell))
                        : put_integer(out, arrow_integer(type->width, cell));
  return (int)(end - out);
}
