#include "input/number_lanes.h"

#include "input/quick_line.h"

#ifdef __x86_64__
#include "base/numbers.h"
#include "input/nearest_double.h"
#include "runtime/isa.h"

#include <immintrin.h>
#include <math.h>

#define LANES __attribute__((target("avx2,fma")))

/* Three words of eight bytes hold a double's 17 digits, a mark and some leading zeros. A power is
 * an exponent of two digits, less the decimals. */
enum { MOST_WORDS = 3, MOST_POWER = 99 + 8 * MOST_WORDS };
_Static_assert((int)STREAM_MARGIN >= 8 * MOST_WORDS, "loads start before the text");

/* Each power as the sum of two doubles, to 2^-104 of itself. */
static double power_pairs[2 * MOST_POWER + 1][2];

/* Each cell without its sign, and without an exponent such as e-07. */
typedef struct {
    const char *ends[BATCH_LINES];
    int64_t lengths[BATCH_LINES], signs[BATCH_LINES], exponents[BATCH_LINES];
} mantissas;

INLINE int64_t find_digits(cell source, mantissas *parts, int i) {
    const char *end = source.text + source.length;
    int64_t negative = *source.text == '-', exponent = 0;
    int64_t length = (int64_t)source.length - negative;
    if ((end[-4] | 0x20) == 'e' && length > 4) {
        unsigned tens = (unsigned)(end[-2] - '0'), units = (unsigned)(end[-1] - '0');
        if (tens <= 9 && units <= 9 && ((end[-3] == '+') | (end[-3] == '-'))) {
            /* In ASCII the comma lies between the signs, so '+' gives +1 and '-' gives -1. */
            exponent = (int64_t)(10 * tens + units) * (',' - end[-3]);
            end -= 4;
            length -= 4;
        }
    }
    parts->ends[i] = end;
    parts->lengths[i] = length;
    parts->signs[i] = negative;
    parts->exponents[i] = exponent;
    return length;
}

LANES INLINE __m256i load_lanes(const int64_t *four) {
    return _mm256_loadu_si256((const void *)four);
}

/* Word 0 holds the last eight bytes of each cell, as digits, with zeros before the cell's start. */
LANES INLINE __m256i load_word(const char *const *ends, __m256i lengths, int word) {
    long long bytes[4];
    for (int lane = 0; lane < 4; lane++) memcpy(&bytes[lane], ends[lane] - 8 * (word + 1), 8);
    __m256i digits =
        _mm256_setr_epi64x(bytes[0], bytes[1], bytes[2], bytes[3]) ^ _mm256_set1_epi8('0');
    __m256i outside =
        _mm256_subs_epu16(_mm256_set1_epi64x(64 * (word + 1)), _mm256_slli_epi64(lengths, 3));
    return digits & _mm256_sllv_epi64(_mm256_set1_epi8(-1), outside);
}

LANES INLINE __m256d join_word(__m256i digits) {
    __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    __m256i fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    __m256i eight =
        _mm256_mul_epu32(fours, _mm256_set1_epi64x(10000)) + _mm256_srli_epi64(fours, 32);
    __m256d shift = _mm256_set1_pd(0x1p52);
    return (__m256d)(eight | (__m256i)shift) - shift;
}

typedef struct {
    __m256d eights[MOST_WORDS]; /* the digits in base 1e8, lowest first */
    __m256i decimals, valid;
} lane_digits;

/* Moves all that precedes a mark up over it. A second mark stays, and is no digit. */
LANES INLINE lane_digits read_digits(const char *const *ends, __m256i lengths, __m256i mark,
                                     int words) {
    const __m256i zero = _mm256_setzero_si256();
    __m256i word = load_word(ends, lengths, 0), marked = zero, moved_bytes = zero,
            non_digits = zero;
    lane_digits found = {.decimals = zero};
#pragma GCC unroll 3
    for (int j = 0; j < words; j++) {
        __m256i earlier = j + 1 < words ? load_word(ends, lengths, j + 1) : zero;
        __m256i marks = _mm256_cmpeq_epi8(word, mark) & _mm256_set1_epi8(1), has_mark = marks != 0;
        /* Only the top bit of each byte counts, and that is set up to the word's first mark. */
        __m256i moved = marked | (has_mark & (_mm256_slli_epi64(marks, 8) - 1));
        __m256i digits = _mm256_blendv_epi8(
            word, _mm256_slli_epi64(word, 8) | _mm256_srli_epi64(earlier, 56), moved);
        marked |= has_mark;
        moved_bytes = _mm256_sub_epi8(moved_bytes, _mm256_cmpgt_epi8(zero, moved));
        non_digits |= _mm256_subs_epu8(digits, _mm256_set1_epi8(9));
        found.eights[j] = join_word(digits);
        word = earlier;
    }
    found.decimals = marked & (8 * words - _mm256_sad_epu8(moved_bytes, zero));
    found.valid = (non_digits == 0) & (lengths > 0) & (lengths <= 8 * words) &
                  (~marked | (found.decimals > 0));
    return found;
}

/* GCC 8 and 9 lack _mm256_loadu2_m128d. */
LANES INLINE __m256d load_two_pairs(const double *low, const double *high) {
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}

/* The product of two pairs of doubles is right to 2^-100 of itself. Where both ends of a wider
 * interval round alike, so does the exact value. Other lanes get NaN. */
LANES INLINE __m256d scale_digits(lane_digits found, __m256i exponents, int words) {
    const double *pairs[4];
    for (int lane = 0; lane < 4; lane++) pairs[lane] = power_pairs[exponents[lane] + MOST_POWER];
    __m256d even = load_two_pairs(pairs[0], pairs[2]), odd = load_two_pairs(pairs[1], pairs[3]);
    __m256d power = _mm256_unpacklo_pd(even, odd), power_rest = _mm256_unpackhi_pd(even, odd);

    __m256d integer = found.eights[0], integer_rest = _mm256_setzero_pd(),
            base = _mm256_set1_pd(1e8);
    if (words > 1) {
        __m256d leading = _mm256_fmadd_pd(found.eights[2], base, found.eights[1]),
                high = leading * base;
        __m256d low = _mm256_fmsub_pd(leading, base, high) + found.eights[0];
        found.valid &= (__m256i)(leading < 0x1p53);
        integer = high + low;
        integer_rest = low - (integer - high);
    }
    __m256d product = integer * power, margin = product * 0x1p-95;
    __m256d rest = _mm256_fmadd_pd(integer, power_rest, _mm256_fmsub_pd(integer, power, product));
    rest = _mm256_fmadd_pd(integer_rest, power, rest);
    __m256d below = product + (rest - margin), above = product + (rest + margin);
    return (__m256d)((__m256i)above | ~(found.valid & (__m256i)(below == above)));
}

LANES INLINE int convert_mantissas(const text_column *column, const mantissas *parts, int count,
                                   int words, double *values, uint8_t *left) {
    const __m256i mark =
        _mm256_set1_epi8((char)((column->mark_is_used ? column->mark : '.') ^ '0'));
    const __m256i allows_mark = _mm256_set1_epi64x(-(long long)column->mark_is_used);
    const value_limits limits = column->limits;
    int n_left = 0;
    for (int i = 0; i < count; i += 4) {
        lane_digits found =
            read_digits(parts->ends + i, load_lanes(parts->lengths + i), mark, words);
        found.valid &= allows_mark | (found.decimals == 0);
        __m256d size =
            scale_digits(found, load_lanes(parts->exponents + i) - found.decimals, words);
        __m256d value =
            (__m256d)((__m256i)size | _mm256_slli_epi64(load_lanes(parts->signs + i), 63));
        _mm256_storeu_pd(values + i, value);
        int within =
            _mm256_movemask_pd((__m256d)((value >= limits.least) & (value <= limits.most)));
        for (int lane = 0; within != 15 && lane < 4; lane++)
            if (!(within >> lane & 1) && i + lane < count) left[n_left++] = (uint8_t)(i + lane);
    }
    return n_left;
}

LANES static int convert_in_lanes(const text_column *column, const cell *cells, int count,
                                  double *values, uint8_t *left) {
    mantissas parts;
    int64_t longest = 0;
    for (int i = 0; i < count; i++) {
        int64_t length = find_digits(cells[i], &parts, i);
        if (length > longest) longest = length;
    }
    for (int i = count; i % 4 != 0; i++) find_digits(cells[0], &parts, i);
    return longest <= 8    ? convert_mantissas(column, &parts, count, 1, values, left)
           : longest <= 16 ? convert_mantissas(column, &parts, count, 2, values, left)
                           : convert_mantissas(column, &parts, count, 3, values, left);
}

lane_converter *choose_lane_converter(void) {
    const fgt1d_isa *isa = fgt1d_choose_isa();
    if (!isa || strncmp(isa->name, "avx", 3) != 0) return NULL;
    for (int k = -MOST_POWER; k <= MOST_POWER; k++) {
        ten_power power = ten_powers[k - LEAST_TEN_POWER];
        /* The first 53 of its 128 bits, and the next 64. */
        uint64_t rest = power.high << 53 | power.low >> 11;
        power_pairs[k + MOST_POWER][0] = ldexp((double)(power.high >> 11), power.exponent + 75);
        power_pairs[k + MOST_POWER][1] = ldexp((double)rest, power.exponent + 11);
    }
    return convert_in_lanes;
}
#else
lane_converter *choose_lane_converter(void) { return NULL; }
#endif
