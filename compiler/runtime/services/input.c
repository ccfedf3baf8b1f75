/* Reading from handles. Lines and chunks are left in `rt_text`. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "handle.h"

/* Lazy input becomes a list this many characters at a time. */
enum { CHUNK = 1024 };

/* What `peek` gives in place of a length. */
enum { END = 0, BROKEN = -1 };

/* Reads once. Gives the number of new bytes, END or BROKEN. */
static ssize_t refill(struct handle *handle) {
    struct buffer *in = &handle->input;
    if (handle->fd < 0) return END;
    if (in->start > 0) memmove(in->bytes, in->bytes + in->start, in->end - in->start);
    in->end -= in->start;
    in->start = 0;
    if (in->end == in->capacity) {
        in->capacity = in->capacity ? 2 * in->capacity : BUFFER_BYTES;
        in->bytes = rt_resize(in->bytes, in->capacity);
    }
    ssize_t count;
    do count = read(handle->fd, in->bytes + in->end, in->capacity - in->end);
    while (count < 0 && errno == EINTR);
    if (count < 0) rt_fail_errno();
    else in->end += (size_t)count;
    return count;
}

bool rt_handle_read_all(struct handle *handle) {
    ssize_t count;
    do count = refill(handle);
    while (count > 0);
    if (count == BROKEN) return false;
    handle->input.capacity = handle->input.end + 1;
    handle->input.bytes = rt_resize(handle->input.bytes, handle->input.capacity);
    rt_handle_release_fd(handle);
    return true;
}

/* Gives back to the file what was read ahead. */
void rt_handle_unread(struct handle *handle) {
    struct buffer *in = &handle->input;
    if (in->start < in->end && lseek(handle->fd, -(off_t)(in->end - in->start), SEEK_CUR) >= 0)
        in->start = in->end = 0;
}

static bool is_canonical(uint32_t c, int length) {
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    return c >= lowest[length] && (c < 0xD800 || c > 0xDFFF);
}

/* Decodes the next character. Gives its length in bytes, END or BROKEN. */
static int peek(struct handle *handle, uint32_t *c) {
    struct buffer *in = &handle->input;
    for (;;) {
        size_t available = in->end - in->start;
        if (available > 0) {
            *c = in->bytes[in->start];
            if (*c < 0x80 || handle->binary) return 1;
            int length = rt_utf8_decode(in->bytes + in->start, available, c);
            if (length > 0 && is_canonical(*c, length)) return length;
            if (length != 0) break;
        }
        ssize_t count = refill(handle);
        if (count == END && available > 0) break;
        if (count <= 0) return (int)count;
    }
    rt_fail("invalid argument", "invalid byte sequence");
    return BROKEN;
}

static bool prepare_to_read(struct handle *handle) {
    if (!rt_handle_is_open(handle)) return false;
    if (handle->readable) return rt_handle_flush(handle);
    rt_fail("illegal operation", "handle is not open for reading");
    return false;
}

static W no_character(int outcome) { return outcome == END ? rt_fail("end of file", "") : FAILED; }

static W next_char(struct handle *handle, bool consume) {
    uint32_t c;
    int length = prepare_to_read(handle) ? peek(handle, &c) : BROKEN;
    if (length <= 0) return no_character(length);
    if (consume) handle->input.start += (size_t)length;
    return c;
}

W rt_get_char(W h) { return next_char(&rt_handles[h], true); }

W rt_look_ahead(W h) { return next_char(&rt_handles[h], false); }

W rt_at_end(W h) {
    struct handle *handle = &rt_handles[h];
    if (!prepare_to_read(handle)) return FAILED;
    if (handle->input.start < handle->input.end) return 0;
    ssize_t count = refill(handle);
    return count == BROKEN ? FAILED : count == END;
}

W rt_get_line(W h) {
    struct handle *handle = &rt_handles[h];
    if (!prepare_to_read(handle)) return FAILED;
    rt_text.length = 0;
    for (;;) {
        uint32_t c;
        int length = peek(handle, &c);
        if (length == END && rt_text.length > 0) return rt_text.length;
        if (length <= 0) return no_character(length);
        handle->input.start += (size_t)length;
        if (c == '\n') return rt_text.length;
        rt_text_add(c);
    }
}

W rt_get_contents(W h) {
    struct handle *handle = &rt_handles[h];
    struct stat file;
    if (!prepare_to_read(handle)) return FAILED;
    handle->state = SEMI_CLOSED;
    /* A small file gives up its descriptor at once, in case it is never read to the end. */
    bool small = handle->regular && fstat(handle->fd, &file) == 0 && file.st_size < BUFFER_BYTES;
    return !small || rt_handle_read_all(handle) ? 0 : FAILED;
}

/* Waits for the first character only. Gives 0, and closes the handle, at the end. */
W rt_get_chunk(W h) {
    struct handle *handle = &rt_handles[h];
    struct buffer *in = &handle->input;
    if (handle->state == CLOSED)
        return rt_fail("illegal operation", "delayed read on closed handle");
    rt_text.length = 0;
    rt_text_reserve(&rt_text, CHUNK);
    uint32_t *chars = rt_text.chars;
    int length = peek(handle, chars);
    if (length <= 0) return rt_close(h) == 0 && length == END ? 0 : FAILED;
    in->start += (size_t)length;
    size_t count = 1;
    for (; count < CHUNK && in->start < in->end; count++, in->start += (size_t)length) {
        chars[count] = in->bytes[in->start];
        length = 1;
        if (chars[count] < 0x80 || handle->binary) continue;
        length = rt_utf8_decode(in->bytes + in->start, in->end - in->start, &chars[count]);
        if (length <= 0 || !is_canonical(chars[count], length)) break;
    }
    return count;
}
