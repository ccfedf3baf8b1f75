//! Types whose values, once evaluated, hold on to nothing else (§3.5).

use crate::core::{Alt, Data, Head, Pattern, Program, Rep, Ty, Var};

/// Strict fields are followed this far, which also rules out recursive types.
const MAX_NESTING: usize = 3;

pub fn is_safe(program: &Program, rep: Rep, ty: Ty) -> bool {
    is_safe_within(program, rep, ty, MAX_NESTING)
}

/// Whether a case's result is safe. The patterns tell its type when the binder does not.
pub fn is_safe_result(program: &Program, binder: Var, alts: &[Alt]) -> bool {
    match alts.first().map(|alt| &alt.pattern) {
        Some(Pattern::Con(con, _)) => is_safe_data(program, con.data, MAX_NESTING),
        Some(Pattern::Tuple(vars)) => {
            vars.iter().all(|var| var.rep != Rep::Lazy && is_safe(program, var.rep, var.ty))
        }
        _ => is_safe(program, binder.rep, binder.ty),
    }
}

fn is_safe_within(program: &Program, rep: Rep, ty: Ty, nesting: usize) -> bool {
    match ty.head {
        _ if !rep.is_pointer() => true,
        Head::Data(name) if !ty.function && nesting > 0 => {
            program.types.get(&name).is_some_and(|data| is_safe_data(program, *data, nesting - 1))
        }
        _ => false,
    }
}

fn is_safe_data(program: &Program, data: Data, nesting: usize) -> bool {
    let mut fields = data.constructors.iter().flat_map(|constructor| &constructor.fields);
    // The digits of a large `Integer` are bytes, which erased types cannot show.
    data.name.as_str() == "Base.Integer"
        || fields.all(|f| f.rep != Rep::Lazy && is_safe_within(program, f.rep, f.ty, nesting))
}
