/* The copying collector.
 *
 * A minor collection moves the nursery's live objects to the survivor space and the last
 * survivors to the old generation; a major one moves the old generation too. What an old object
 * points to is promoted at once, since it will live until the next major collection anyway. */
#include "internal.h"
#include "selectors.h"

/* Where the next old and the next young copy go. */
typedef struct {
  W *old, *young;
} Tops;

static struct {
  bool major;
  W young_from, young_from_bytes, old_from, old_from_bytes;
  W young_to;
  Tops tops, scanned;
  List large_arrays;
  /* Keys already passed to `statics_reach`, to spare most of its look-ups. */
  unsigned recent_keys[512];
} gc;

/* Frames from here up may hold young roots even if they have not run. */
static W *young_frames;

/* One-word boxes such as small Ints and Latin-1 Chars become pointers into this table. */
enum { LEAST_SHARED = -16, SHARED_COUNT = 272 };
static W shared_boxes[SHARED_COUNT][2];

void copy_start(void) {
  for (I i = 0; i < SHARED_COUNT; i++)
    shared_boxes[i][0] = CON(2, 0, 0), shared_boxes[i][1] = (W)(i + LEAST_SHARED);
}

INLINE bool is_condemned(W p, bool major) {
  return p - gc.young_from < gc.young_from_bytes || (major && p - gc.old_from < gc.old_from_bytes);
}

INLINE bool stays_young(W p) { return p - gc.young_to < rt_heap.span; }

INLINE void reach_key(W key) {
  unsigned *recent = &gc.recent_keys[(key ^ key >> 9) % 512];
  if (UNLIKELY(*recent != key)) *recent = (unsigned)key, statics_reach(key);
}

/* A major collection has met a static or large object. */
static NOINLINE void reach_fixed(W p) {
  if (is_static(p)) reach_key((W)UNTAG(p));
  else if (large_mark(UNTAG(p)) && (SHAPE_OF(*UNTAG(p)) & KIND_MASK) == KIND_ARRAY)
    list_add(&gc.large_arrays, p);
}

INLINE W *claim(Tops *tops, W p, size_t words, bool promote) {
  if (promote || p - (W)rt_heap.nursery >= rt_heap.span) return (tops->old += words) - words;
  return (tops->young += words) - words;
}

static size_t unusual_words(const W *object) {
  switch (SHAPE_OF(object[0]) & KIND_MASK) {
  case KIND_ARRAY: return array_words(object[1]);
  case KIND_BYTES: return bytes_words(object[1]);
  default: return 2;
  }
}

static bool evacuate_slots(W *slots, size_t count, bool promote);

/* Leaves a forwarding pointer in an object of one of the special kinds. */
static NOINLINE void forward_unusual(W p, bool promote) {
  W *object = UNTAG(p);
  if ((SHAPE_OF(*object) & KIND_MASK) == KIND_SELECTOR && select_fields(p, 0) != p) {
    /* The field is often the next selector of a stream, which early promotion would make old. */
    evacuate_slots(object, 1, false);
    return;
  }
  size_t words = unusual_words(object);
  W *copy = memcpy(claim(&gc.tops, p, words, promote), object, words * sizeof(W));
  *object = (W)copy | TAG(p);
}

/* The new address of what `p` stands for. */
INLINE W evacuate(Tops *tops, W p, bool major, bool promote) {
  while (is_condemned(p, major)) {
    W *object = UNTAG(p), header = *object;
    if (!IS_HEADER(header)) {
      p = header;
      continue;
    }
    unsigned shape = SHAPE_OF(header);
    if (UNLIKELY(shape & KIND_MASK)) {
      gc.tops = *tops;
      forward_unusual(p, promote);
      *tops = gc.tops;
      continue;
    }
    W shared = object[1] - LEAST_SHARED;
    if ((shape == SHAPE(2, 0)) & (TAG(p) == 1) & (shared < SHARED_COUNT))
      return (W)shared_boxes[shared] + 1;
    size_t words = WORDS(shape);
    W *copy = claim(tops, p, words, promote);
    /* Copying too much is harmless, and spares most objects a loop. */
    memcpy(copy, object, 4 * sizeof(W));
    for (size_t i = 4; UNLIKELY(i < words); i += 4) memcpy(copy + i, object + i, 4 * sizeof(W));
    return *object = (W)copy | TAG(p);
  }
  if (major && p >= IMMEDIATE_LIMIT && p - (W)rt_heap.old >= rt_heap.old_span && !stays_young(p) &&
      p - (W)shared_boxes >= sizeof shared_boxes)
    reach_fixed(p);
  return p;
}

/* Whether any of the slots still points to a young object. */
INLINE bool evacuate_each(Tops *tops, W *slots, size_t count, bool major, bool promote) {
  bool young = false;
  for (W *end = slots + count; slots < end; slots++)
    young |= stays_young(*slots = evacuate(tops, *slots, major, promote));
  return young;
}

/* The same for everything but the two inner loops. */
static NOINLINE bool evacuate_slots(W *slots, size_t count, bool promote) {
  Tops tops = gc.tops;
  bool young = gc.major ? evacuate_each(&tops, slots, count, true, promote)
                        : evacuate_each(&tops, slots, count, false, promote);
  gc.tops = tops;
  return young;
}

/* The contents of mutable objects are often replaced soon, so they are not promoted early. */
static void scan_card(W array, size_t card) {
  size_t first = card << CARD_SHIFT, count = smaller(ARRAY_LENGTH(array) - first, 1 << CARD_SHIFT);
  CARDS(array)[card] = 0;
  if (evacuate_slots(ARRAY_DATA(W, array) + first, count, false)) rt_remember_card(array, card);
}

static void scan_old_array(W array) {
  for (size_t card = 0; card < card_count(ARRAY_LENGTH(array)); card++) scan_card(array, card);
}

static NOINLINE size_t scan_unusual(W *object, bool old) {
  unsigned kind = SHAPE_OF(*object) & KIND_MASK;
  if (kind == KIND_ARRAY && old) scan_old_array((W)object + 1);
  else if (kind == KIND_ARRAY) evacuate_slots(object + 2, object[1], false);
  else if (kind == KIND_REFERENCE) {
    LOW_HALF(object) = !old;
    if (evacuate_slots(object + 1, 1, false) && old) rt_remember_reference((W)object + 1);
  } else if (kind == KIND_SELECTOR && evacuate_slots(object + 1, 1, old) && old)
    list_add(&rt_remembered, (W)object);
  return unusual_words(object);
}

/* An old or static object that may have changed since it was last scanned. */
static void scan_changed(W *object) {
  /* A thunk that was updated in place holds its value just after the indirection. */
  if (UNTAG(*object) == object + 1) object++;
  unsigned shape = SHAPE_OF(*object);
  if (IS_HEADER(*object) && (shape & KIND_MASK)) scan_unusual(object, true);
  else if (IS_HEADER(*object) ? evacuate_slots(object + 1, POINTERS(shape), true)
                              : evacuate_slots(object, 1, true))
    list_add(&rt_remembered, (W)object);
}

/* Cheney's scan of the old or the young copies. */
INLINE void scan_copies(bool major, bool old) {
  Tops tops = gc.tops;
  W *object = old ? gc.scanned.old : gc.scanned.young;
  while (object < (old ? tops.old : tops.young)) {
    W header = *object;
    unsigned shape = SHAPE_OF(header);
    if (major && (shape & HAS_CODE)) reach_key(ENTRY(header));
    if (UNLIKELY(shape & KIND_MASK)) {
      gc.tops = tops;
      object += scan_unusual(object, old);
      tops = gc.tops;
      continue;
    }
    if (evacuate_each(&tops, object + 1, POINTERS(shape), major, old) && old)
      list_add(&rt_remembered, (W)object);
    object += WORDS(shape);
  }
  *(old ? &gc.scanned.old : &gc.scanned.young) = object;
  gc.tops = tops;
}

static NOINLINE void scan_old_copies(void) {
  if (gc.major) scan_copies(true, true);
  else scan_copies(false, true);
}

static NOINLINE void scan_young_copies(void) {
  if (gc.major) scan_copies(true, false);
  else scan_copies(false, false);
}

/* Scanning an entry adds at most one, so the lists can be refilled while they are read. */
static void scan_remembered(void) {
  size_t count = rt_remembered.count;
  rt_remembered.count = 0;
  for (size_t i = 0; i < count; i++) scan_changed((W *)rt_remembered.items[i]);
  count = rt_remembered_cards.count;
  rt_remembered_cards.count = 0;
  for (size_t i = 0; i < count; i += 2)
    scan_card(rt_remembered_cards.items[i], rt_remembered_cards.items[i + 1]);
}

static NOINLINE bool scan_wide_frame(W *slots, W mark) {
  size_t size = frame_size(mark);
  if (MARK_LAYOUT(mark) < IMMEDIATE_LIMIT) return evacuate_slots(slots, size, mark & MARK_SEEN);
  const unsigned char *bitmap = (const unsigned char *)MARK_LAYOUT(mark) + sizeof(unsigned);
  bool young = false;
  for (size_t i = 0; i < size; i++)
    if (bitmap[i / 8] >> i % 8 & 1) young |= evacuate_slots(slots + i, 1, mark & MARK_SEEN);
  return young;
}

/* Every call writes its frame's mark afresh, so a frame marked as seen has not run since, and
 * nor has any beneath it. A minor collection stops there, which keeps deep stacks linear. */
INLINE void scan_frames(bool major) {
  Tops tops = gc.tops;
  W *top = sp, *lowest_young = sp;
  while (top > rt_stack_base) {
    W mark = top[-1];
    if (!major && (mark & MARK_SEEN) && top <= young_frames) break;
    top[-1] = mark | MARK_SEEN;
    if (major && MARK_KEY(mark)) reach_key(MARK_KEY(mark));
    top -= frame_size(mark) + 1;
    bool young = false;
    if (UNLIKELY(mark & MARK_WIDE)) {
      gc.tops = tops;
      young = scan_wide_frame(top, mark);
      tops = gc.tops;
    } else {
      for (W roots = MARK_LAYOUT(mark); roots & (roots - 1); roots &= roots - 1)
        young |= evacuate_each(&tops, top + __builtin_ctzl(roots), 1, major, mark & MARK_SEEN);
    }
    if (young) lowest_young = top;
  }
  young_frames = lowest_young;
  gc.tops = tops;
}

static void scan_until_done(void) {
  for (W *caf;;) {
    if (gc.scanned.old < gc.tops.old) scan_old_copies();
    else if (gc.scanned.young < gc.tops.young) scan_young_copies();
    else if (gc.large_arrays.count) scan_old_array(gc.large_arrays.items[--gc.large_arrays.count]);
    else if (gc.major && (caf = statics_next_live())) scan_changed(caf);
    else return;
  }
}

static void swap(W **a, W **b) {
  W *first = *a;
  *a = *b, *b = first;
}

static void condemn(bool major) {
  gc.major = major;
  gc.young_from = smaller((W)rt_heap.survivors, (W)rt_heap.nursery);
  gc.young_from_bytes = 2 * rt_heap.span;
  gc.old_from = (W)rt_heap.old;
  gc.old_from_bytes = major ? rt_heap.old_span : 0;
  swap(&rt_heap.survivors, &rt_heap.spare_survivors);
  if (major) swap(&rt_heap.old, &rt_heap.spare_old), rt_heap.old_top = rt_heap.old;
  gc.young_to = (W)rt_heap.survivors;
  gc.scanned = gc.tops = (Tops){rt_heap.old_top, rt_heap.survivors};
}

/* Returns the bytes copied. */
size_t copy_collect(bool major) {
  condemn(major);
  if (major) {
    remembered_forget();
    statics_begin();
    memset(gc.recent_keys, 0, sizeof gc.recent_keys);
    scan_frames(true);
  } else {
    scan_remembered();
    scan_old_copies();
    scan_frames(false);
  }
  evacuate_slots(&rt_loop_exception, 1, true);
  scan_until_done();
  if (major) statics_sweep(), large_sweep();
  size_t words = (size_t)(gc.tops.old - rt_heap.old_top + (gc.tops.young - rt_heap.survivors));
  rt_heap.old_top = gc.tops.old, rt_heap.survivors_top = gc.tops.young;
  return words * sizeof(W);
}
