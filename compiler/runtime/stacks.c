/* The two stacks, in one reservation: roots grow up from the middle, and C frames grow down.
 *
 *   guard | C stack <- | -> roots | guard */
#include "internal.h"

#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#if defined(__SANITIZE_ADDRESS__)
#define SANITISED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITISED
#endif
#endif
#ifdef SANITISED
#include <sanitizer/common_interface_defs.h>
#endif

#define GUARD HUGE_PAGE

/* What the collector and the C library may need beyond the program's own frames. */
#define HEADROOM (128 * KIB)

/* GHC's exit status for an exhausted stack. */
enum { STACK_OVERFLOW = 2 };

W *rt_stack_base;
static size_t stack_bytes;
static void (*start_program)(void);

static void on_fault(int number, siginfo_t *fault, void *context) {
  (void)context;
  size_t lowest = (size_t)rt_stack_base - stack_bytes - GUARD;
  if ((size_t)fault->si_addr - lowest < 2 * (stack_bytes + GUARD))
    rt_die(STACK_OVERFLOW,
            "stack overflow: the limit is %zu bytes. Use `+RTS -K<size>' to increase it.",
            stack_bytes - HEADROOM);
  /* Any other fault happens again on return, and ends the program in the usual way. */
  signal(number, SIG_DFL);
}

static void watch_guards(void) {
  static char handler_stack[128 * KIB];
  stack_t alternate = {.ss_sp = handler_stack, .ss_size = sizeof handler_stack};
  struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  sigaltstack(&alternate, NULL);
  sigaction(SIGSEGV, &action, NULL);
}

static void reserve(void) {
  size_t wanted = rt_flags.max_stack ? rt_flags.max_stack : memory_share(40, 10);
  size_t half;
  char *start;
  for (;; wanted /= 2) {
    stack_bytes = round_up(wanted, 64 * KIB) + HEADROOM;
    half = round_up(stack_bytes, HUGE_PAGE) + GUARD;
    if ((start = memory_reserve(2 * half))) break;
    if (wanted < MIB) rt_heap_exhausted();
  }
  char *middle = start + half;
  rt_stack_base = (W *)middle;
  /* Shallow stacks stay small, deep ones take few faults, and a measured one has exact pages. */
  madvise(start, 2 * half, MADV_NOHUGEPAGE);
  if (!rt_flags.residency && stack_bytes > HUGE_PAGE) {
    memory_prefer_huge_pages(start, half - HUGE_PAGE);
    memory_prefer_huge_pages(middle + HUGE_PAGE, half - HUGE_PAGE);
  }
  mprotect(middle - stack_bytes - GUARD, GUARD, PROT_NONE);
  mprotect(middle + stack_bytes, GUARD, PROT_NONE);
}

static void enter(void) {
#ifdef SANITISED
  __sanitizer_finish_switch_fiber(NULL, NULL, NULL);
#endif
  start_program();
}

void stacks_run(void (*program)(void)) {
  static ucontext_t context;
  start_program = program;
  reserve();
  watch_guards();
  getcontext(&context);
  context.uc_stack = (stack_t){.ss_sp = (char *)rt_stack_base - stack_bytes, .ss_size = stack_bytes};
  makecontext(&context, enter, 0);
#ifdef SANITISED
  __sanitizer_start_switch_fiber(NULL, context.uc_stack.ss_sp, stack_bytes);
#endif
  setcontext(&context);
  rt_fatal("cannot switch to the program's stack");
}

/* The pages of both stacks that were ever touched. */
size_t stacks_peak_bytes(void) {
  enum { BATCH = 16 };
  size_t page = (size_t)sysconf(_SC_PAGESIZE), batch = BATCH * page, total = 0;
  for (int upward = 0; upward < 2; upward++) {
    for (size_t depth = 0; depth < stack_bytes; depth += batch) {
      unsigned char resident[BATCH];
      char *start = upward ? (char *)rt_stack_base + depth : (char *)rt_stack_base - depth - batch;
      if (mincore(start, batch, resident)) break;
      size_t before = total;
      for (int i = 0; i < BATCH; i++) total += (resident[i] & 1) * page;
      if (total == before) break;
    }
  }
  return total;
}
