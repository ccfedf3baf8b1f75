/* Large arrays, which are old from the start and never move. */
#include "internal.h"

#include <stdlib.h>

typedef struct Large {
  struct Large *next;
  size_t bytes;
  W marked;
  W object[];
} Large;

size_t rt_large_bytes;
static Large *all;

/* The object is zeroed. */
W *large_allocate(size_t words) {
  size_t bytes = words * sizeof(W);
  if (rt_flags.max_heap && bytes > rt_flags.max_heap) rt_heap_exhausted();
  Large *large = calloc(1, sizeof *large + bytes);
  if (!large) rt_heap_exhausted();
  if (bytes >= 2 * HUGE_PAGE)
    memory_prefer_huge_pages((void *)round_up((size_t)large, HUGE_PAGE), bytes - HUGE_PAGE);
  large->next = all, large->bytes = bytes;
  all = large;
  rt_large_bytes += bytes;
  return large->object;
}

/* True the first time in each major collection. */
bool large_mark(W *object) {
  Large *large = (Large *)((char *)object - sizeof(Large));
  return !large->marked && (large->marked = true);
}

void large_sweep(void) {
  for (Large **link = &all, *large; (large = *link);) {
    if (large->marked) {
      large->marked = false;
      link = &large->next;
    } else {
      *link = large->next;
      rt_large_bytes -= large->bytes;
      free(large);
    }
  }
}
