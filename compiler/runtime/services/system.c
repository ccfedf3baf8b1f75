/* The program's arguments, environment, clock and end. */
#define _DEFAULT_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "handle.h"

extern char **environ;

W rt_program_name(void) {
    const char *path = rt_argc > 0 ? rt_argv[0] : "";
    const char *slash = strrchr(path, '/');
    return (W)(slash ? slash + 1 : path);
}

/* Both give NULL after the last. */
W rt_argument(W position) { return position + 1 < (W)rt_argc ? (W)rt_argv[position + 1] : 0; }

W rt_environment_entry(W position) { return (W)environ[position]; }

static W nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (W)now.tv_sec * 1000000000 + (W)now.tv_nsec;
}

W rt_cpu_nanoseconds(void) { return nanoseconds(CLOCK_PROCESS_CPUTIME_ID); }

W rt_wall_nanoseconds(void) { return nanoseconds(CLOCK_REALTIME); }

/* Writes `rt_text` as a line on standard error. */
void rt_trace_text(void) {
    char *line = rt_text_to_utf8();
    fprintf(stderr, "%s\n", line);
    free(line);
}

/* Output that could not be written must not look like success. */
static bool flush_or_complain(void) {
    if (rt_flush_handles()) return true;
    fprintf(stderr, "%s: cannot write output: %s\n", (const char *)rt_program_name(),
            (const char *)rt_error_description());
    return false;
}

void rt_report_text(void) {
    flush_or_complain();
    rt_trace_text();
}

void rt_finish(W code) {
    if (!flush_or_complain() && code == 0) code = 1;
    rt_exit(code > 255 ? 255 : code);
}
