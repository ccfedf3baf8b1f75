/* The write barriers' slow paths. */
#include "internal.h"

List rt_remembered, rt_remembered_cards;

W rt_remember(W thunk, W value) {
  if (is_static(thunk)) statics_register((W *)thunk);
  list_add(&rt_remembered, thunk);
  return value;
}

W rt_finish_update(W thunk, W value) {
  if (thunk < rt_young) rt_remember(thunk, value);
  return FULL ? rt_collect_result(value) : value;
}

void rt_remember_reference(W reference) {
  LOW_HALF(UNTAG(reference)) = 1;
  list_add(&rt_remembered, (W)UNTAG(reference));
}

void rt_remember_card(W array, W card) {
  CARDS(array)[card] = 1;
  list_add(&rt_remembered_cards, array);
  list_add(&rt_remembered_cards, card);
}

/* Before a major collection, which finds every old-to-young pointer afresh. It also resets the
 * flag of each reference that it moves. */
void remembered_forget(void) {
  for (size_t i = 0; i < rt_remembered_cards.count; i += 2)
    CARDS(rt_remembered_cards.items[i])[rt_remembered_cards.items[i + 1]] = 0;
  rt_remembered.count = rt_remembered_cards.count = 0;
}
