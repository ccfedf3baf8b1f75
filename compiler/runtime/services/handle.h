/* A Haskell Handle is an index into `rt_handles`. Entries are never reused. */
#ifndef THUNKC_HANDLE_H
#define THUNKC_HANDLE_H

#include <sys/types.h>

#include "services.h"

enum { BUFFER_BYTES = 32768 };

enum state { OPEN, SEMI_CLOSED, CLOSED };

/* The first three are in the order of System.IO.BufferMode. */
enum buffering { UNBUFFERED, LINE_BUFFERED, BLOCK_BUFFERED, BUFFERING_UNDECIDED };

/* The bytes from `start` to `end` are waiting to be read or written. */
struct buffer {
    unsigned char *bytes;
    size_t start, end, capacity;
};

struct handle {
    const char *name;
    int fd; /* -1 once the file is closed, or all of it is in `input` */
    enum state state;
    enum buffering buffering;
    bool readable, writable;
    bool binary;  /* one byte for each character, and not UTF-8 */
    bool regular; /* a file on disk that the program opened */
    dev_t device;
    ino_t inode;
    struct buffer input, output;
};

extern struct handle *rt_handles;

/* Those that give a bool give false after recording an error. */

/* handle.c */
bool rt_handle_is_open(struct handle *handle);
void rt_handle_release_fd(struct handle *handle);
W rt_handle_buffering(W h);
W rt_close(W h);
bool rt_flush_handles(void);

/* input.c */
bool rt_handle_read_all(struct handle *handle);
void rt_handle_unread(struct handle *handle);

/* output.c */
bool rt_handle_flush(struct handle *handle);

#endif
