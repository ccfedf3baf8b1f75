/* Memory from the operating system. */
#include "internal.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

void list_grow(List *list) {
  list->capacity = larger(2 * list->capacity, 512);
  list->items = realloc(list->items, list->capacity * sizeof(W));
  if (!list->items) rt_heap_exhausted();
}

/* How much address space to ask for. */
size_t memory_share(unsigned percent_of_physical, unsigned percent_of_address_limit) {
  size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
  size_t share = physical / 100 * percent_of_physical;
  const int limits[] = {RLIMIT_AS, RLIMIT_DATA};
  for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
    struct rlimit limit;
    if (!getrlimit(limits[i], &limit))
      share = smaller(share, limit.rlim_cur / 100 * percent_of_address_limit);
  }
  return round_up(share, HUGE_PAGE);
}

/* Zeroed, aligned to a huge page, and free of charge until touched. Null if there is no room. */
char *memory_reserve(size_t bytes) {
  void *start = mmap(NULL, bytes + HUGE_PAGE, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return start == MAP_FAILED ? NULL : (char *)round_up((size_t)start, HUGE_PAGE);
}

void memory_prefer_huge_pages(void *start, size_t bytes) { madvise(start, bytes, MADV_HUGEPAGE); }

/* Gives back the memory from the first huge-page boundary after `start`. */
void memory_release(void *start, void *end) {
  size_t from = round_up((size_t)start, HUGE_PAGE), to = round_up((size_t)end, HUGE_PAGE);
  if (from < to) madvise((void *)from, to - from, MADV_DONTNEED);
}
