/* Why the last call failed, in the words of Haskell's IOError. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "services.h"

static const char *error_kind = "", *error_description = "";

W rt_error_kind(void) { return (W)error_kind; }

W rt_error_description(void) { return (W)error_description; }

W rt_fail(const char *kind, const char *description) {
    error_kind = kind;
    error_description = description;
    return FAILED;
}

static const char *kind_of(int code) {
    switch (code) {
    case ENOENT: case ENXIO: return "does not exist";
    case EEXIST: return "already exists";
    case EACCES: case EPERM: case EROFS: case EFBIG: case EDQUOT: return "permission denied";
    case EBUSY: case ETXTBSY: return "resource busy";
    case EMFILE: case ENFILE: case ENOSPC: case ENOMEM: case EAGAIN: return "resource exhausted";
    case EISDIR: case ENOTDIR: return "inappropriate type";
    case EINVAL: case EBADF: case ENAMETOOLONG: case ELOOP: return "invalid argument";
    case EPIPE: case ECONNRESET: return "resource vanished";
    case ESPIPE: case ENODEV: return "unsupported operation";
    case EIO: return "hardware fault";
    default: return "failed";
    }
}

W rt_fail_errno(void) { return rt_fail(kind_of(errno), strerror(errno)); }

void *rt_resize(void *block, size_t bytes) {
    void *resized = realloc(block, bytes);
    if (!resized) rt_fatal("out of memory");
    return resized;
}
