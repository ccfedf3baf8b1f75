/* The size of the nursery.
 *
 * One that fits in the second-level cache is fastest while little survives; a larger one gives
 * objects time to die. So without -A it follows the share that minor collections copy. That is a
 * count and not a time, so every run makes the same choices. */
#include "internal.h"

#define SMALLEST MIB

/* It grows past USUAL_LIMIT only in step with the live data, which keeps small programs small. */
#define USUAL_LIMIT (4 * MIB)
#define LARGEST (64 * MIB)

/* It doubles when more than one byte in COSTLY is copied, and halves after QUIET_RUN collections
 * in a row that copy less than one in CHEAP. */
enum { COSTLY = 32, CHEAP = 512, QUIET_RUN = 32 };

static size_t size, largest, recent_copying, quiet_collections;

/* Gives the most that the size can become. */
size_t nursery_start(size_t heap_bytes) {
  size = rt_flags.nursery ? rt_flags.nursery : SMALLEST;
  bool is_fixed = rt_flags.nursery || rt_flags.residency || rt_flags.stress;
  largest = is_fixed ? 0 : smaller(LARGEST, heap_bytes / 32);
  return larger(size, largest);
}

size_t nursery_size(void) { return size; }

void nursery_adapt(size_t copied) {
  if (!largest) return;
  recent_copying = (3 * recent_copying + copied) / 4;
  quiet_collections = copied < size / CHEAP ? quiet_collections + 1 : 0;
  size_t limit = smaller(largest, larger(USUAL_LIMIT, 2 * rt_stats.max_live));
  if (recent_copying > size / COSTLY && 2 * size <= limit) size *= 2, recent_copying = 0;
  else if (quiet_collections >= QUIET_RUN && size > SMALLEST) size /= 2, quiet_collections = 0;
}
