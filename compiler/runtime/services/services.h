/* What the library's C files share. Their entry points are declared by `foreign import`. */
#ifndef THUNKC_SERVICES_H
#define THUNKC_SERVICES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../thunkc.h"

/* The result of a call that failed; `rt_error_kind` and `rt_error_description` say why. */
#define FAILED ((W)-1)

/* errors.c */
W rt_fail(const char *kind, const char *description);
W rt_fail_errno(void);
W rt_error_description(void);
void *rt_resize(void *block, size_t bytes);

/* text.c: one string on its way between Haskell and C. */
struct text {
    uint32_t *chars;
    size_t length, capacity;
};
extern struct text rt_text;
void rt_text_reserve(struct text *text, size_t more);
void rt_text_add(W c);
char *rt_text_to_utf8(void);
size_t rt_utf8_encode(uint32_t c, unsigned char *out);
int rt_utf8_decode(const unsigned char *bytes, size_t available, uint32_t *c);
W rt_bytes_from(const void *data, size_t size);

#endif
