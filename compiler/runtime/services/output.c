/* Writing to handles. */
#include <errno.h>
#include <unistd.h>

#include "handle.h"

/* GHC commits a string in batches of this many characters, or at a newline if the handle is line
   buffered. So do we, so that a string that throws part way has printed the same text. */
enum { BATCH = 2047 };

/* Uncommitted characters. A stack, because evaluating one string may print another. */
static struct text pending;

bool rt_handle_flush(struct handle *handle) {
    struct buffer *out = &handle->output;
    bool written = true;
    while (written && out->start < out->end) {
        ssize_t count = write(handle->fd, out->bytes + out->start, out->end - out->start);
        if (count >= 0) out->start += (size_t)count;
        else if (errno != EINTR) written = false;
    }
    if (!written) rt_fail_errno();
    out->start = out->end = 0;
    return written;
}

static bool prepare_to_write(W h) {
    struct handle *handle = &rt_handles[h];
    if (!rt_handle_is_open(handle)) return false;
    if (!handle->writable) {
        rt_fail("illegal operation", "handle is not open for writing");
        return false;
    }
    if (!handle->output.bytes) {
        handle->output.bytes = rt_resize(NULL, BUFFER_BYTES);
        rt_handle_buffering(h);
    }
    if (handle->readable) rt_handle_unread(handle);
    return true;
}

static bool commit(struct handle *handle, const uint32_t *chars, size_t count) {
    struct buffer *out = &handle->output;
    if (!rt_handle_is_open(handle)) return false;
    if (BUFFER_BYTES - out->end < 4 * count && !rt_handle_flush(handle)) return false;
    unsigned char *next = out->bytes + out->end;
    for (size_t i = 0; i < count; i++) {
        if (chars[i] < 0x80 || handle->binary) *next++ = (unsigned char)chars[i];
        else next += rt_utf8_encode(chars[i], next);
    }
    out->end = (size_t)(next - out->bytes);
    if (handle->buffering == BLOCK_BUFFERED || count == 0) return true;
    if (handle->buffering == LINE_BUFFERED && chars[count - 1] != '\n') return true;
    return rt_handle_flush(handle);
}

/* Gives the position at which the string starts. */
W rt_put_begin(W h) {
    if (!prepare_to_write(h)) return FAILED;
    rt_text_reserve(&pending, BATCH + 1);
    return pending.length;
}

/* Commits the characters before `end`, and a newline if asked. Gives `start`. */
W rt_put_end(W h, W start, W end, W newline) {
    if (newline) pending.chars[end++] = '\n';
    pending.length = start;
    return commit(&rt_handles[h], pending.chars + start, end - start) ? start : FAILED;
}

/* Gives the position of the next character. */
W rt_put(W h, W start, W at, W c) {
    enum buffering buffering = rt_handles[h].buffering;
    pending.chars[at++] = (uint32_t)c;
    pending.length = at;
    bool wait = buffering == BLOCK_BUFFERED || (buffering == LINE_BUFFERED && c != '\n');
    return wait && at - start < BATCH ? at : rt_put_end(h, start, at, 0);
}

W rt_put_char(W h, W c) {
    uint32_t only = (uint32_t)c;
    return prepare_to_write(h) && commit(&rt_handles[h], &only, 1) ? 0 : FAILED;
}

W rt_flush(W h) { return prepare_to_write(h) && rt_handle_flush(&rt_handles[h]) ? 0 : FAILED; }
