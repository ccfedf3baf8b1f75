/* Integer arithmetic beyond a word. GMP reads the operands in place and writes to two registers,
   from which the result is copied to the heap once its size is known. */
#include "integer.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* In the order of Base.BigOperation. */
enum operation {
    ADD, SUBTRACT, MULTIPLY, QUOT, REM, DIV, MOD, QUOT_REM,
    DIV_MOD, GCD, AND, OR, XOR, SHIFT_LEFT, SHIFT_RIGHT, POP_COUNT
};

/* GMP aborts the process at about four times this size. */
#define MAX_LIMBS ((size_t)INT_MAX / 4)

static mpz_t registers[2];

static mpz_ptr first_register(void) {
    if (!registers[0]->_mp_d) mpz_inits(registers[0], registers[1], NULL);
    return registers[0];
}

static void check_size(size_t limbs) {
    if (limbs > MAX_LIMBS) rt_fatal("Integer too large");
}

/* Halving and testing parity are common, and need no division. False for other operations. */
static bool divide_by_shift(enum operation operation, mpz_ptr result, mpz_srcptr a, unsigned bits) {
    switch (operation) {
    case QUOT_REM: mpz_tdiv_r_2exp(registers[1], a, bits); /* fall through */
    case QUOT: mpz_tdiv_q_2exp(result, a, bits); return true;
    case DIV_MOD: mpz_fdiv_r_2exp(registers[1], a, bits); /* fall through */
    case DIV: mpz_fdiv_q_2exp(result, a, bits); return true;
    case REM: mpz_tdiv_r_2exp(result, a, bits); return true;
    case MOD: mpz_fdiv_r_2exp(result, a, bits); return true;
    default: return false;
    }
}

void rt_integer_operate(W operation, W a_word, W a_limbs, W b_word, W b_limbs) {
    struct view a_view, b_view;
    mpz_srcptr a = view_integer(&a_view, a_word, a_limbs);
    mpz_srcptr b = view_integer(&b_view, b_word, b_limbs);
    mpz_ptr result = first_register();
    bool power_of_two = rt_bytes_size(b_limbs) == 0 && (intptr_t)b_word > 0 &&
                        (b_word & (b_word - 1)) == 0;
    if (power_of_two && divide_by_shift(operation, result, a, (unsigned)__builtin_ctzl(b_word)))
        return;
    switch ((enum operation)operation) {
    case ADD: mpz_add(result, a, b); break;
    case SUBTRACT: mpz_sub(result, a, b); break;
    case MULTIPLY:
        check_size(mpz_size(a) + mpz_size(b));
        mpz_mul(result, a, b);
        break;
    case QUOT: mpz_tdiv_q(result, a, b); break;
    case REM: mpz_tdiv_r(result, a, b); break;
    case DIV: mpz_fdiv_q(result, a, b); break;
    case MOD: mpz_fdiv_r(result, a, b); break;
    case QUOT_REM: mpz_tdiv_qr(result, registers[1], a, b); break;
    case DIV_MOD: mpz_fdiv_qr(result, registers[1], a, b); break;
    case GCD: mpz_gcd(result, a, b); break;
    case AND: mpz_and(result, a, b); break;
    case OR: mpz_ior(result, a, b); break;
    case XOR: mpz_xor(result, a, b); break;
    case SHIFT_LEFT:
        if (mpz_sgn(a) != 0) check_size(mpz_size(a) + b_word / GMP_NUMB_BITS);
        mpz_mul_2exp(result, a, b_word);
        break;
    case SHIFT_RIGHT: mpz_fdiv_q_2exp(result, a, b_word); break;
    case POP_COUNT: mpz_set_ui(result, mpz_popcount(a)); break;
    }
}

void rt_integer_parse(W digits) { mpz_set_str(first_register(), (const char *)digits, 10); }

/* 0 if the register fits a word, otherwise its sign. */
W rt_integer_kind(W which) {
    mpz_srcptr n = registers[which];
    mp_limb_t largest = (mp_limb_t)INTPTR_MAX + (mpz_sgn(n) < 0);
    return mpz_size(n) <= 1 && mpz_getlimbn(n, 0) <= largest ? 0 : (W)mpz_sgn(n);
}

W rt_integer_small(W which) {
    mp_limb_t magnitude = mpz_getlimbn(registers[which], 0);
    return mpz_sgn(registers[which]) < 0 ? -magnitude : magnitude;
}

W rt_integer_limbs(W which) {
    return rt_bytes_from(registers[which]->_mp_d, mpz_size(registers[which]) * sizeof(mp_limb_t));
}

W rt_integer_zero_limbs(W count) { return rt_new_bytes(count * sizeof(mp_limb_t)); }

W rt_integer_one_limb(W limb) {
    W limbs = rt_new_raw_bytes(sizeof limb);
    *(W *)rt_bytes_data(limbs) = limb;
    return limbs;
}

W rt_integer_compare(W a, W b) {
    size_t a_size = rt_bytes_size(a), b_size = rt_bytes_size(b);
    if (a_size != b_size) return a_size < b_size ? (W)-1 : 1;
    return (W)mpn_cmp(rt_bytes_data(a), rt_bytes_data(b), (mp_size_t)(a_size / sizeof(mp_limb_t)));
}

/* The decimal digits of a magnitude. */
W rt_integer_show(W limbs) {
    struct view view;
    char *digits = mpz_get_str(NULL, 10, view_integer(&view, 1, limbs));
    W text = rt_bytes_from(digits, strlen(digits));
    free(digits);
    return text;
}
