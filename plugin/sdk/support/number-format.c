#include "number-format.h"

#include <float.h>
#include <glib.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 17 }; /* the significant digits that identify any double */

/* Writes `count` digits, of which the first stands for 10^exponent, in the style of %g. `digits` is
 * padded with '0' to DIGITS bytes, and has DIGITS more bytes that may be read. That lets every
 * memcpy have a fixed length. */
static int lay_out(const char *digits, int count, int exponent, char *out) {
  gboolean scientific = exponent < -4 || exponent > 15;
  int before = scientific ? 1 : exponent + 1, length = 0;
  if (before <= 0) {
    memcpy(out, "0.0000", sizeof "0.0000");
    memcpy(out + 2 - before, digits, DIGITS);
    length = 2 - before + count;
  } else {
    memcpy(out, digits, DIGITS);
    out[before] = '.';
    memcpy(out + before + 1, digits + before, DIGITS);
    length = count > before ? count + 1 : before;
  }
  if (scientific) {
    out[length++] = 'e';
    out[length++] = exponent < 0 ? '-' : '+';
    out[length++] = (char)('0' + abs(exponent) / 10);
    out[length++] = (char)('0' + abs(exponent) % 10);
  }
  out[length] = '\0';
  return length;
}

/* The eight digits of a number below 10^8, one in each byte from the lowest up. The number is split
 * within the word: into two groups of four digits, then four of two, then eight of one.
 * At these sizes, x * 10486 >> 20 equals x / 100, and x * 103 >> 10 equals x / 10. */
static inline uint64_t eight_digits(uint32_t number) {
  uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32,
           hundreds = fours * 10486 >> 20 & 0x0000007f0000007fU,
           twos = hundreds | (fours - 100 * hundreds) << 16,
           tens = twos * 103 >> 10 & 0x000f000f000f000fU;
  return tens | (twos - 10 * tens) << 8;
}

/* The byte 0x30 is '0'. */
static inline void write_eight(uint64_t digits, char *out) {
  uint64_t word = GUINT64_TO_LE(digits | 0x3030303030303030U);
  memcpy(out, &word, sizeof word);
}

/* floor(binary * log10(2)). 78913 / 2^18 is log10(2), and the offset of 400 keeps the dividend
 * positive, so that the division rounds down. */
static inline int decimal_exponent(int binary) {
  return (int)((unsigned)(binary * 78913 + (400 << 18)) >> 18) - 400;
}

__extension__ typedef unsigned __int128 Wide;

/* For an exponent from 0 to 31. `high` holds the powers of 5^8. */
static Wide power_of_five(int exponent) {
  static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125},
                        high[] = {1, 390625, 152587890625, 59604644775390625};
  return (Wide)low[exponent % 8] * high[exponent / 8];
}

/* printf takes ten times as long, which would be most of a run. So values of the usual sizes are
 * converted here. For those, the value times a power of ten is exact in 128 bits. Rounded to a
 * whole number of 17 digits, it always reads back as the same double. */
int number_format(double value, char out[NUMBER_ROOM]) {
  const uint64_t too_many_digits = 100000000000000000U;
  double size = fabs(value);
  if (value == 0 || value == 1) return (int)(stpcpy(out, value == 0 ? "0" : "1") - out);
  if (!(size > 1e-14 && size < 1e15)) return (int)strlen(g_ascii_dtostr(out, NUMBER_ROOM, value));

  uint64_t bits = 0;
  memcpy(&bits, &size, sizeof bits);
  /* The decimal exponent is this, or one more. */
  int binary = (int)(bits >> 52) - 1023, exponent = decimal_exponent(binary);
  uint64_t mantissa = (bits & ((UINT64_C(1) << 52) - 1)) | UINT64_C(1) << 52;
  /* unit * mantissa is the value scaled to DIGITS digits, in fixed point with `point` fraction
   * bits. So `unit` is the gap to the next double on that scale. */
  Wide unit = power_of_five(DIGITS - 1 - exponent);
  int point = 52 - binary - (DIGITS - 1 - exponent);
  if ((unit * mantissa) >> point >= too_many_digits) {
    unit = power_of_five(DIGITS - 2 - exponent++);
    point++;
  }
  Wide scaled = unit * mantissa;
  uint64_t whole = (uint64_t)((scaled + ((Wide)1 << point >> 1)) >> point),
           shorter = (whole + 50) / 100 * 100;
  Wide rounded_off = (Wide)shorter << point,
       error = rounded_off > scaled ? rounded_off - scaled : scaled - rounded_off;
  /* Prefer 15 digits if they are within half the gap, and so read back too: 0.1, not
   * 0.10000000000000001. Below a power of two the gap is half as wide. */
  if (error * (mantissa == UINT64_C(1) << 52 ? 4 : 2) < unit) whole = shorter;
  if (whole == too_many_digits) {
    whole /= 10;
    exponent++;
  }
  char digits[2 * DIGITS] = {(char)('0' + whole / 100000000 / 100000000)};
  write_eight(eight_digits((uint32_t)(whole / 100000000 % 100000000)), digits + 1);
  write_eight(eight_digits((uint32_t)(whole % 100000000)), digits + 9);
  int count = DIGITS;
  while (digits[count - 1] == '0') count--;
  out[0] = '-';
  return (value < 0) + lay_out(digits, count, exponent, out + (value < 0));
}

enum { LEAST_POWER = -31 };
static const double POWERS_OF_TEN[] = {
    1e-31, 1e-30, 1e-29, 1e-28, 1e-27, 1e-26, 1e-25, 1e-24, 1e-23, 1e-22, 1e-21, 1e-20, 1e-19,
    1e-18, 1e-17, 1e-16, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9,  1e-8,  1e-7,  1e-6,
    1e-5,  1e-4,  1e-3,  1e-2,  1e-1,  1e0,   1e1,   1e2,   1e3,   1e4,   1e5,   1e6,   1e7,
    1e8,   1e9,   1e10,  1e11,  1e12,  1e13,  1e14,  1e15,  1e16,  1e17,  1e18,  1e19,  1e20,
    1e21,  1e22,  1e23,  1e24,  1e25,  1e26,  1e27,  1e28,  1e29,  1e30,  1e31,  1e32,  1e33,
    1e34,  1e35,  1e36,  1e37,  1e38,  1e39,  1e40,  1e41,  1e42,  1e43,  1e44,  1e45,  1e46};

/* Floats are converted in batches, one step at a time. Most steps then run in vector registers, and
 * the rest are short enough for the processor to work on several numbers at once. */
enum { BATCH = 64 };

typedef struct {
  double scaled[BATCH];      /* a float's size in some power of ten; 0 for any other value */
  double reach[BATCH];       /* how far from that a decimal may lie */
  int32_t exponents[BATCH];  /* of that power at first, and then of the first digit */
  int32_t firsts[BATCH];     /* that digit */
  uint16_t fours[2 * BATCH]; /* the next four digits as a number, and the last four */
  uint8_t rests[8 * BATCH];  /* those eight, one in each byte */
} Batch;

/* Rounds a positive number below 2^52 to a whole one, without the call that rint() may need. */
static inline double nearest_whole(double value) { return value + 0x1p52 - 0x1p52; }

/* Digits must lie within this share of the way to the midpoint between two floats. The rest covers
 * the rounding of the doubles below, and that of a reader who parses the text as a double first. */
static const double SAFE_SHARE = 1 - 0x1p-26;

/* The shortest decimal for a power of two, below which floats are twice as dense as above. It tries
 * ever finer units, and the two multiples of each that lie around the scaled value. */
static double round_power_of_two(double scaled) {
  double above = scaled * (FLT_EPSILON / 2 * SAFE_SHARE);
  for (int unit = 100;; unit /= 10) {
    double near = nearest_whole(scaled / unit) * unit;
    if (scaled - near >= above / 2) near += unit;
    if (near - scaled < above) return near;
  }
}

/* Scales each value by the power of ten at which the gap between floats is from 1 to 10, as in
 * Giulietti's Schubfach. It then has 7 to 9 digits before the point. */
static void scale_floats(const double *values, int count, Batch *batch) {
  for (int k = 0; k < count; k++) {
    double exact = fabs(values[k]), half_gap = 0;
    bool normal = exact >= FLT_MIN && exact <= FLT_MAX;
    float size = normal ? (float)exact : 0;
    uint32_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    int gap_exponent = (int)(bits >> 23) - 150, exponent = decimal_exponent(gap_exponent);
    memcpy(&half_gap, &(uint64_t){(uint64_t)(gap_exponent - 1 + 1023) << 52}, sizeof half_gap);
    double scale = POWERS_OF_TEN[-exponent - LEAST_POWER], scaled = size * scale;
    batch->reach[k] = half_gap * SAFE_SHARE * scale;
    if (bits << 9 == 0 && normal) {
      scaled = round_power_of_two(10 * scaled);
      batch->reach[k] = 0;
      exponent--;
    }
    batch->scaled[k] = scaled;
    batch->exponents[k] = exponent;
  }
}

/* At most one multiple of ten is within reach. If none is, the nearest whole number is the shortest
 * decimal. Either is filled up to nine digits. */
static void find_digits(int count, Batch *batch) {
  for (int k = 0; k < count; k++) {
    double scaled = batch->scaled[k], tens = nearest_whole(scaled * 0.1) * 10;
    /* The sign of the margin is the choice. A comparison would keep the loop from being vectorised.
     */
    int32_t whole = (int32_t)nearest_whole(scaled),
            fits = -(int32_t)(0.5 + copysign(0.5, batch->reach[k] - fabs(tens - scaled)));
    int32_t digits = whole + (((int32_t)tens - whole) & fits), exponent = batch->exponents[k] + 8;
    for (int step = 0; step < 2; step++) {
      int32_t is_short = -(digits < 100000000);
      digits += 9 * (digits & is_short);
      exponent += is_short;
    }
    uint32_t high = (uint32_t)digits / 10000, first = high / 10000;
    batch->exponents[k] = exponent;
    batch->firsts[k] = (int32_t)first;
    batch->fours[2 * k] = (uint16_t)(high - 10000 * first);
    batch->fours[2 * k + 1] = (uint16_t)((uint32_t)digits - 10000 * high);
  }
  for (int k = 0; k < 2 * count; k++) {
    uint16_t four = batch->fours[k], three = four / 10, two = four / 100, one = four / 1000;
    batch->rests[4 * k] = (uint8_t)one;
    batch->rests[4 * k + 1] = (uint8_t)(two - 10 * one);
    batch->rests[4 * k + 2] = (uint8_t)(three - 10 * two);
    batch->rests[4 * k + 3] = (uint8_t)(four - 10 * three);
  }
}

/* As lay_out, for a number below 10, as nearly all coordinates are. Its three forms, 1.23, 0.00123
 * and 1.23e-05, come in random order, so this has no branch. */
static inline int lay_out_small(char first, uint64_t rest, int more, int exponent, char *out) {
  int scientific = exponent < -4, fraction = (exponent < 0) - scientific,
      at = (1 - exponent) & -fraction, rest_at = at + 2 - fraction,
      length = rest_at + more - ((more | fraction) == 0);
  unsigned tens = (unsigned)-exponent * 103 >> 10;
  memcpy(out, "0.00000", sizeof "0.00000");
  out[at] = first;
  write_eight(rest, out + rest_at);
  uint32_t suffix = GUINT32_TO_LE('e' | '-' << 8 | ('0' + tens) << 16 |
                                  ('0' + (unsigned)-exponent - 10 * tens) << 24);
  memcpy(out + length, &suffix, sizeof suffix);
  return length + 4 * scientific;
}

/* Writes the decimal at place k, and no NUL. */
static inline int write_decimal(const Batch *batch, int k, bool negative, char *out) {
  char first = (char)('0' + batch->firsts[k]);
  int exponent = batch->exponents[k];
  uint64_t rest = 0;
  memcpy(&rest, batch->rests + 8L * k, sizeof rest);
  rest = GUINT64_FROM_LE(rest);
  /* The digits after the first, up to the last that is not 0. No digit uses its byte's top bit. */
  int more = (70 - __builtin_clzll(rest << 1 | 1)) >> 3;
  *out = '-';
  out += negative;
  if (exponent <= 0) return negative + lay_out_small(first, rest, more, exponent, out);
  char digits[2 * DIGITS] = {first};
  write_eight(rest, digits + 1);
  write_eight(0, digits + 9);
  return negative + lay_out(digits, 1 + more, exponent, out);
}

int number_format_row(const double *values, int count, bool single, char separator, char *out) {
  Batch batch;
  char *at = out;
  for (; count > 0; count -= BATCH, values += BATCH) {
    int size = MIN(count, BATCH);
    if (single) {
      scale_floats(values, size, &batch);
      find_digits(size, &batch);
    }
    for (int k = 0; k < size; k++) {
      *at++ = separator;
      if (single && batch.firsts[k] != 0)
        at += write_decimal(&batch, k, values[k] < 0, at);
      else if (isfinite(values[k]))
        at += number_format(values[k], at);
    }
  }
  return (int)(at - out);
}

int number_format_single(double value, char out[NUMBER_ROOM]) {
  char row[NUMBER_ROOM + 1];
  int length = number_format_row(&value, 1, true, ' ', row) - 1;
  memcpy(out, row + 1, (size_t)length);
  out[length] = '\0';
  return length;
}
