/* UTF-8, and strings on their way between Haskell and C. */
#include <string.h>

#include "services.h"

/* As in GHC, a byte that is not UTF-8 in an argument or a path is this plus the byte. */
enum { ESCAPED_BYTE = 0xDC00 };

struct text rt_text;

void rt_text_reserve(struct text *text, size_t more) {
    if (text->capacity - text->length >= more) return;
    text->capacity = 2 * (text->length + more);
    text->chars = rt_resize(text->chars, text->capacity * sizeof *text->chars);
}

void rt_text_clear(void) { rt_text.length = 0; }

void rt_text_add(W c) {
    rt_text_reserve(&rt_text, 1);
    rt_text.chars[rt_text.length++] = (uint32_t)c;
}

W rt_text_at(W position) { return rt_text.chars[position]; }

/* The caller frees the result. */
char *rt_text_to_utf8(void) {
    unsigned char *bytes = rt_resize(NULL, 4 * rt_text.length + 1);
    size_t size = 0;
    for (size_t i = 0; i < rt_text.length; i++)
        size += rt_utf8_encode(rt_text.chars[i], bytes + size);
    bytes[size] = 0;
    return rt_resize(bytes, size + 1);
}

size_t rt_utf8_encode(uint32_t c, unsigned char *out) {
    if (c < 0x80 || c - (ESCAPED_BYTE + 0x80) < 0x80) {
        *out = (unsigned char)c;
        return 1;
    }
    size_t length = c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, c >>= 6) out[i] = 0x80 | (c & 0x3F);
    *out = (unsigned char)(0xFF00 >> length | c);
    return length;
}

/* The length of the first sequence: 0 if it is cut short, -1 if it is malformed. Overlong forms
   and surrogates are let through, because string literals use them. */
int rt_utf8_decode(const unsigned char *bytes, size_t available, uint32_t *c) {
    *c = *bytes;
    if (*c < 0x80) return 1;
    if (*c < 0xC0 || *c > 0xF4) return -1;
    int length = *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : 4;
    *c &= 0x7Fu >> length;
    for (int i = 1; i < length; i++) {
        if ((size_t)i == available) return 0;
        if ((bytes[i] & 0xC0) != 0x80) return -1;
        *c = *c << 6 | (bytes[i] & 0x3F);
    }
    return *c > 0x10FFFF ? -1 : length;
}

/* The code point in a C string, times eight, plus its length. */
W rt_utf8_at(W text, W offset) {
    const unsigned char *bytes = (const unsigned char *)text + offset;
    uint32_t c;
    int length = rt_utf8_decode(bytes, 4, &c);
    return length > 0 ? (W)c * 8 + (W)length : (W)(ESCAPED_BYTE + *bytes) * 8 + 1;
}

/* A new ByteArray#; `data` must be outside the heap. */
W rt_bytes_from(const void *data, size_t size) {
    W bytes = rt_new_raw_bytes(size);
    memcpy(rt_bytes_data(bytes), data, size);
    return bytes;
}
