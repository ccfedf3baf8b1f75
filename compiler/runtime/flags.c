/* The flags between +RTS and -RTS. */
#include "internal.h"

#include <stdlib.h>

Flags rt_flags;
int rt_argc;
char **rt_argv;

static const char USAGE[] =
    "The runtime's flags go between +RTS and -RTS; a size may end in k, m or g.\n"
    "  -A<size>                   the nursery\n"
    "  -M<size>                   the most live data\n"
    "  -K<size>                   the deepest stack\n"
    "  -s[<file>]                 a summary of allocation and time\n"
    "  -t[<file>]                 the same in one line\n"
    "  --machine-readable         with -t, as a list of pairs\n"
    "  --residency[=exact]        measure the peak of live data\n"
    "  --heap-profile=<file>      with --residency, live data against allocation\n"
    "  --allocation-profile=<file>  bytes by function; needs thunkc --profile-allocation\n"
    "  --stress                   collect at every allocation";

static size_t parse_size(const char *flag, size_t least) {
  char *unit;
  double size = strtod(flag + 2, &unit);
  bool has_digits = unit != flag + 2;
  switch (*unit) {
  case 'g': case 'G': size *= 1024; /* fall through */
  case 'm': case 'M': size *= 1024; /* fall through */
  case 'k': case 'K': size *= 1024, unit++; break;
  case 'w': case 'W': size *= sizeof(W), unit++; break;
  }
  if (!has_digits || *unit || !(size >= (double)least && size <= 0x1p44))
    rt_die(1, "bad RTS option %s: expected a size such as 64m, from %zu bytes to 16384g", flag,
            least);
  return (size_t)size;
}

/* The rest of `flag` if it starts with `prefix`. */
static const char *after(const char *flag, const char *prefix) {
  return strncmp(flag, prefix, strlen(prefix)) ? NULL : flag + strlen(prefix);
}

static void set_report(Report report, const char *file) {
  rt_flags.report = report;
  rt_flags.report_file = *file && strcmp(file, "stderr") ? file : NULL;
}

static void parse_flag(const char *flag) {
  const char *rest;
  if (after(flag, "-A")) rt_flags.nursery = parse_size(flag, 4 * KIB);
  else if (after(flag, "-M")) rt_flags.max_heap = parse_size(flag, 4 * KIB);
  else if (after(flag, "-K")) rt_flags.max_stack = parse_size(flag, 0);
  else if ((rest = after(flag, "-s"))) set_report(REPORT_SUMMARY, rest);
  else if ((rest = after(flag, "-t"))) set_report(REPORT_LINE, rest);
  else if (!strcmp(flag, "--machine-readable")) rt_flags.machine_readable = true;
  else if (!strcmp(flag, "--residency")) rt_flags.residency = RESIDENCY_BOUNDED;
  else if (!strcmp(flag, "--residency=exact")) rt_flags.residency = RESIDENCY_EXACT;
  else if ((rest = after(flag, "--heap-profile="))) rt_flags.heap_profile = rest;
  else if ((rest = after(flag, "--allocation-profile="))) rt_flags.allocation_profile = rest;
  else if (!strcmp(flag, "--stress")) rt_flags.stress = true;
  /* -V0 stops GHC's timer, and there is none here. */
  else if (strcmp(flag, "-V0")) rt_die(1, "unknown RTS option %s\n%s", flag, USAGE);
}

void flags_parse(int argc, char **argv) {
  rt_argv = calloc((size_t)argc + 1, sizeof *rt_argv);
  if (!rt_argv) rt_heap_exhausted();
  bool inside = false, finished = false;
  for (int i = 0; i < argc; i++) {
    char *word = argv[i];
    if (i == 0 || finished) rt_argv[rt_argc++] = word;
    else if (!strcmp(word, "--RTS")) finished = true;
    else if (!strcmp(word, "--")) finished = true, rt_argv[rt_argc++] = word;
    else if (!strcmp(word, "+RTS")) inside = true;
    else if (!strcmp(word, "-RTS")) inside = false;
    else if (inside) parse_flag(word);
    else rt_argv[rt_argc++] = word;
  }
  if (rt_flags.heap_profile && !rt_flags.residency) rt_die(1, "--heap-profile needs --residency");
  if (rt_flags.allocation_profile && !rt_accounts[0].function)
    rt_die(1, "--allocation-profile needs a program built with thunkc --profile-allocation");
}
