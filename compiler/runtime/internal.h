/* What the runtime's own files share. */
#ifndef INTERNAL_H
#define INTERNAL_H

#include "code.h"

#include <stdbool.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define NOINLINE __attribute__((noinline))
#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define HUGE_PAGE (2 * MIB)

INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t larger(size_t a, size_t b) { return a > b ? a : b; }
INLINE size_t round_up(size_t n, size_t unit) { return (n + unit - 1) / unit * unit; }

/* A frame in which every slot is a root. */
#define DENSE(size) WIDE(size, 0, 0)

INLINE size_t frame_size(W mark) {
  W layout = MARK_LAYOUT(mark);
  if (LIKELY(!(mark & MARK_WIDE))) return 63 - (size_t)__builtin_clzl(layout);
  if (layout < IMMEDIATE_LIMIT) return layout;
  unsigned size;
  memcpy(&size, (const void *)layout, sizeof size);
  return size;
}

INLINE size_t card_count(size_t length) { return (length + (1 << CARD_SHIFT) - 1) >> CARD_SHIFT; }
INLINE size_t array_words(size_t length) { return 2 + length + (card_count(length) + 7) / 8; }
INLINE size_t bytes_words(size_t size) { return 2 + (size + 7) / 8; }

/* services */
bool rt_flush_handles(void);

/* flags.c */
typedef enum { RESIDENCY_OFF, RESIDENCY_BOUNDED, RESIDENCY_EXACT } Residency;
typedef enum { REPORT_NONE, REPORT_LINE, REPORT_SUMMARY } Report;
typedef struct {
  size_t nursery, max_heap, max_stack; /* in bytes; zero when not given */
  Report report;
  Residency residency;
  bool machine_readable, stress;
  const char *report_file, *heap_profile, *allocation_profile;
} Flags;
extern Flags rt_flags;
void flags_parse(int argc, char **argv);

/* main.c */
_Noreturn void rt_die(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void rt_heap_exhausted(void);

/* memory.c */
typedef struct {
  W *items;
  size_t count, capacity;
} List;
void list_grow(List *list);
INLINE void list_add(List *list, W item) {
  if (UNLIKELY(list->count == list->capacity)) list_grow(list);
  list->items[list->count++] = item;
}
size_t memory_share(unsigned percent_of_physical, unsigned percent_of_address_limit);
char *memory_reserve(size_t bytes);
void memory_prefer_huge_pages(void *start, size_t bytes);
void memory_release(void *start, void *end);

/* stacks.c */
extern W *rt_stack_base;
_Noreturn void stacks_run(void (*program)(void));
size_t stacks_peak_bytes(void);

/* heap.c */
typedef struct {
  size_t span; /* the address range of the nursery, and of each survivor space beside it */
  W *nursery;
  W *survivors, *survivors_top, *spare_survivors;
  size_t old_span;
  W *old, *old_top, *spare_old;
} Heap;
extern Heap rt_heap;
void heap_start(void);
void heap_collect(bool major);
W *heap_allocate(size_t words, W *root);
INLINE bool is_young(W p) { return p - rt_young < 3 * rt_heap.span; }

/* nursery.c */
size_t nursery_start(size_t heap_bytes);
size_t nursery_size(void);
void nursery_adapt(size_t copied);

/* remembered.c: old objects, and pairs of an old array and a card, that may point to young ones. */
extern List rt_remembered, rt_remembered_cards;
void remembered_forget(void);

/* copy.c */
void copy_start(void);
size_t copy_collect(bool major);

/* large.c */
#define LARGE_WORDS (32 * KIB / sizeof(W))
extern size_t rt_large_bytes;
W *large_allocate(size_t words);
bool large_mark(W *object);
void large_sweep(void);

/* statics.c */
INLINE bool is_static(W p) {
  extern char _end[];
  return p < (W)_end;
}
void statics_register(W *caf);
void statics_begin(void);
void statics_reach(W key);
W *statics_next_live(void);
void statics_sweep(void);

/* residency.c */
void residency_start(void);
size_t residency_step(void);
bool residency_wants_census(size_t bound);
void residency_record(size_t live);
void residency_finish(void);

/* stats.c */
typedef struct {
  size_t allocated, copied, collections, major_collections, max_live, total_live;
  double gc_cpu, gc_wall;
} Stats;
extern Stats rt_stats;
void stats_start(int argc, char **argv);
void stats_time_collection(int sign);
void stats_report(void);
void *stats_create(const char *path);
void stats_close(void *file, const char *path);

#endif
