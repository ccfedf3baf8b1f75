/* Taking floating-point numbers apart, putting them together, and showing them. A `width` is the
   number of bits in the mantissa: 53 for Double, 24 for a Float held in a double. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "integer.h"

/* The weight of the last bit of the smallest number, as a power of two. */
static long lowest_power(W width) { return width == 53 ? -1074 : -149; }

double rt_double_log1p(double x) { return log1p(x); }

double rt_double_expm1(double x) { return expm1(x); }

/* |x| = mantissa * 2^power, with the mantissa's top bit at 2^52 unless x is zero. */
static uint64_t decode(double x, long *power) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    uint64_t fraction = bits & ((1ull << 52) - 1);
    long biased = (long)(bits >> 52 & 0x7FF);
    if (biased != 0) {
        *power = biased - 1075;
        return fraction | 1ull << 52;
    }
    int shift = fraction ? __builtin_clzll(fraction) - 11 : 0;
    *power = fraction ? -1074 - shift : 0;
    return fraction << shift;
}

W rt_double_mantissa(double x) {
    long power;
    uint64_t mantissa = decode(x, &power);
    return signbit(x) ? -mantissa : mantissa;
}

W rt_double_exponent(double x) {
    long power;
    decode(x, &power);
    return (W)power;
}

static double scale(double x, long power) {
    return ldexp(x, power > 9999 ? 9999 : power < -9999 ? -9999 : (int)power);
}

/* As in GHC 9.0, a mantissa of one word is rounded and a longer one is truncated. */
double rt_double_encode(W word, W limbs, W power) {
    if (rt_bytes_size(limbs) == 0) return scale((double)(intptr_t)word, (long)power);
    struct view view;
    long own, total;
    double fraction = mpz_get_d_2exp(&own, view_integer(&view, word, limbs));
    return scale(fraction, __builtin_add_overflow(own, (long)power, &total) ? 9999 : total);
}

/* The nearest number, ties to even. The denominator is positive. */
double rt_double_from_ratio(W width, W top_word, W top_limbs, W bottom_word, W bottom_limbs) {
    struct view top_view, bottom_view;
    mpz_srcptr top = view_integer(&top_view, top_word, top_limbs);
    mpz_srcptr bottom = view_integer(&bottom_view, bottom_word, bottom_limbs);
    long power = (long)mpz_sizeinbase(top, 2) - (long)mpz_sizeinbase(bottom, 2) - (long)width;
    if (power < lowest_power(width)) power = lowest_power(width);
    mpz_t quotient, remainder, divisor;
    mpz_inits(quotient, remainder, divisor, NULL);
    for (;; power++) {
        mpz_mul_2exp(remainder, top, power < 0 ? (mp_bitcnt_t)-power : 0);
        mpz_mul_2exp(divisor, bottom, power > 0 ? (mp_bitcnt_t)power : 0);
        mpz_tdiv_qr(quotient, remainder, remainder, divisor);
        if (mpz_sizeinbase(quotient, 2) <= width) break;
    }
    mpz_mul_2exp(remainder, remainder, 1);
    int half = mpz_cmpabs(remainder, divisor);
    uint64_t mantissa = mpz_get_ui(quotient);
    mantissa += half > 0 || (half == 0 && mantissa % 2 == 1);
    mpz_clears(quotient, remainder, divisor, NULL);
    return scale(mpz_sgn(top) < 0 ? -(double)mantissa : (double)mantissa, power);
}

/* The digits not yet printed are value/unit. Anything less than `above` more or `below` less
   reads back as the same number. Kept between calls to spare GMP's allocations. */
static mpz_t value, unit, above, below, scratch;

/* Gives the power of ten by which value/unit has been divided to bring it below one. */
static int start_digits(W width, double x) {
    if (!value->_mp_d) mpz_inits(value, unit, above, below, scratch, NULL);
    long power;
    uint64_t mantissa = decode(x, &power);
    long last_bit = power + 53 - (long)width;
    if (last_bit < lowest_power(width)) last_bit = lowest_power(width);
    mantissa >>= last_bit - power;
    bool closer_below = mantissa == 1ull << (width - 1) && last_bit > lowest_power(width);

    int decimal = (int)floor(log10(x)) - 1;
    mpz_ui_pow_ui(below, 10, decimal < 0 ? (unsigned long)-decimal : 0);
    mpz_ui_pow_ui(unit, 10, decimal > 0 ? (unsigned long)decimal : 0);
    if (last_bit > 0) mpz_mul_2exp(below, below, (mp_bitcnt_t)last_bit);
    mpz_mul_2exp(unit, unit, 2 + (last_bit < 0 ? (mp_bitcnt_t)-last_bit : 0));
    mpz_mul_ui(value, below, 4 * mantissa);
    mpz_mul_2exp(above, below, 1);
    if (!closer_below) mpz_set(below, above);
    for (mpz_add(scratch, value, above); mpz_cmp(scratch, unit) > 0; decimal++)
        mpz_mul_ui(unit, unit, 10);
    return decimal;
}

/* The fewest digits that identify a positive x (Steele and White's free format). */
static int shortest_digits(W width, double x, char *digits, int *decimal) {
    *decimal = start_digits(width, x);
    for (int count = 0;;) {
        mpz_mul_ui(value, value, 10);
        mpz_mul_ui(above, above, 10);
        mpz_mul_ui(below, below, 10);
        mpz_tdiv_qr(scratch, value, value, unit);
        digits[count++] = (char)('0' + mpz_get_ui(scratch));
        mpz_add(scratch, value, above);
        bool down = mpz_cmp(value, below) < 0, up = mpz_cmp(scratch, unit) > 0;
        if (down && up) {
            mpz_mul_2exp(scratch, value, 1);
            up = mpz_cmp(scratch, unit) >= 0;
        }
        if (up) digits[count - 1]++;
        if (down || up) return count;
    }
}

static char *show_positive(W width, double x, char *out) {
    char digits[24];
    int decimal, count = shortest_digits(width, x, digits, &decimal);
    bool plain = decimal >= 0 && decimal <= 7;
    int whole = plain ? decimal : 1;
    if (whole == 0) *out++ = '0';
    for (int i = 0; i < count || i <= whole; i++) {
        if (i == whole) *out++ = '.';
        *out++ = i < count ? digits[i] : '0';
    }
    return plain ? out : out + sprintf(out, "e%d", decimal - 1);
}

/* The text of Haskell's `show`. */
W rt_double_show(W width, double x) {
    char text[48], *end = text;
    if (signbit(x) && !isnan(x)) *end++ = '-';
    if (isfinite(x) && x != 0) end = show_positive(width, fabs(x), end);
    else end += sprintf(end, "%s", isnan(x) ? "NaN" : x == 0 ? "0.0" : "Infinity");
    return rt_bytes_from(text, (size_t)(end - text));
}
