/* The reports of -s, -t and --allocation-profile. */
#include "internal.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

Stats rt_stats;
static FILE *report, *allocation_profile;
static double started;

static double seconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static _Noreturn void cannot_write(const char *path) {
  rt_die(1, "cannot write %s: %s", path, strerror(errno));
}

void *stats_create(const char *path) {
  FILE *file = fopen(path, "w");
  if (!file) cannot_write(path);
  return file;
}

void stats_close(void *file, const char *path) {
  if (ferror((FILE *)file) | fclose(file)) cannot_write(path);
}

/* Files are made at the start, so that a bad path does not waste a run. */
void stats_start(int argc, char **argv) {
  if (rt_flags.allocation_profile) allocation_profile = stats_create(rt_flags.allocation_profile);
  if (!rt_flags.report) return;
  started = seconds(CLOCK_MONOTONIC);
  report = rt_flags.report_file ? stats_create(rt_flags.report_file) : stderr;
  /* As with GHC, a file opens with one line that holds the command. */
  for (int i = 0; rt_flags.report_file && i < argc; i++) {
    for (const char *c = argv[i]; *c; c++) fputc(*c == '\n' ? ' ' : *c, report);
    fputc(i + 1 < argc ? ' ' : '\n', report);
  }
}

/* With -1 before a collection and 1 after it. */
void stats_time_collection(int sign) {
  /* A census run collects too often to afford the system calls, and is not timed. */
  if (!report || rt_flags.residency || rt_flags.stress) return;
  rt_stats.gc_cpu += sign * seconds(CLOCK_PROCESS_CPUTIME_ID);
  rt_stats.gc_wall += sign * (seconds(CLOCK_MONOTONIC) - started);
}

/* Unlike `ru_maxrss`, this does not include what the parent process had. */
static size_t peak_resident_bytes(void) {
  FILE *status = fopen("/proc/self/status", "r");
  size_t kib = 0;
  if (!status) return 0;
  for (char line[256]; fgets(line, sizeof line, status);)
    if (!strncmp(line, "VmHWM:", 6)) kib = strtoul(line + 6, NULL, 10);
  fclose(status);
  return kib * KIB;
}

typedef struct {
  size_t allocated, average_live, resident;
  double cpu, wall;
} Totals;

static void write_count(const char *name, size_t value) {
  fprintf(report, " ,(\"%s\", \"%zu\")\n", name, value);
}

static void write_times(const char *name, double cpu, double wall) {
  fprintf(report, " ,(\"%s_cpu_seconds\", \"%f\")\n", name, cpu);
  fprintf(report, " ,(\"%s_wall_seconds\", \"%f\")\n", name, wall);
}

static void write_pairs(Totals totals) {
  fprintf(report, " [(\"bytes allocated\", \"%zu\")\n", totals.allocated);
  write_count("num_GCs", rt_stats.collections);
  write_count("average_bytes_used", totals.average_live);
  write_count("max_bytes_used", rt_stats.max_live);
  write_count("num_byte_usage_samples", rt_stats.major_collections);
  write_count("peak_megabytes_allocated", round_up(totals.resident, MIB) / MIB);
  write_times("mut", totals.cpu - rt_stats.gc_cpu, totals.wall - rt_stats.gc_wall);
  write_times("GC", rt_stats.gc_cpu, rt_stats.gc_wall);
  write_times("total", totals.cpu, totals.wall);
  write_count("major_gcs", rt_stats.major_collections);
  write_count("allocated_bytes", totals.allocated);
  write_count("max_live_bytes", rt_stats.max_live);
  write_count("max_mem_in_use_bytes", totals.resident);
  write_count("copied_bytes", rt_stats.copied);
  if (rt_flags.residency) write_count("max_stack_bytes", stacks_peak_bytes());
  fputs(" ]\n", report);
}

static void write_line(Totals totals) {
  fprintf(report,
          "<<thunkc: %zu bytes, %zu GCs, %zu/%zu avg/max bytes residency (%zu samples), "
          "%zuM in use, %.3f MUT, %.3f GC :thunkc>>\n",
          totals.allocated, rt_stats.collections, totals.average_live, rt_stats.max_live,
          rt_stats.major_collections, round_up(totals.resident, MIB) / MIB,
          totals.cpu - rt_stats.gc_cpu, rt_stats.gc_cpu);
}

static void write_summary(Totals totals) {
  fprintf(report, "%16zu bytes allocated in the heap\n", totals.allocated);
  fprintf(report, "%16zu bytes copied during GC\n", rt_stats.copied);
  fprintf(report, "%16zu bytes maximum residency (%zu samples)\n", rt_stats.max_live,
          rt_stats.major_collections);
  if (rt_flags.residency) fprintf(report, "%16zu bytes maximum stack\n", stacks_peak_bytes());
  fprintf(report, "%16zu bytes peak resident memory\n", totals.resident);
  fprintf(report, "%16zu collections, %zu of them major\n\n", rt_stats.collections,
          rt_stats.major_collections);
  const char *row = "  %-7s time %8.3fs  (%8.3fs elapsed)\n";
  fprintf(report, row, "MUT", totals.cpu - rt_stats.gc_cpu, totals.wall - rt_stats.gc_wall);
  fprintf(report, row, "GC", rt_stats.gc_cpu, rt_stats.gc_wall);
  fprintf(report, row, "Total", totals.cpu, totals.wall);
}

/* What no function is charged with was allocated by generic application. */
static void write_allocation_profile(void) {
  size_t rest = rt_allocated();
  for (const Account *account = rt_accounts; account->function; account++) {
    if (*account->bytes) fprintf(allocation_profile, "%zu\t%s\n", *account->bytes, account->function);
    rest -= *account->bytes;
  }
  if (rest) fprintf(allocation_profile, "%zu\t(partial applications)\n", rest);
  stats_close(allocation_profile, rt_flags.allocation_profile);
}

void stats_report(void) {
  if (allocation_profile) write_allocation_profile();
  if (!report) return;
  Totals totals = {.allocated = rt_allocated(),
                   .average_live = rt_stats.total_live / larger(rt_stats.major_collections, 1),
                   .cpu = seconds(CLOCK_PROCESS_CPUTIME_ID),
                   .wall = seconds(CLOCK_MONOTONIC) - started};
  totals.resident = peak_resident_bytes();
  if (rt_flags.report == REPORT_SUMMARY) write_summary(totals);
  else if (rt_flags.machine_readable) write_pairs(totals);
  else write_line(totals);
  if (rt_flags.report_file) stats_close(report, rt_flags.report_file);
}
