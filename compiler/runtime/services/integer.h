/* An Integer reaches C as a word and a ByteArray# of limbs. With no limbs the word is the value;
   otherwise it is the sign, and the top limb is not zero. */
#ifndef THUNKC_INTEGER_H
#define THUNKC_INTEGER_H

#include <gmp.h>

#include "services.h"

_Static_assert(sizeof(mp_limb_t) == sizeof(W), "a limb must be one word");

/* A read-only number over the limbs where they lie in the heap: dead after any allocation. */
struct view {
    mpz_t number;
    mp_limb_t small;
};

static inline mpz_srcptr view_integer(struct view *view, W word, W limbs) {
    bool negative = (intptr_t)word < 0;
    int size = (int)(rt_bytes_size(limbs) / sizeof(mp_limb_t));
    view->number->_mp_alloc = 0;
    view->number->_mp_d = rt_bytes_data(limbs);
    if (size == 0) {
        view->small = negative ? -word : word;
        view->number->_mp_d = &view->small;
        size = word != 0;
    }
    view->number->_mp_size = negative ? -size : size;
    return view->number;
}

#endif
