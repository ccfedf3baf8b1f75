/* The table of handles: opening, closing, and their settings. */
#define _DEFAULT_SOURCE
#include "handle.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

enum mode { READ_MODE, WRITE_MODE, APPEND_MODE, READ_WRITE_MODE };

static struct handle standard[] = {
    {.name = "<stdin>", .fd = 0, .buffering = BUFFERING_UNDECIDED, .readable = true},
    {.name = "<stdout>", .fd = 1, .buffering = BUFFERING_UNDECIDED, .writable = true},
    {.name = "<stderr>", .fd = 2, .buffering = UNBUFFERED, .writable = true},
};

struct handle *rt_handles = standard;
static size_t handle_count = 3, handle_capacity = 3;

/* Every file opened before this one has given up its descriptor, so scans may start here. */
static size_t first_live = 3;

W rt_handle_name(W h) { return (W)rt_handles[h].name; }

bool rt_handle_is_open(struct handle *handle) {
    if (handle->state == OPEN) return true;
    const char *why = handle->state == CLOSED ? "handle is closed" : "handle is semi-closed";
    rt_fail("illegal operation", why);
    return false;
}

void rt_handle_release_fd(struct handle *handle) {
    if (handle->fd >= 0) close(handle->fd);
    handle->fd = -1;
    while (first_live < handle_count && rt_handles[first_live].fd < 0) first_live++;
}

/* There are no finalisers, so files that are being read lazily are moved into memory instead:
   one that is about to change, or all of them (NULL) when descriptors run out. */
static void absorb_lazy_readers(const struct stat *file) {
    for (size_t h = first_live; h < handle_count; h++) {
        struct handle *reader = &rt_handles[h];
        if (reader->fd < 0 || reader->state != SEMI_CLOSED || !reader->regular) continue;
        if (!file || (file->st_dev == reader->device && file->st_ino == reader->inode))
            rt_handle_read_all(reader);
    }
}

static int open_descriptor(const char *path, enum mode mode, struct stat *file) {
    static const int flags[] = {O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC,
                                O_WRONLY | O_CREAT | O_APPEND, O_RDWR | O_CREAT};
    if (mode != READ_MODE && first_live < handle_count && stat(path, file) == 0)
        absorb_lazy_readers(file);
    int fd = open(path, flags[mode] | O_NOCTTY, 0666);
    if (fd < 0 && errno == EMFILE) {
        absorb_lazy_readers(NULL);
        fd = open(path, flags[mode] | O_NOCTTY, 0666);
    }
    if (fd < 0 || fstat(fd, file) < 0) rt_fail_errno();
    else if (S_ISDIR(file->st_mode)) rt_fail("inappropriate type", "is a directory");
    else return fd;
    if (fd >= 0) close(fd);
    return -1;
}

/* Opens the file whose path is in `rt_text`. */
W rt_open(W mode) {
    char *path = rt_text_to_utf8();
    struct stat file;
    int fd = open_descriptor(path, (enum mode)mode, &file);
    if (fd < 0) {
        free(path);
        return FAILED;
    }
    if (handle_count == handle_capacity) {
        bool first = rt_handles == standard;
        handle_capacity *= 2;
        rt_handles = rt_resize(first ? NULL : rt_handles, handle_capacity * sizeof *rt_handles);
        if (first) memcpy(rt_handles, standard, sizeof standard);
    }
    rt_handles[handle_count] = (struct handle){
        .name = path,
        .fd = fd,
        .buffering = S_ISREG(file.st_mode) ? BLOCK_BUFFERED : BUFFERING_UNDECIDED,
        .readable = mode == READ_MODE || mode == READ_WRITE_MODE,
        .writable = mode != READ_MODE,
        .regular = S_ISREG(file.st_mode),
        .device = file.st_dev,
        .inode = file.st_ino,
    };
    return handle_count++;
}

W rt_close(W h) {
    struct handle *handle = &rt_handles[h];
    bool flushed = rt_handle_flush(handle);
    rt_handle_release_fd(handle);
    free(handle->input.bytes);
    free(handle->output.bytes);
    handle->input = handle->output = (struct buffer){0};
    handle->state = CLOSED;
    return flushed ? 0 : FAILED;
}

bool rt_flush_handles(void) {
    bool flushed = rt_handle_flush(&rt_handles[1]);
    flushed &= rt_handle_flush(&rt_handles[2]);
    for (size_t h = first_live; h < handle_count; h++) flushed &= rt_handle_flush(&rt_handles[h]);
    return flushed;
}

W rt_handle_buffering(W h) {
    struct handle *handle = &rt_handles[h];
    if (handle->buffering == BUFFERING_UNDECIDED)
        handle->buffering = isatty(handle->fd) ? LINE_BUFFERED : BLOCK_BUFFERED;
    return handle->buffering;
}

W rt_handle_set_buffering(W h, W buffering) {
    struct handle *handle = &rt_handles[h];
    if (handle->state == CLOSED) return rt_fail("illegal operation", "handle is closed");
    handle->buffering = (enum buffering)buffering;
    return 0;
}

W rt_handle_set_binary(W h, W binary) {
    rt_handles[h].binary = binary;
    return 0;
}

W rt_handle_state(W h) { return rt_handles[h].state; }

/* Bit 0: readable; bit 1: writable; bit 2: seekable; bit 3: a terminal. */
W rt_handle_abilities(W h) {
    struct handle *handle = &rt_handles[h];
    if (!rt_handle_is_open(handle)) return FAILED;
    bool seekable = lseek(handle->fd, 0, SEEK_CUR) >= 0, terminal = isatty(handle->fd);
    return (W)(handle->readable | handle->writable << 1 | seekable << 2 | terminal << 3);
}

/* Gives whether the terminal echoes; an `echo` of 0 or 1 sets that first. */
W rt_handle_echo(W h, W echo) {
    struct termios settings;
    if (tcgetattr(rt_handles[h].fd, &settings) < 0) return 0;
    if (echo > 1) return (settings.c_lflag & ECHO) != 0;
    settings.c_lflag = echo ? settings.c_lflag | ECHO : settings.c_lflag & ~(tcflag_t)ECHO;
    return tcsetattr(rt_handles[h].fd, TCSANOW, &settings) < 0 ? rt_fail_errno() : echo;
}

/* `origin` is the position of a constructor of System.IO.SeekMode. Gives the new offset. */
W rt_handle_seek(W h, W origin, W offset) {
    static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
    struct handle *handle = &rt_handles[h];
    if (!rt_handle_is_open(handle) || !rt_handle_flush(handle)) return FAILED;
    if (lseek(handle->fd, 0, SEEK_CUR) < 0)
        return rt_fail("illegal operation", "handle is not seekable");
    rt_handle_unread(handle);
    off_t position = lseek(handle->fd, (off_t)offset, origins[origin]);
    return position < 0 ? rt_fail_errno() : (W)position;
}

W rt_handle_size(W h) {
    struct handle *handle = &rt_handles[h];
    struct stat file;
    if (!rt_handle_is_open(handle) || !rt_handle_flush(handle)) return FAILED;
    if (fstat(handle->fd, &file) < 0) return rt_fail_errno();
    if (!S_ISREG(file.st_mode)) return rt_fail("inappropriate type", "not a regular file");
    return (W)file.st_size;
}
