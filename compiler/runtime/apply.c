/* Applying a function whose arity is not the number of arguments, or that is still a thunk.
 *
 * A function's code takes the closure and five arguments in registers, and the others in
 * `rt_arguments`. A partial application is a closure like any other: it holds a function and some
 * arguments, and its code passes them on. */
#include "internal.h"

enum { IN_REGISTERS = 5, MOST_VALUES = 1 << 16 };

W rt_arguments[MOST_VALUES], rt_results[MOST_VALUES], rt_argument_count;

#define CODE_OF(n, f) ((Entry##n *)(W)LOW_HALF(UNTAG(f)))

/* An arity too large for the tag is the closure's last word. */
INLINE size_t arity_of(W f) {
  return LIKELY(TAG(f) < LAST_TAG) ? TAG(f) : UNTAG(f)[WORDS(SHAPE_OF(*UNTAG(f))) - 1];
}

/* Arguments wait above the top of the stack, last first, so that those left over from a call
 * already form a frame. */
INLINE void spill(size_t count, W a, W b, W c, W d, W e) {
  W *first = sp + count - 1;
  first[0] = a;
  if (count > 1) first[-1] = b;
  if (count > 2) first[-2] = c;
  if (count > 3) first[-3] = d;
  if (count > 4) first[-4] = e;
  for (size_t i = IN_REGISTERS; i < count; i++) *(first - i) = rt_arguments[i - IN_REGISTERS];
}

/* Calls `f` on the first `arity` of `count` spilt arguments, keeping the others in a frame.
 * Reading five regardless is harmless, as a few spare words lie below the lowest frame. */
INLINE W call_spilt(W f, size_t arity, size_t count) {
  const W *first = sp + count - 1;
  W a = first[0], b = first[-1], c = first[-2], d = first[-3], e = first[-4];
  for (size_t i = IN_REGISTERS; UNLIKELY(i < arity); i++)
    rt_arguments[i - IN_REGISTERS] = *(first - i);
  if (count > arity) PUSH(count - arity, DENSE(count - arity));
  return CODE_OF(5, f)(f, a, b, c, d, e);
}

static W resume_any(W partial, W a, W b, W c, W d, W e) {
  const W *object = UNTAG(partial);
  size_t given = arity_of(partial), held = POINTERS(SHAPE_OF(object[0])) - 1;
  spill(given, a, b, c, d, e);
  for (size_t i = 0; i < held; i++) sp[given + held - 1 - i] = object[2 + i];
  return call_spilt(object[1], given + held, given + held);
}

/* When all the arguments fit in registers, only the number held matters. */
#define RESUME(name, ...)                              \
  static W name(W partial, W a, W b, W c, W d, W e) {  \
    const W *held = UNTAG(partial) + 2, f = held[-1];  \
    (void)b, (void)c, (void)d, (void)e;                \
    return CODE_OF(5, f)(f, __VA_ARGS__);              \
  }
RESUME(resume1, held[0], a, b, c, d)
RESUME(resume2, held[0], held[1], a, b, c)
RESUME(resume3, held[0], held[1], held[2], a, b)
RESUME(resume4, held[0], held[1], held[2], held[3], a)

INLINE W make_partial(W f, size_t arity, size_t count) {
  static Entry5 *const resume[] = {NULL, resume1, resume2, resume3, resume4};
  size_t missing = arity - count, words = 2 + count + (missing >= LAST_TAG);
  W *object = hp;
  hp += words;
  object[words - 1] = missing;
  object[0] = CODE(arity <= IN_REGISTERS ? resume[count] : resume_any, words, 1 + count);
  object[1] = f;
  for (size_t i = 0; i < count; i++) object[2 + i] = sp[count - 1 - i];
  W partial = (W)object + smaller(missing, LAST_TAG);
  return FULL ? rt_collect_result(partial) : partial;
}

static NOINLINE W apply_spilt(W f, size_t count) {
  W h;
  if (LAZY(f) && SUSPENDED(f)) {
    PUSH(count, DENSE(count));
    f = ENTER(f);
    POP(count);
  }
  for (;;) {
    size_t arity = arity_of(f);
    if (count < arity) return make_partial(f, arity, count);
    if (count == arity) return call_spilt(f, count, count);
    f = call_spilt(f, arity, count);
    count -= arity;
    POP(count);
  }
}

/* The commonest case is an indirection to a function of the right arity. */
#define APPLY_SLOWLY(n, arguments, ...)                                                       \
  W h = *UNTAG(f);                                                                            \
  if (!IS_HEADER(h) && TAG(h) == n) return CODE_OF(n, h) arguments;                           \
  spill(n, __VA_ARGS__);                                                                      \
  return apply_spilt(f, n)

W rt_apply1(W f, W a) { APPLY_SLOWLY(1, (h, a), a, 0, 0, 0, 0); }
W rt_apply2(W f, W a, W b) { APPLY_SLOWLY(2, (h, a, b), a, b, 0, 0, 0); }
W rt_apply3(W f, W a, W b, W c) { APPLY_SLOWLY(3, (h, a, b, c), a, b, c, 0, 0); }
W rt_apply4(W f, W a, W b, W c, W d) { APPLY_SLOWLY(4, (h, a, b, c, d), a, b, c, d, 0); }
W rt_apply5(W f, W a, W b, W c, W d, W e) { APPLY_SLOWLY(5, (h, a, b, c, d, e), a, b, c, d, e); }

W rt_apply_many(W f, W a, W b, W c, W d, W e) {
  if (TAG(f) && arity_of(f) == rt_argument_count) return CODE_OF(5, f)(f, a, b, c, d, e);
  spill(rt_argument_count, a, b, c, d, e);
  return apply_spilt(f, rt_argument_count);
}
