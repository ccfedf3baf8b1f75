//! Primitives whose result is known at compile time.

use crate::core::{Atom, Literal, Prim};

pub fn fold(prim: Prim, args: &[Atom]) -> Option<Atom> {
    use Literal::{Double, Float, Word};
    let computed = match *args {
        [Atom::Lit(Word(a))] => of_word(prim, a),
        [Atom::Lit(Word(a)), Atom::Lit(Word(b))] => of_words(prim, a, b).map(Word),
        [Atom::Lit(Double(a))] => of_double(prim, f64::from_bits(a)),
        [Atom::Lit(Double(a)), Atom::Lit(Double(b))] => {
            of_doubles(prim, f64::from_bits(a), f64::from_bits(b))
        }
        [Atom::Lit(Float(a))] => of_float(prim, f32::from_bits(a)),
        [Atom::Lit(Float(a)), Atom::Lit(Float(b))] => {
            of_floats(prim, f32::from_bits(a), f32::from_bits(b))
        }
        _ => None,
    };
    // The bits of a NaN depend on the machine that makes it.
    let computed = computed.filter(|literal| match *literal {
        Double(bits) => !f64::from_bits(bits).is_nan(),
        Float(bits) => !f32::from_bits(bits).is_nan(),
        _ => true,
    });
    computed.map(Atom::Lit).or_else(|| identity(prim, args))
}

fn identity(prim: Prim, args: &[Atom]) -> Option<Atom> {
    use Prim::*;
    let is = |atom: Atom, word: i64| atom == Atom::word(word);
    match (prim, args) {
        (Retype, &[a]) => Some(a),
        (IntAdd | IntSub | Or | Xor | ShiftLeft | ShiftRight, &[a, b]) if is(b, 0) => Some(a),
        (IntAdd | Or | Xor, &[a, b]) if is(a, 0) => Some(b),
        (IntMul | IntQuot | IntDiv, &[a, b]) if is(b, 1) => Some(a),
        (IntMul, &[a, b]) if is(a, 1) => Some(b),
        (IntMul | And, &[a, b]) if is(a, 0) || is(b, 0) => Some(Atom::word(0)),
        (AddOverflows | SubOverflows, &[_, b]) if is(b, 0) => Some(Atom::word(0)),
        (MulOverflows, &[a, b]) if is(a, 1) || is(b, 1) => Some(Atom::word(0)),
        (IntEq | IntLe | IntGe, &[a, b]) if a == b => Some(Atom::word(1)),
        (IntNe | IntLt | IntGt, &[a, b]) if a == b => Some(Atom::word(0)),
        _ => None,
    }
}

fn of_word(prim: Prim, a: i64) -> Option<Literal> {
    Some(match prim {
        Prim::IntNegate => Literal::Word(a.wrapping_neg()),
        Prim::Not => Literal::Word(!a),
        Prim::NarrowInt8 => Literal::Word(i64::from(a as i8)),
        Prim::NarrowInt16 => Literal::Word(i64::from(a as i16)),
        Prim::NarrowInt32 => Literal::Word(i64::from(a as i32)),
        Prim::IntToDouble => Literal::double(a as f64),
        Prim::IntToFloat => Literal::float(a as f32),
        _ => return None,
    })
}

fn of_words(prim: Prim, a: i64, b: i64) -> Option<i64> {
    let shift = u32::try_from(b).ok().filter(|count| *count < 64);
    // Whether rounding towards zero and rounding down differ.
    let rounds_up = || a.checked_rem(b).map(|rem| rem != 0 && (rem < 0) != (b < 0));
    Some(match prim {
        Prim::IntAdd => a.wrapping_add(b),
        Prim::IntSub => a.wrapping_sub(b),
        Prim::IntMul => a.wrapping_mul(b),
        Prim::IntQuot => a.checked_div(b)?,
        Prim::IntRem => a.checked_rem(b)?,
        Prim::IntDiv => a.checked_div(b)? - i64::from(rounds_up()?),
        Prim::IntMod => a.checked_rem(b)? + if rounds_up()? { b } else { 0 },
        Prim::And => a & b,
        Prim::Or => a | b,
        Prim::Xor => a ^ b,
        Prim::ShiftLeft => a << shift?,
        Prim::ShiftRight => a >> shift?,
        Prim::ShiftRightLogical => (a.cast_unsigned() >> shift?).cast_signed(),
        Prim::IntEq => i64::from(a == b),
        Prim::IntNe => i64::from(a != b),
        Prim::IntLt => i64::from(a < b),
        Prim::IntLe => i64::from(a <= b),
        Prim::IntGt => i64::from(a > b),
        Prim::IntGe => i64::from(a >= b),
        Prim::WordLt => i64::from(a.cast_unsigned() < b.cast_unsigned()),
        Prim::WordLe => i64::from(a.cast_unsigned() <= b.cast_unsigned()),
        Prim::AddOverflows => i64::from(a.checked_add(b).is_none()),
        Prim::SubOverflows => i64::from(a.checked_sub(b).is_none()),
        Prim::MulOverflows => i64::from(a.checked_mul(b).is_none()),
        _ => return None,
    })
}

fn of_double(prim: Prim, a: f64) -> Option<Literal> {
    match prim {
        Prim::DoubleNegate => Some(Literal::double(-a)),
        Prim::DoubleToFloat => Some(Literal::float(a as f32)),
        _ => None,
    }
}

fn of_float(prim: Prim, a: f32) -> Option<Literal> {
    match prim {
        Prim::FloatNegate => Some(Literal::float(-a)),
        Prim::FloatToDouble => Some(Literal::double(f64::from(a))),
        _ => None,
    }
}

fn of_doubles(prim: Prim, a: f64, b: f64) -> Option<Literal> {
    Some(Literal::double(match prim {
        Prim::DoubleAdd => a + b,
        Prim::DoubleSub => a - b,
        Prim::DoubleMul => a * b,
        Prim::DoubleDiv => a / b,
        _ => return None,
    }))
}

fn of_floats(prim: Prim, a: f32, b: f32) -> Option<Literal> {
    Some(Literal::float(match prim {
        Prim::FloatAdd => a + b,
        Prim::FloatSub => a - b,
        Prim::FloatMul => a * b,
        Prim::FloatDiv => a / b,
        _ => return None,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_rounds_as_haskell_does() {
        let all = [Prim::IntQuot, Prim::IntRem, Prim::IntDiv, Prim::IntMod];
        assert_eq!(all.map(|prim| of_words(prim, -7, 2)), [-3, -1, -4, 1].map(Some));
        assert_eq!(all.map(|prim| of_words(prim, 7, -2)), [-3, 1, -4, -1].map(Some));
        assert_eq!(all.map(|prim| of_words(prim, -8, 2)), [-4, 0, -4, 0].map(Some));
    }

    #[test]
    fn undefined_operations_are_left_for_their_guards() {
        assert_eq!(of_words(Prim::IntDiv, 1, 0), None);
        assert_eq!(of_words(Prim::IntRem, i64::MIN, -1), None);
        assert_eq!(of_words(Prim::ShiftLeft, 1, 64), None);
    }
}
