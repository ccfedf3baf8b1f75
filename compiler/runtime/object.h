/* The layout of pointers, heap objects and frames. */
#ifndef OBJECT_H
#define OBJECT_H

#include "thunkc.h"

typedef __INTPTR_TYPE__ I;

#define LIKELY(test) __builtin_expect(!!(test), 1)
#define UNLIKELY(test) __builtin_expect(!!(test), 0)

/* Tag 0 is a thunk or an indirection. A constructor has its index plus one and a function its
 * arity, both capped at LAST_TAG. A constructor without fields is no object at all: it is the
 * number `index << 3 | tag`, below IMMEDIATE_LIMIT. */
#define TAG(p) ((p) & 7)
#define UNTAG(p) ((W *)((p) & ~(W)7))
#define LAST_TAG 7
#define IMMEDIATE_LIMIT ((W)1 << 20)
#define FILLER ((W)1)

/* An object is a header, its pointers, then its other words. A header is negative: the high half
 * describes the layout, and the low half is the address of the code or a constructor's index.
 * An evaluated thunk or a moved object has, in place of a header, the pointer that replaces it. */
#define IS_HEADER(word) ((I)(word) < 0)
#define SHAPE(words, pointers) (0x80000000u | (words) << 13 | (pointers))
#define SHAPE_OF(header) ((unsigned)((header) >> 32))
#define WORDS(shape) ((shape) >> 13 & 0x1fff)
#define POINTERS(shape) ((shape) & 0x1fff)

/* A selector thunk keeps, in place of its size, the position of the word that it selects. */
#define KIND_MASK (7u << 26)
#define KIND_SELECTOR (1u << 26)
#define KIND_ARRAY (2u << 26)
#define KIND_BYTES (3u << 26)
#define KIND_REFERENCE (4u << 26)
#define HAS_CODE (1u << 29)

#define HEADER(shape, low) (((W)(shape) << 32) + (W)(low))
#define CON(words, pointers, index) HEADER(SHAPE(words, pointers), index)
#define CODE(code, words, pointers) HEADER(SHAPE(words, pointers) | HAS_CODE, code)
#define SELECTOR(code, position) HEADER(SHAPE(position, 1) | HAS_CODE | KIND_SELECTOR, code)
#define BLACK_HOLE(words) CODE(rt_enter_black_hole, words, 0)
#define SPENT CODE(rt_enter_spent, 2, 0)
#define ENTRY(header) ((W)(unsigned)(header))
#define LOW_HALF(object) (*(unsigned *)(object))

W rt_enter_black_hole(W thunk);
W rt_enter_spent(W thunk);

/* Whether a thunk that starts with this word has yet to be entered. */
W rt_is_suspended(W header);

/* After its elements an array has a byte for each card, which is set while the card needs no
 * further write barrier: the array is young, or the card is remembered. */
#define CARD_SHIFT 5
#define CARDS(array) ((unsigned char *)(ARRAY_DATA(W, array) + ARRAY_LENGTH(array)))

/* A frame is its slots, then a mark:
 *   bit 0       a collection has seen the frame since it last ran
 *   bits 1-2    how many of the first slots hold thunks that wait for an update
 *   bits 3-19   the key under which `rt_reach` lists the CAFs that the frame may yet use
 *   bit 20      the frame is wide
 *   the rest    a bit for each slot that holds a root, then a one. For a wide frame, either its
 *               size, when every slot is a root, or the address of a 32-bit size and a bitmap. */
#define MARK_SEEN 1
#define MARK_PENDING(mark) ((mark) >> 1 & 3)
#define MARK_KEY(mark) ((mark) >> 3 & 0x1ffff)
#define MARK_WIDE ((W)1 << 20)
#define MARK_LAYOUT(mark) ((mark) >> 21)
#define MARK(layout, pending, key) ((W)(layout) << 21 | (key) << 3 | (pending) << 1)
#define WIDE(layout, pending, key) (MARK(layout, pending, key) | MARK_WIDE)

#endif
