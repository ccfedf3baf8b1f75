/* The peak of live data, with a bound on the error.
 *
 * Live data cannot grow faster than allocation, and what the collector keeps bounds it from
 * above. So the nursery is collected after every step of allocation, and a census is taken only
 * when what is kept exceeds the peak by a step. The peak found is low by at most two steps. */
#include "internal.h"

#include <stdio.h>

#define LEAST_STEP (32 * KIB)
#define STEPS_IN_PEAK 50

static FILE *profile;
static size_t allocated_at_census;

static size_t step_for(size_t bytes) { return larger(LEAST_STEP, bytes / STEPS_IN_PEAK); }

void residency_start(void) {
  if (rt_flags.heap_profile) profile = stats_create(rt_flags.heap_profile);
}

/* Zero asks for a census at every allocation. */
size_t residency_step(void) {
  /* The first step is exact, so that a program too small to have a second gets a true figure. */
  bool is_exact = rt_flags.residency == RESIDENCY_EXACT || rt_stats.allocated < LEAST_STEP;
  return is_exact ? 0 : step_for(rt_stats.max_live);
}

bool residency_wants_census(size_t bound) {
  /* A profile also needs points after the peak. */
  if (profile && rt_stats.allocated > allocated_at_census + step_for(allocated_at_census))
    return true;
  return bound > rt_stats.max_live + residency_step();
}

void residency_record(size_t live) {
  allocated_at_census = rt_stats.allocated;
  if (profile) fprintf(profile, "%zu %zu\n", rt_stats.allocated, live);
}

void residency_finish(void) {
  if (rt_flags.residency) heap_collect(true);
  if (profile) stats_close(profile, rt_flags.heap_profile);
}
