//! Powers with a small literal exponent, which `ghc -O` rounds differently from other powers.
//! The choice is made before any pass, so that no pass changes a result.

use super::typed::{Term, TermKind};
use super::wired::WIRED;
use crate::syntax::ast::{Expr, ExprKind, Literal, Name};

/// Replaces an `operator` that is `^` by a function of the same type, if `exponent` calls for it.
pub fn choose_power(operator: &mut Term, exponent: &Expr) {
    match &mut operator.kind {
        TermKind::Var(Name::Global(name)) if *name == WIRED.power && is_four_or_five(exponent) => {
            *name = WIRED.literal_power;
        }
        TermKind::App(function, args)
            if args.iter().all(|arg| matches!(arg.kind, TermKind::Dictionary(_))) =>
        {
            choose_power(function, exponent);
        }
        _ => {}
    }
}

fn is_four_or_five(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Lit(Literal::Integer(value)) => matches!(u8::try_from(value), Ok(4 | 5)),
        ExprKind::Typed(inner, _) => is_four_or_five(inner),
        _ => false,
    }
}
