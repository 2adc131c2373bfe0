#include "number-format.h"

#include <glib.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 17 };

/* Lays out `count` digits whose first stands for 10^exponent, as %g would. Zeros fill them up to
 * DIGITS, and as many bytes again can be read, so that all copies have one length. */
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

/* Writes eight digits. They are split in halves, quarters and eighths within one word. */
static void write_eight(uint64_t number, char *out) {
  uint64_t fours = number / 10000 | number % 10000 << 32,
           hundreds = fours * 10486 >> 20 & 0x0000007f0000007fU,
           twos = hundreds | (fours - 100 * hundreds) << 16,
           tens = twos * 103 >> 10 & 0x000f000f000f000fU,
           word = GUINT64_TO_LE(tens | (twos - 10 * tens) << 8 | 0x3030303030303030U);
  memcpy(out, &word, sizeof word);
}

__extension__ typedef unsigned __int128 Wide;

static Wide power_of_five(int exponent) {
  static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125},
                        high[] = {1, 390625, 152587890625, 59604644775390625};
  return (Wide)low[exponent % 8] * high[exponent / 8];
}

/* printf takes ten times as long, which would be most of a run. In the usual range the value times
 * a power of ten is exact in 128 bits, and 17 digits of that always read back. */
int number_format(double value, char out[NUMBER_ROOM]) {
  const uint64_t too_many_digits = 100000000000000000U;
  double size = fabs(value);
  if (value == 0 || value == 1) return (int)(stpcpy(out, value == 0 ? "0" : "1") - out);
  if (!(size > 1e-14 && size < 1e15)) return (int)strlen(g_ascii_dtostr(out, NUMBER_ROOM, value));

  uint64_t bits = 0;
  memcpy(&bits, &size, sizeof bits);
  int binary = (int)(bits >> 52) - 1023,
      exponent = (binary * 78913 + (400 << 18)) / (1 << 18) - 400; /* log10 2 */
  uint64_t mantissa = (bits & ((UINT64_C(1) << 52) - 1)) | UINT64_C(1) << 52;
  Wide unit = power_of_five(DIGITS - 1 - exponent); /* the last place of the double, scaled */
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
  if (error * (mantissa == UINT64_C(1) << 52 ? 4 : 2) < unit)
    whole = shorter; /* 0.1, not 0.10000000000000001 */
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
