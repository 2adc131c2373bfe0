#include "number-format.h"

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

/* Writes a number below 10^8 as eight digits. It is split within one 64-bit word: into two groups
 * of four digits, then four of two, then eight of one. The byte 0x30 is '0'.
 * At these sizes, x * 10486 >> 20 equals x / 100, and x * 103 >> 10 equals x / 10. */
static void write_eight(uint64_t number, char *out) {
  uint64_t fours = number / 10000 | number % 10000 << 32,
           hundreds = fours * 10486 >> 20 & 0x0000007f0000007fU,
           twos = hundreds | (fours - 100 * hundreds) << 16,
           tens = twos * 103 >> 10 & 0x000f000f000f000fU,
           word = GUINT64_TO_LE(tens | (twos - 10 * tens) << 8 | 0x3030303030303030U);
  memcpy(out, &word, sizeof word);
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
  /* The decimal exponent is floor(binary * log10(2)), or one more. 78913 / 2^18 is log10(2), and
   * the offset of 400 keeps the dividend positive, so that the division rounds down. */
  int binary = (int)(bits >> 52) - 1023,
      exponent = (binary * 78913 + (400 << 18)) / (1 << 18) - 400;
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
  write_eight(whole / 100000000 % 100000000, digits + 1);
  write_eight(whole % 100000000, digits + 9);
  int count = DIGITS;
  while (digits[count - 1] == '0') count--;
  out[0] = '-';
  return (value < 0) + lay_out(digits, count, exponent, out + (value < 0));
}
