/* Which CAFs a major collection must keep.
 *
 * `rt_reach` is a graph whose nodes lie end to end, each named by its offset:
 *
 *   a CAF or zero, key count, edge count, keys..., edges...
 *
 * A key is the address of code or of a static object, or a frame's key. Whatever has that key may
 * use the node's CAF and all that its edges lead to. A CAF that has no node of its own is small,
 * and is kept for ever. */
#include "internal.h"

#include <stdlib.h>

enum { CAF, KEY_COUNT, EDGE_COUNT, KEYS };

typedef struct {
  unsigned key, node;
} Bucket;

static Bucket *buckets;
static size_t bucket_mask;
static bool *reached;
static List evaluated, pending_nodes, pending_cafs;

static size_t first_bucket(W key) { return (key * 0x9e3779b97f4a7c15u >> 32) & bucket_mask; }

static void index_keys(void) {
  bucket_mask = ((size_t)2 << (63 - __builtin_clzl(rt_reach_size + 1))) * 2 - 1;
  buckets = calloc(bucket_mask + 1, sizeof *buckets);
  reached = malloc(rt_reach_size + 1);
  if (!buckets || !reached) rt_heap_exhausted();
  for (size_t at = 0; at < rt_reach_size;) {
    const W *node = rt_reach + at;
    for (size_t i = 0; i < node[KEY_COUNT]; i++) {
      size_t bucket = first_bucket(node[KEYS + i]);
      while (buckets[bucket].key) bucket = (bucket + 1) & bucket_mask;
      buckets[bucket] = (Bucket){(unsigned)node[KEYS + i], (unsigned)at};
    }
    at += KEYS + node[KEY_COUNT] + node[EDGE_COUNT];
  }
}

/* The flag of a CAF's node, or null if it is kept for ever. */
static bool *reached_flag(W caf) {
  for (size_t at = first_bucket(caf); buckets[at].key; at = (at + 1) & bucket_mask)
    if (rt_reach[buckets[at].node + CAF] == caf) return &reached[buckets[at].node];
  return NULL;
}

static void reach_node(size_t node) {
  if (reached[node]) return;
  reached[node] = true;
  list_add(&pending_nodes, node);
}

void statics_register(W *caf) { list_add(&evaluated, (W)caf); }

void statics_begin(void) {
  if (!buckets) index_keys();
  memset(reached, false, rt_reach_size);
  for (size_t i = 0; i < evaluated.count; i++)
    if (!reached_flag(evaluated.items[i])) list_add(&pending_cafs, evaluated.items[i]);
}

void statics_reach(W key) {
  for (size_t at = first_bucket(key); buckets[at].key; at = (at + 1) & bucket_mask)
    if (buckets[at].key == key) reach_node(buckets[at].node);
}

/* A reachable CAF that has been entered and is yet to be scanned, or null. */
W *statics_next_live(void) {
  if (pending_cafs.count) return (W *)pending_cafs.items[--pending_cafs.count];
  while (pending_nodes.count) {
    const W *node = rt_reach + pending_nodes.items[--pending_nodes.count];
    W *caf = (W *)node[CAF];
    /* Once entered, a CAF no longer needs what its code refers to. */
    if (caf && !rt_is_suspended(caf[0])) return caf;
    for (size_t i = 0; i < node[EDGE_COUNT]; i++) reach_node(node[KEYS + node[KEY_COUNT] + i]);
  }
  return NULL;
}

static W enter_freed(W caf) {
  (void)caf;
  rt_fatal("a constant was used after it was freed");
}

void statics_sweep(void) {
  size_t kept = 0;
  for (size_t i = 0; i < evaluated.count; i++) {
    W *caf = (W *)evaluated.items[i];
    const bool *is_reached = reached_flag((W)caf);
    if (!is_reached || *is_reached) evaluated.items[kept++] = (W)caf;
    else caf[0] = CODE(enter_freed, 2, 0);
  }
  evaluated.count = kept;
}
