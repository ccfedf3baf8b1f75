/* What the library's services, generated code and the runtime all share.
 * It includes no system header, because every generated unit reads it. */
#ifndef THUNKC_H
#define THUNKC_H

typedef __UINTPTR_TYPE__ W;
typedef __SIZE_TYPE__ size_t;

/* The next free words of the nursery and of the stack of roots. */
#if defined(__x86_64__) && !defined(__clang__)
#define PINNED_REGISTERS
__extension__ register W *hp __asm__("r15");
__extension__ register W *sp __asm__("r14");
#else
extern W *hp, *sp;
#endif

/* The command line without the runtime's flags. */
extern int rt_argc;
extern char **rt_argv;

/* Writes the statistics, then exits. It may collect. */
_Noreturn void rt_exit(W code);

/* Prints `program: message` and exits with status 1. */
_Noreturn void rt_fatal(const char *message);

/* A zeroed ByteArray#. It may collect, so every heap pointer that C holds is dead after it. */
W rt_new_bytes(size_t size);

/* The same, for a caller that writes every byte. */
W rt_new_raw_bytes(size_t size);

/* An array of either kind is a header, a length and the elements; its pointer has tag 1. */
#define ARRAY_LENGTH(array) (((W *)((array) - 1))[1])
#define ARRAY_DATA(type, array) ((type *)((array) + 15))

static inline void *rt_bytes_data(W bytes) { return ARRAY_DATA(void, bytes); }
static inline size_t rt_bytes_size(W bytes) { return ARRAY_LENGTH(bytes); }

#endif
