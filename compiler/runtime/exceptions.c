/* Throwing and catching, and the thunks that throw. */
#include "internal.h"

typedef struct Catcher {
  void *registers[5];
  struct Catcher *outer;
  W *frames;
} Catcher;

W rt_loop_exception;
static Catcher *innermost;
static W thrown;

W rt_enter_black_hole(W thunk) {
  (void)thunk;
  if (!rt_loop_exception) rt_fatal("<<loop>>");
  rt_raise(rt_loop_exception);
}

W rt_enter_spent(W thunk) {
  (void)thunk;
  rt_fatal("an unshared thunk was entered twice");
}

static W throw_again(W thunk) { rt_raise(((W *)thunk)[1]); }

W rt_is_suspended(W header) {
  W code = ENTRY(header);
  return IS_HEADER(header) && code != (W)rt_enter_black_hole && code != (W)rt_enter_spent &&
         code != (W)throw_again;
}

/* The thunks whose evaluation is abandoned throw the same exception when next forced. */
static void unwind(W *frames, W exception) {
  while (sp > frames) {
    W mark = sp[-1];
    POP(frame_size(mark));
    for (size_t i = 0; i < MARK_PENDING(mark); i++) {
      W *thunk = (W *)sp[i];
      thunk[0] = CODE(throw_again, 2, 1), thunk[1] = exception;
      if ((W)thunk < rt_young) rt_remember((W)thunk, exception);
    }
  }
}

void rt_raise(W exception) {
  if (!innermost) rt_fatal("uncaught exception");
  unwind(innermost->frames, exception);
  thrown = exception;
  __builtin_longjmp(innermost->registers, 1);
}

/* The action's result, or zero if it threw. Apart from `rt_catch`, because a function that sets
 * a jump cannot make tail calls. */
static NOINLINE W attempt(W action) {
  Catcher catcher;
  catcher.outer = innermost, catcher.frames = sp;
  innermost = &catcher;
  W result = 0;
  if (!__builtin_setjmp(catcher.registers)) result = APPLY(1, action)(action, FILLER);
  else result = 0;
  innermost = catcher.outer;
  return result;
}

W rt_catch(W action, W handler) {
  sp[0] = handler;
  PUSH(1, MARK(3, 0, 0));
  W result = attempt(action);
  POP(1);
  if (LIKELY(result)) return result;
  handler = sp[0];
  return APPLY(2, handler)(handler, thrown, FILLER);
}
