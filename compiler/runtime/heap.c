/* The heap's spaces, and when to collect which of them. One reservation holds
 *
 *   old | old | survivors | nursery | survivors
 *
 * so that one comparison tells young from old, and the nursery is next to either survivor space. */
#include "internal.h"

/* Room for the allocation that runs past the limit. */
#define SLACK (8 * MIB)

/* How far the old generation may grow, at least, between major collections. */
#define LEAST_GROWTH MIB

Heap rt_heap;
W *rt_limit;
W rt_young;

static size_t major_at = LEAST_GROWTH;

static size_t bytes_between(const W *start, const W *end) { return (size_t)end - (size_t)start; }

static size_t old_bytes(void) { return bytes_between(rt_heap.old, rt_heap.old_top); }

/* Between collections, an upper bound on the live data outside the nursery. */
static size_t kept_bytes(void) {
  return old_bytes() + bytes_between(rt_heap.survivors, rt_heap.survivors_top) + rt_large_bytes;
}

static void open_nursery(void) {
  size_t room = rt_flags.residency ? smaller(residency_step(), nursery_size()) : nursery_size();
  hp = rt_heap.nursery;
  rt_limit = rt_flags.stress || room == 0 ? hp - 1 : hp + room / sizeof(W);
}

void heap_start(void) {
  size_t old_span = memory_share(100, 22);
  size_t span = round_up(nursery_start(old_span) + SLACK, HUGE_PAGE);
  char *start;
  while (!(start = memory_reserve(2 * old_span + 3 * span))) {
    if (old_span <= HUGE_PAGE) rt_heap_exhausted();
    old_span = round_up(old_span / 2, HUGE_PAGE);
  }
  char *young = start + 2 * old_span;
  rt_young = (W)young;
  rt_heap = (Heap){.span = span,
                   .survivors = (W *)young,
                   .survivors_top = (W *)young,
                   .nursery = (W *)(young + span),
                   .spare_survivors = (W *)(young + 2 * span),
                   .old_span = old_span,
                   .old = (W *)start,
                   .old_top = (W *)start,
                   .spare_old = (W *)(start + old_span)};
  /* The start of each space has small pages, so that a small program stays small. */
  for (char *space = start; space < young + 3 * span; space += space < young ? old_span : span)
    memory_prefer_huge_pages(space + HUGE_PAGE, (space < young ? old_span : span) - HUGE_PAGE);
  if (rt_flags.max_heap) major_at = smaller(major_at, rt_flags.max_heap);
  copy_start();
  open_nursery();
}

/* Makes a stale pointer fail at once. */
static void poison(W *start, W *end) { memset(start, 0x5a, bytes_between(start, end)); }

static void copy(bool major) {
  Heap before = rt_heap;
  size_t young_bytes =
      bytes_between(before.nursery, hp) + bytes_between(before.survivors, before.survivors_top);
  if (old_bytes() + young_bytes + KIB > rt_heap.old_span) rt_heap_exhausted();
  rt_stats.allocated += bytes_between(before.nursery, hp);
  rt_stats.copied += copy_collect(major);
  rt_stats.collections++;
  if (rt_flags.stress) {
    poison(before.nursery, hp);
    poison(before.survivors, before.survivors_top);
    if (major) poison(before.old, before.old_top);
  }
  hp = rt_heap.nursery;
}

static void collect_all(void) {
  W *abandoned_top = rt_heap.old_top;
  copy(true);
  size_t live = kept_bytes();
  rt_stats.major_collections++;
  rt_stats.total_live += live;
  rt_stats.max_live = larger(rt_stats.max_live, live);
  if (rt_flags.residency) residency_record(live);
  if (rt_flags.max_heap && live > rt_flags.max_heap) rt_heap_exhausted();

  /* Growth in proportion to all that a major collection reads keeps the total work linear. */
  size_t growth = larger(live + bytes_between(rt_stack_base, sp), LEAST_GROWTH);
  size_t room = rt_heap.old_span - smaller(rt_heap.old_span, old_bytes() + 2 * nursery_size());
  major_at = live + smaller(growth, room / 2);
  if (rt_flags.max_heap) major_at = smaller(major_at, larger(rt_flags.max_heap, live + live / 8));

  /* The next major collection will want about as much of the spare space as is live now. */
  memory_release((char *)rt_heap.spare_old + larger(old_bytes(), HUGE_PAGE), abandoned_top);
}

/* Under stress, often enough to find a fault, and seldom enough to cost little on average. */
static bool stress_wants_major(void) {
  size_t interval = 8 + (kept_bytes() + bytes_between(rt_stack_base, sp)) / KIB;
  return rt_flags.stress && rt_stats.collections % interval == 0;
}

void heap_collect(bool major) {
  stats_time_collection(-1);
  size_t copied_before = rt_stats.copied;
  major = major || kept_bytes() > major_at || stress_wants_major() ||
          (rt_flags.residency && residency_step() == 0);
  if (!major) copy(false);
  if (major || (rt_flags.residency && residency_wants_census(kept_bytes()))) collect_all();
  /* What a major collection copies would mostly be copied whatever the nursery's size. */
  if (!major) nursery_adapt(rt_stats.copied - copied_before);
  open_nursery();
  stats_time_collection(1);
}

void rt_collect(W mark) {
  size_t size = frame_size(mark);
  PUSH(size, mark);
  heap_collect(false);
  POP(size);
}

W rt_collect_result(W result) {
  sp[0] = result;
  rt_collect(DENSE(1));
  return sp[0];
}

/* Uninitialised room for an object of any size. A collection keeps `*root` up to date. */
W *heap_allocate(size_t words, W *root) {
  if (UNLIKELY((W)hp + words * sizeof(W) > (W)rt_limit)) *root = rt_collect_result(*root);
  if (LIKELY(words < LARGE_WORDS)) return (hp += words) - words;
  /* A large object uses up the nursery as well, so that collections keep pace with allocation. */
  rt_limit -= smaller(words, (size_t)(rt_limit - rt_heap.nursery + 1));
  rt_stats.allocated += words * sizeof(W);
  return large_allocate(words);
}

W rt_allocated(void) { return rt_stats.allocated + bytes_between(rt_heap.nursery, hp); }
