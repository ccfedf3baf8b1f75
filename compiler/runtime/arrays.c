/* Making arrays and references. */
#include "internal.h"

/* Beyond any memory, and small enough that sizes computed from it do not wrap. */
#define LENGTH_LIMIT ((W)1 << 48)

INLINE W allocate(unsigned kind, W length, W *root) {
  if (length > LENGTH_LIMIT) rt_heap_exhausted();
  size_t words = kind == KIND_ARRAY ? array_words(length) : bytes_words(length);
  bool is_easy = words < LARGE_WORDS && hp + words <= rt_limit;
  W *object = LIKELY(is_easy) ? (hp += words) - words : heap_allocate(words, root);
  object[0] = HEADER(SHAPE(0, 0) | kind, 0);
  object[1] = length;
  return (W)object + 1;
}

static W with_cards(W array, bool may_hold_young) {
  size_t cards = card_count(ARRAY_LENGTH(array));
  if (is_young(array)) memset(CARDS(array), 1, cards);
  else if (may_hold_young)
    for (size_t card = 0; card < cards; card++) rt_remember_card(array, card);
  return array;
}

W rt_new_array(W length, W element) {
  W array = allocate(KIND_ARRAY, length, &element);
  for (W i = 0; i < length; i++) ARRAY_DATA(W, array)[i] = element;
  return with_cards(array, is_young(element));
}

W rt_clone_array(W original) {
  W array = allocate(KIND_ARRAY, ARRAY_LENGTH(original), &original);
  memcpy(ARRAY_DATA(W, array), ARRAY_DATA(W, original), ARRAY_LENGTH(array) * sizeof(W));
  return with_cards(array, true);
}

W rt_new_raw_bytes(size_t size) {
  W no_root = FILLER;
  return allocate(KIND_BYTES, size, &no_root);
}

W rt_new_bytes(size_t size) {
  W bytes = rt_new_raw_bytes(size);
  if (bytes_words(size) < LARGE_WORDS) memset(rt_bytes_data(bytes), 0, size);
  return bytes;
}

W rt_clone_bytes(W original) {
  W bytes = allocate(KIND_BYTES, rt_bytes_size(original), &original);
  memcpy(rt_bytes_data(bytes), rt_bytes_data(original), rt_bytes_size(bytes));
  return bytes;
}

W rt_new_reference(W value) {
  if (FULL) value = rt_collect_result(value);
  hp[0] = HEADER(SHAPE(2, 1) | KIND_REFERENCE, 1);
  hp[1] = value;
  return (W)((hp += 2) - 2) + 1;
}
