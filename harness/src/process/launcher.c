/* Runs programs one after another, each within limits, and reports what they used.
 *
 * A child inherits its parent's peak resident size, so that parent must be small.
 * Descriptor 0 is a socket to the harness, which sends a `struct request`. The child sends its pid
 * and waits for a byte, which lets the harness attach counters; the launcher sends a `struct report`
 * at the end. When the socket closes, everything started here is killed. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { HARNESS = 0, WATCH_EVERY_MS = 50 };
enum stop { NOT_STOPPED, OVER_TIME, OVER_MEMORY, ABANDONED };

/* `text_bytes` of strings follow, each ending in a zero: the working directory, the file for
 * standard input, the arguments from the program's own path on, and the environment. */
struct request {
    double seconds;
    uint64_t memory, file_size, core, arguments, variables, text_bytes;
};

struct job {
    struct request request;
    char *text, *dir, *input, **argv, **envp;
};

struct report {
    int64_t start_error, stop, status, start_ns, end_ns, cpu_us, peak_bytes, faults, is_alone;
};

static int64_t now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static int64_t microseconds(struct timeval time) {
    return time.tv_sec * INT64_C(1000000) + time.tv_usec;
}

static uint64_t resident_bytes(pid_t pid) {
    char path[64];
    long pages = 0;
    snprintf(path, sizeof path, "/proc/%d/statm", pid);
    FILE *file = fopen(path, "r");
    if (!file) return 0;
    if (fscanf(file, "%*d %ld", &pages) != 1) pages = 0;
    fclose(file);
    return (uint64_t)pages * sysconf(_SC_PAGESIZE);
}

static bool receive(void *into, size_t bytes) {
    /* A stop and a continue cut even MSG_WAITALL short. */
    for (ssize_t got; bytes > 0; bytes -= got, into = (char *)into + got) {
        if ((got = recv(HARNESS, into, bytes, MSG_WAITALL)) <= 0) return false;
    }
    return true;
}

static char *next_string(char **text) {
    char *string = *text;
    *text += strlen(string) + 1;
    return string;
}

static char **next_strings(char **text, size_t count) {
    char **strings = calloc(count + 1, sizeof *strings);
    for (size_t i = 0; strings && i < count; i++) strings[i] = next_string(text);
    return strings;
}

static bool receive_job(struct job *job) {
    if (!receive(&job->request, sizeof job->request)) return false;
    char *text = job->text = malloc(job->request.text_bytes);
    if (!text || !receive(text, job->request.text_bytes)) return false;
    job->dir = next_string(&text);
    job->input = next_string(&text);
    job->argv = next_strings(&text, job->request.arguments);
    job->envp = next_strings(&text, job->request.variables);
    return job->argv && job->envp;
}

/* A number that names no core leaves the choice to the scheduler. */
static void pin(uint64_t core) {
    cpu_set_t cores;
    if (core >= CPU_SETSIZE) return;
    CPU_ZERO(&cores);
    CPU_SET(core, &cores);
    sched_setaffinity(0, sizeof cores, &cores);
}

static void become_program(const struct job *job, const sigset_t *blocked, struct report *report) {
    int64_t pid = getpid();
    rlim_t file_size = job->request.file_size;
    char go;
    pin(job->request.core);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_UNBLOCK, blocked, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){file_size, file_size});
    if (write(HARNESS, &pid, sizeof pid) < 0 || read(HARNESS, &go, 1) != 1) _exit(127);
    int input = chdir(job->dir) == 0 ? open(job->input, O_RDONLY | O_CLOEXEC) : -1;
    report->start_ns = now_ns();
    if (input >= 0 && dup2(input, 0) == 0) execve(job->argv[0], job->argv, job->envp);
    report->start_error = errno;
    _exit(127);
}

/* Leaves the child unreaped, so that its pid still names its process group. */
static enum stop watch(pid_t child, int signals, const struct request *limits) {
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
        if ((now_ns() - start) / 1e9 > limits->seconds) return OVER_TIME;
        if (resident_bytes(child) > limits->memory) return OVER_MEMORY;
    }
}

/* Orphans become our children, even those that left the process group. False if one lives on. */
static bool kill_orphans(void) {
    char path[64];
    snprintf(path, sizeof path, "/proc/self/task/%d/children", getpid());
    while (waitpid(-1, NULL, WNOHANG) >= 0) {
        FILE *children = fopen(path, "r");
        if (!children) return false;
        for (int pid; fscanf(children, "%d", &pid) == 1;) {
            if (kill(pid, SIGKILL) != 0) return false;
            waitpid(pid, NULL, 0);
        }
        fclose(children);
    }
    return true;
}

static bool run(const struct job *job, const sigset_t *blocked, int signals,
                struct report *report) {
    *report = (struct report){0};
    pid_t child = fork();
    if (child < 0) return false;
    if (child == 0) become_program(job, blocked, report);

    report->stop = watch(child, signals, &job->request);
    report->end_ns = now_ns();
    kill(-child, SIGKILL);
    kill(child, SIGKILL);
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0) return false;
    report->is_alone = kill_orphans();

    report->status = status;
    report->cpu_us = microseconds(usage.ru_utime) + microseconds(usage.ru_stime);
    report->peak_bytes = usage.ru_maxrss * INT64_C(1024);
    report->faults = usage.ru_minflt + usage.ru_majflt;
    return report->stop != ABANDONED && write(HARNESS, report, sizeof *report) >= 0;
}

int main(void) {
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGCHLD);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int signals = signalfd(-1, &blocked, SFD_CLOEXEC);
    struct report *report =
        mmap(NULL, sizeof *report, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (signals < 0 || report == MAP_FAILED) return 1;

    for (struct job job; receive_job(&job);) {
        if (!run(&job, &blocked, signals, report)) return 1;
        free(job.text);
        free(job.argv);
        free(job.envp);
    }
    return 0;
}
