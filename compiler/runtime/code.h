/* The vocabulary of generated code. */
#ifndef CODE_H
#define CODE_H

#include "object.h"
#include "primitives.h"

/* Allocation may run past the limit, by no more than straight-line code can allocate. */
extern W *rt_limit;

/* Every young object is at or above this address; old and static thunks are below. */
extern W rt_young;

/* Word arguments after the sixth, and results after the first. */
extern W rt_arguments[], rt_results[];

#define AT(p, offset) (*(W *)((p) + (offset)))
#define DOUBLE_AT(p, offset) (*(double *)((p) + (offset)))
#define FLOAT_AT(p, offset) (*(float *)((p) + (offset)))
#define NEW(offset) ((W)hp + (offset))

/* Where the pointer's tag says which constructor it is, half a header is enough. */
#define SHORT_CON(at, words, pointers) (((unsigned *)hp)[2 * (at) + 1] = SHAPE(words, pointers))

#define PUSH(size, mark) (sp[size] = (mark), sp += (size) + 1)
#define POP(size) (sp -= (size) + 1)

#define FULL UNLIKELY(hp > rt_limit)
void rt_collect(W mark);
W rt_collect_result(W result);

/* `if (LAZY(p) && SUSPENDED(p)) p = ENTER(p)` evaluates p; the word `h` carries the header. */
#define LAZY(p) (!TAG(p))
#define SUSPENDED(p) (h = *(W *)(p), IS_HEADER(h) || ((p) = h, 0))
#define ENTER(p) ((W(*)(W))ENTRY(h))(p)

W rt_remember(W thunk, W value);
#define UPDATE(thunk, value) \
  (*(W *)(thunk) = (value), UNLIKELY((thunk) < rt_young) ? rt_remember(thunk, value) : (value))

/* The same, followed by a heap check. */
W rt_finish_update(W thunk, W value);
#define FINISH(thunk, value) \
  (*(W *)(thunk) = (value), \
   UNLIKELY((thunk) < rt_young) || FULL ? rt_finish_update(thunk, value) : (value))

/* The code to call with a function and n arguments. Beyond five, set `rt_argument_count`. */
typedef W Entry1(W, W), Entry2(W, W, W), Entry3(W, W, W, W), Entry4(W, W, W, W, W),
    Entry5(W, W, W, W, W, W);
Entry1 rt_apply1;
Entry2 rt_apply2;
Entry3 rt_apply3;
Entry4 rt_apply4;
Entry5 rt_apply5, rt_apply_many;
extern W rt_argument_count;
#define APPLY(n, f) (LIKELY(!TAG((f) - n)) ? (Entry##n *)(W)LOW_HALF((f) - n) : rt_apply##n)

/* Allocation by function, in a program built with --profile-allocation. */
typedef struct {
  const char *function;
  W *bytes;
} Account;
W rt_allocated(void);

/* The program defines these. The accounts end with a null name; `rt_reach` is in statics.c. */
W rt_main(void);
extern const Account rt_accounts[];
extern const W rt_reach[], rt_reach_size;

#endif
