/* Starting and stopping. */
#include "internal.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#ifndef PINNED_REGISTERS
W *hp, *sp;
#endif

/* GHC's exit status for an exhausted heap. */
enum { HEAP_EXHAUSTED = 251 };

static void run(void) {
  sp = rt_stack_base;
  /* An empty frame, for apply.c to read past the bottom into. */
  PUSH(8, MARK(1 << 8, 0, 0));
  heap_start();
  rt_main();
  rt_exit(0);
}

int main(int argc, char **argv) {
  flags_parse(argc, argv);
  stats_start(argc, argv);
  residency_start();
  /* A closed pipe is an I/O error that the program can handle. */
  signal(SIGPIPE, SIG_IGN);
  stacks_run(run);
}

void rt_exit(W code) {
  residency_finish();
  stats_report();
  exit((int)code);
}

void rt_die(int status, const char *format, ...) {
  const char *path = rt_argc > 0 ? rt_argv[0] : "program", *slash = strrchr(path, '/');
  rt_flush_handles();
  va_list arguments;
  va_start(arguments, format);
  fprintf(stderr, "%s: ", slash ? slash + 1 : path);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  exit(status);
}

void rt_fatal(const char *message) { rt_die(1, "%s", message); }

void rt_heap_exhausted(void) {
  if (!rt_flags.max_heap) rt_die(HEAP_EXHAUSTED, "Heap exhausted; out of memory.");
  rt_die(HEAP_EXHAUSTED,
          "Heap exhausted; the maximum heap size is %zu bytes. Use `+RTS -M<size>' to increase it.",
          rt_flags.max_heap);
}
