#include "number-scan.h"

#ifdef __x86_64__
#include <emmintrin.h>
#endif

/* Parses up to 8 digits at once, as the bytes of one word. Returns their count; 0 if there are none
 * or the number has a leading zero. */
static inline int scan_digits(const char *at, uint32_t *number) {
  uint64_t word = 0;
  memcpy(&word, at, sizeof word);
  /* The XOR turns a digit into its value. Adding 0x76 sets the top bit of a byte that is 10 or
   * more. */
  word = GUINT64_FROM_LE(word) ^ 0x3030303030303030U;
  uint64_t others = ((word + 0x7676767676767676U) | word) & 0x8080808080808080U;
  int count = others ? __builtin_ctzll(others) / 8 : 8;
  if (count == 0 || (count > 1 && (word & 0xff) == 0)) return 0;
  /* Shifts out what follows the digits, then merges neighbours into groups of 2, 4 and 8 digits. */
  word <<= 64 - 8 * count;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ffU;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffffU;
  *number = (uint32_t)(word * 10000 + (word >> 32));
  return count;
}

static inline gboolean separates(char letter, char separator) {
  return letter == separator || (separator == ' ' && letter == '\t');
}

/* Whether no digit but 0 comes before the number's end or its exponent. */
static inline gboolean may_be_zero(const char *at) {
  while (*at == '0' || *at == '.' || *at == '-' || *at == '+') at++;
  return !g_ascii_isdigit(*at);
}

/* The newline that ends the rest of a row, or NULL if that rest needs the general parser. */
static inline const char *skip_rest(const char *at, PlainRows plain) {
  char separator = plain.separator;
  int extra = plain.extra;
  if (*at == '\r' && at[1] == '\n') return at + 1;
  if (!separates(*at, separator) || (plain.stop_at_zero && may_be_zero(at + 1))) return NULL;
  /* 0xc2 may start a no-break space, which the general parser takes for a blank. */
  for (; *at != '\n'; at++) {
    if (*at == '-' && plain.stop_at_zero && (at[-1] == 'e' || at[-1] == 'E'))
      return NULL; /* the weight may be so small that it is read as 0 */
    extra -= separates(*at, separator);
    if (extra < 0 || *at == '"' || *at == '\xc2' || (*at == '\r' && at[1] != '\n')) return NULL;
  }
  return at;
}

/* Where the scan stands. Local copies keep it in registers. */
typedef struct {
  const char *at;
  int32_t *out;
} Cursor;

/* Records an edge, and moves past its row. */
static inline void take(Cursor *cursor, uint32_t from, uint32_t to, const char *newline) {
  *cursor->out++ = (int32_t)from;
  *cursor->out++ = (int32_t)to;
  cursor->at = newline + 1;
}

static inline gboolean scan_row(Cursor *cursor, PlainRows plain) {
  const char *at = cursor->at;
  uint32_t from = 0, to = 0;
  int first = scan_digits(at, &from);
  if (first == 0 || !separates(at[first], plain.separator)) return FALSE;
  int second = scan_digits(at + first + 1, &to);
  const char *newline = at + first + 1 + second;
  if (second == 0 || (*newline != '\n' && !(newline = skip_rest(newline, plain)))) return FALSE;
  take(cursor, from, to, newline);
  return TRUE;
}

#ifdef __x86_64__
enum { WINDOW = 64 };

/* A bit for each matching byte, placed where the 16 bytes numbered `part` lie in the window. */
static inline uint64_t bits_of(__m128i matches, int part) {
  return (uint64_t)(uint16_t)_mm_movemask_epi8(matches) << 16 * part;
}

/* Converts two numbers of 1 to 8 digits, by the same merging of neighbours as in scan_digits. The
 * first is the low half of the result, and the second the high half. */
static inline uint64_t convert_pair(const char *first, unsigned first_length, const char *second,
                                    unsigned second_length) {
  uint64_t a = 0, b = 0;
  memcpy(&a, first, sizeof a);
  memcpy(&b, second, sizeof b);
  __m128i digits = _mm_and_si128(_mm_set_epi64x((int64_t)(b << (64 - 8 * second_length)),
                                                (int64_t)(a << (64 - 8 * first_length))),
                                 _mm_set1_epi8(0x0f));
  __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
  __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
  return (uint64_t)_mm_cvtsi128_si64(
      _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000)));
}

/* Takes rows of just two numbers, 64 bytes at a time. In scan_row the start of a row is not known
 * until the row before is parsed. Here all starts come from one bit mask, so the processor can work
 * on several rows at once. */
static inline void scan_windows(Cursor *cursor, const char *end, char separator) {
  while (end - cursor->at >= WINDOW) {
    const char *window = cursor->at;
    uint64_t breaks = 0, zeros = 0; /* a bit for each byte that is no digit, and for each '0' */
    for (int part = 0; part < WINDOW / 16; part++) {
      __m128i bytes = _mm_loadu_si128((const __m128i *)window + part);
      breaks |= bits_of(_mm_or_si128(_mm_cmplt_epi8(bytes, _mm_set1_epi8('0')),
                                     _mm_cmpgt_epi8(bytes, _mm_set1_epi8('9'))),
                        part);
      zeros |= bits_of(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('0')), part);
    }
    /* A leading zero is a '0' that starts a number and has a digit after it. */
    if (zeros & (breaks << 1 | 1) & ~(breaks >> 1) & ~0ULL >> 1) return;
    /* Each row uses the two lowest breaks: its separator and its newline. */
    for (unsigned start = 0; breaks & (breaks - 1);) {
      unsigned middle = (unsigned)__builtin_ctzll(breaks);
      breaks &= breaks - 1;
      unsigned last = (unsigned)__builtin_ctzll(breaks);
      breaks &= breaks - 1;
      /* Both numbers must have 1 to 8 digits. A length of 0 wraps round, and fails too. */
      if (((middle - start - 1) | (last - middle - 2)) >= 8 ||
          !separates(window[middle], separator) || window[last] != '\n')
        return;
      uint64_t pair =
          convert_pair(window + start, middle - start, window + middle + 1, last - middle - 1);
      take(cursor, (uint32_t)pair, (uint32_t)(pair >> 32), window + last);
      start = last + 1;
    }
    if (cursor->at == window) return;
  }
}
#endif

int64_t number_scan(PlainRows plain, const char **at, const char *end, int32_t *ends) {
  /* Rows that scan_row takes between tries of scan_windows. The tries are wasted on a file whose
   * rows do not suit it, so they are kept rare. */
  enum { BETWEEN_TRIES = 64 };
  Cursor cursor = {*at, ends};
  for (unsigned row = 0; cursor.at < end && scan_row(&cursor, plain); row++) {
#ifdef __x86_64__
    if (row % BETWEEN_TRIES == 0) scan_windows(&cursor, end, plain.separator);
#endif
  }
  *at = cursor.at;
  return (cursor.out - ends) / 2;
}
