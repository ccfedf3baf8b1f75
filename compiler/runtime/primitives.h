/* One macro for each primitive, under the compiler's name for it. An operand is a variable or a
 * constant, so it may be mentioned twice. */
#ifndef PRIMITIVES_H
#define PRIMITIVES_H

#include "object.h"

#define IntAdd(a, b) ((W)a + b)
#define IntSub(a, b) ((W)a - b)
#define IntMul(a, b) ((W)a * b)
#define IntEq(a, b) ((W)a == (W)b)
#define IntNe(a, b) ((W)a != (W)b)
#define IntLt(a, b) ((I)a < (I)b)
#define IntLe(a, b) ((I)a <= (I)b)
#define IntGt(a, b) ((I)a > (I)b)
#define IntGe(a, b) ((I)a >= (I)b)
#define WordLt(a, b) ((W)a < (W)b)
#define WordLe(a, b) ((W)a <= (W)b)
#define And(a, b) ((W)a & b)
#define Or(a, b) ((W)a | b)
#define Xor(a, b) ((W)a ^ b)
#define ShiftLeft(a, b) ((W)a << (b & 63))
#define ShiftRight(a, b) ((W)((I)a >> (b & 63)))
#define ShiftRightLogical(a, b) ((W)a >> (b & 63))
#define IntNegate(a) (-(W)a)
#define Not(a) (~(W)a)
#define PopCount(a) ((W)__builtin_popcountl(a))
#define LeadingZeros(a) ((W)(a ? __builtin_clzl(a) : 64))
#define TrailingZeros(a) ((W)(a ? __builtin_ctzl(a) : 64))
#define NarrowInt8(a) ((W)(signed char)a)
#define NarrowInt16(a) ((W)(short)a)
#define NarrowInt32(a) ((W)(int)a)
#define Retype(a) (a)

#ifdef __clang__
#define OVERFLOWS(op, a, b) __extension__({ I r_; __builtin_##op##_overflow((I)a, (I)b, &r_); })
#else
#define OVERFLOWS(op, a, b) __builtin_##op##_overflow_p((I)a, (I)b, (I)0)
#endif
#define AddOverflows(a, b) OVERFLOWS(add, a, b)
#define SubOverflows(a, b) OVERFLOWS(sub, a, b)
#define MulOverflows(a, b) OVERFLOWS(mul, a, b)

#define WordQuot(a, b) ((W)a / (W)b)
#define WordRem(a, b) ((W)a % (W)b)
#define IntQuot(a, b) ((W)((I)a / (I)b))
#define IntRem(a, b) ((W)((I)a % (I)b))
#define ROUNDS_DOWN(a, b) ((IntRem(a, b) != 0) & ((I)(IntRem(a, b) ^ b) < 0))
#define IntDiv(a, b) (IntQuot(a, b) - ROUNDS_DOWN(a, b))
#define IntMod(a, b) (IntRem(a, b) + ((W)b & -(W)ROUNDS_DOWN(a, b)))

/* By a positive constant. Complementing a negative dividend turns flooring into truncation. */
#define SIGN(a) ShiftRight(a, 63)
#define IntDivPositive(a, b) \
  ((b & (b - 1)) ? SIGN(a) ^ (SIGN(a) ^ a) / b : ShiftRight(a, __builtin_ctzl(b)))
#define IntModPositive(a, b) ((b & (b - 1)) ? a - IntDivPositive(a, b) * b : And(a, (b - 1)))

#define DoubleAdd(a, b) (a + b)
#define DoubleSub(a, b) (a - b)
#define DoubleMul(a, b) (a * b)
#define DoubleDiv(a, b) (a / b)
#define DoubleEq(a, b) (a == b)
#define DoubleNe(a, b) (a != b)
#define DoubleLt(a, b) (a < b)
#define DoubleLe(a, b) (a <= b)
#define DoubleGt(a, b) (a > b)
#define DoubleGe(a, b) (a >= b)
#define DoubleNegate(a) (-(a))
#define FloatAdd(a, b) (a + b)
#define FloatSub(a, b) (a - b)
#define FloatMul(a, b) (a * b)
#define FloatDiv(a, b) (a / b)
#define FloatEq(a, b) (a == b)
#define FloatNe(a, b) (a != b)
#define FloatLt(a, b) (a < b)
#define FloatLe(a, b) (a <= b)
#define FloatGt(a, b) (a > b)
#define FloatGe(a, b) (a >= b)
#define FloatNegate(a) (-(a))
#define DoubleFabs __builtin_fabs
#define DoubleSqrt __builtin_sqrt
#define FloatFabs __builtin_fabsf
#define FloatSqrt __builtin_sqrtf

/* Under names that the C compiler does not know: it would fold constants with other rounding
 * than the C library's, and a program's output would depend on which passes ran. */
#define MATHS(Name, name, ...)                                     \
  double Double##Name(__VA_ARGS__) __asm__(#name) __attribute__((const))
#define FLOAT_MATHS(Name, name, ...)                               \
  float Float##Name(__VA_ARGS__) __asm__(#name "f") __attribute__((const))
#define UNARY_MATHS(Name, name) MATHS(Name, name, double); FLOAT_MATHS(Name, name, float)
MATHS(Power, pow, double, double);
FLOAT_MATHS(Power, pow, float, float);
UNARY_MATHS(Exp, exp);
UNARY_MATHS(Log, log);
UNARY_MATHS(Sin, sin);
UNARY_MATHS(Cos, cos);
UNARY_MATHS(Tan, tan);
UNARY_MATHS(Asin, asin);
UNARY_MATHS(Acos, acos);
UNARY_MATHS(Atan, atan);
UNARY_MATHS(Sinh, sinh);
UNARY_MATHS(Cosh, cosh);
UNARY_MATHS(Tanh, tanh);
UNARY_MATHS(Asinh, asinh);
UNARY_MATHS(Acosh, acosh);
UNARY_MATHS(Atanh, atanh);

#define PUN(from, to, a) ((union { from given; to wanted; }){a}.wanted)
#define BitsToDouble(a) PUN(W, double, a)
#define DoubleToBits(a) PUN(double, W, a)
#define BitsToFloat(a) PUN(unsigned, float, (unsigned)a)
#define FloatToBits(a) ((W)PUN(float, unsigned, a))
#define IntToDouble(a) ((double)(I)a)
#define WordToDouble(a) ((double)(W)a)
#define IntToFloat(a) ((float)(I)a)
#define DoubleToInt(a) (LIKELY(__builtin_fabs(a) < 0x1p63) ? (W)(I)a : (W)1 << 63)
#define FloatToInt DoubleToInt
#define FloatToDouble(a) ((double)a)
#define DoubleToFloat(a) ((float)a)

#define IndexByte(address, i) ((W)((const unsigned char *)address)[(I)i])
#define DataToTag(p) \
  (TAG((W)p) < LAST_TAG ? TAG((W)p) - 1 : p < IMMEDIATE_LIMIT ? p >> 3 : LOW_HALF((W)p - LAST_TAG))

#define Follow(p) (TAG((W)p) || IS_HEADER(*(W *)p) ? (W)p : *(W *)p)

_Noreturn void rt_raise(W exception);
W rt_catch(W action, W handler);
extern W rt_loop_exception;
#define Raise rt_raise
#define RaiseIo rt_raise
#define Catch rt_catch
#define OnLoop(exception) (rt_loop_exception = exception)
#define NewWorld(p) ((void)0)

/* The low half of a reference's header is set while it needs no further write barrier. */
W rt_new_reference(W value);
void rt_remember_reference(W reference);
#define NewRef rt_new_reference
#define ReadRef(r) (((W *)((W)r - 1))[1])
#define WriteRef(r, value) \
  (ReadRef(r) = value, UNLIKELY(!LOW_HALF((W)r - 1)) ? rt_remember_reference(r) : (void)0)
#define SameObject IntEq

W rt_new_array(W length, W element), rt_clone_array(W array), rt_clone_bytes(W bytes);
void rt_remember_card(W array, W card);
#define NewArray rt_new_array
#define CloneArray rt_clone_array
#define ArraySize(a) ARRAY_LENGTH((W)a)
#define ReadArray(a, i) ARRAY_DATA(W, (W)a)[i]
#define IndexArray ReadArray
#define WriteArray(a, i, value) \
  (ReadArray(a, i) = value,     \
   UNLIKELY(!CARDS((W)a)[i >> CARD_SHIFT]) ? rt_remember_card(a, i >> CARD_SHIFT) : (void)0)

#define NewBytes rt_new_bytes
#define CloneBytes rt_clone_bytes
#define BytesSize ArraySize
#define ReadInt(a, i) ARRAY_DATA(W, (W)a)[i]
#define WriteInt(a, i, value) (ReadInt(a, i) = value)
#define IndexInt ReadInt
#define ReadWord8(a, i) ARRAY_DATA(unsigned char, (W)a)[i]
#define WriteWord8(a, i, value) (ReadWord8(a, i) = value)
#define IndexWord8 ReadWord8
#define ReadWord16(a, i) ARRAY_DATA(unsigned short, (W)a)[i]
#define WriteWord16(a, i, value) (ReadWord16(a, i) = value)
#define IndexWord16 ReadWord16
#define ReadWord32(a, i) ARRAY_DATA(unsigned, (W)a)[i]
#define WriteWord32(a, i, value) (ReadWord32(a, i) = value)
#define IndexWord32 ReadWord32
#define ReadDouble(a, i) ARRAY_DATA(double, (W)a)[i]
#define WriteDouble(a, i, value) (ReadDouble(a, i) = value)
#define IndexDouble ReadDouble
#define ReadFloat(a, i) ARRAY_DATA(float, (W)a)[i]
#define WriteFloat(a, i, value) (ReadFloat(a, i) = value)
#define IndexFloat ReadFloat

#endif
