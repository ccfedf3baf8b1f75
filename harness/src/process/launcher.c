/* Runs one program within limits and reports what it used.
 *
 *     launcher SECONDS MEMORY FILE_SIZE STDIN PROGRAM [ARGUMENT]...
 *
 * A child inherits its parent's peak resident size, so that parent must be small.
 * Descriptor 0 is a socket to the harness. The child sends its pid there and waits for a byte,
 * which lets the harness attach counters; the launcher sends a `struct report` at the end. If the
 * socket closes first, the harness has gone, and everything started here is killed. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { HARNESS = 0, WATCH_EVERY_MS = 50 };
enum stop { NOT_STOPPED, OVER_TIME, OVER_MEMORY, ABANDONED };

struct report {
    int64_t start_error, stop, status, start_ns, end_ns, cpu_us, peak_bytes, faults;
};

static int64_t now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static int64_t microseconds(struct timeval time) {
    return time.tv_sec * INT64_C(1000000) + time.tv_usec;
}

static int64_t resident_bytes(pid_t pid) {
    char path[64];
    long pages = 0;
    snprintf(path, sizeof path, "/proc/%d/statm", pid);
    FILE *file = fopen(path, "r");
    if (!file) return 0;
    if (fscanf(file, "%*d %ld", &pages) != 1) pages = 0;
    fclose(file);
    return (int64_t)pages * sysconf(_SC_PAGESIZE);
}

static void become_program(char **argv, const sigset_t *blocked, struct report *report) {
    int64_t pid = getpid();
    rlim_t file_size = strtoull(argv[3], NULL, 10);
    char go;
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_UNBLOCK, blocked, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){file_size, file_size});
    if (write(HARNESS, &pid, sizeof pid) < 0 || read(HARNESS, &go, 1) != 1) _exit(127);
    int input = open(argv[4], O_RDONLY | O_CLOEXEC);
    report->start_ns = now_ns();
    if (input >= 0 && dup2(input, 0) == 0) execv(argv[5], argv + 5);
    report->start_error = errno;
    _exit(127);
}

/* Leaves the child unreaped, so that its pid still names its process group. */
static enum stop watch(pid_t child, int signals, double seconds, double memory) {
    struct pollfd events[] = {{signals, POLLIN, 0}, {HARNESS, POLLRDHUP, 0}};
    int64_t start = now_ns();
    for (;;) {
        struct signalfd_siginfo signal;
        siginfo_t ended = {0};
        if (poll(events, 2, WATCH_EVERY_MS) > 0) {
            if (events[1].revents || read(signals, &signal, sizeof signal) < 0) return ABANDONED;
        }
        waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT);
        if (ended.si_pid) return NOT_STOPPED;
        if ((now_ns() - start) / 1e9 > seconds) return OVER_TIME;
        if (resident_bytes(child) > memory) return OVER_MEMORY;
    }
}

/* Orphans become our children, even those that left the process group. */
static void kill_orphans(void) {
    char path[64];
    snprintf(path, sizeof path, "/proc/self/task/%d/children", getpid());
    while (waitpid(-1, NULL, WNOHANG) >= 0) {
        FILE *children = fopen(path, "r");
        if (!children) return;
        for (int pid; fscanf(children, "%d", &pid) == 1;) {
            if (kill(pid, SIGKILL) != 0) return;
            waitpid(pid, NULL, 0);
        }
        fclose(children);
    }
}

int main(int argc, char **argv) {
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGCHLD);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int signals = signalfd(-1, &blocked, SFD_CLOEXEC);
    struct report *report =
        mmap(NULL, sizeof *report, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (argc < 6 || signals < 0 || report == MAP_FAILED) return 1;

    pid_t child = fork();
    if (child < 0) return 1;
    if (child == 0) become_program(argv, &blocked, report);

    report->stop = watch(child, signals, atof(argv[1]), atof(argv[2]));
    report->end_ns = now_ns();
    kill(-child, SIGKILL);
    kill(child, SIGKILL);
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0) return 1;
    kill_orphans();

    report->status = status;
    report->cpu_us = microseconds(usage.ru_utime) + microseconds(usage.ru_stime);
    report->peak_bytes = usage.ru_maxrss * INT64_C(1024);
    report->faults = usage.ru_minflt + usage.ru_majflt;
    return report->stop == ABANDONED || write(HARNESS, report, sizeof *report) < 0;
}
