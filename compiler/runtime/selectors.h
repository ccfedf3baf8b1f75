/* Selecting a field during a collection, so that a thunk such as `snd pair` does not keep the
 * whole pair alive once the pair is evaluated (Wadler, 1987). Part of copy.c. */
#ifndef SELECTORS_H
#define SELECTORS_H

#include "internal.h"

/* How many selectors deep a selector's operand may be. */
#define SELECTOR_DEPTH 32

INLINE bool is_condemned(W p, bool major);

/* Follows indirections, and points all the condemned ones straight at the end. */
static W resolve(W start) {
  W end = start;
  while (!TAG(end) && !IS_HEADER(*(W *)end)) end = *(W *)end;
  while (start != end && is_condemned(start, true)) {
    W next = *(W *)start;
    *(W *)start = end;
    start = next;
  }
  return end;
}

static W select_fields(W p, int depth);

/* Makes a condemned selector thunk an indirection to its field, if that is to be had. */
static bool select_field(W *selector, int depth) {
  W header = selector[0];
  /* While its operand is examined the selector looks opaque, which ends any cycle through it. */
  selector[0] = BLACK_HOLE(2);
  W record = select_fields(selector[1], depth + 1);
  W field = TAG(record) ? resolve(UNTAG(record)[WORDS(SHAPE_OF(header))]) : (W)selector;
  selector[0] = field == (W)selector ? header : field;
  return field != (W)selector;
}

/* What `p` stands for after as many selections as can be made. */
static W select_fields(W p, int depth) {
  for (W at = resolve(p);; at = resolve(at)) {
    bool is_selector =
        !TAG(at) && is_condemned(at, true) && (SHAPE_OF(*(W *)at) & KIND_MASK) == KIND_SELECTOR;
    if (!is_selector || depth > SELECTOR_DEPTH || !select_field((W *)at, depth)) return resolve(p);
  }
}

#endif
