//! `Enum` and `Bounded`.

use super::Methods;
use super::build::Builder;
use crate::syntax::ast::{Binding, ConDecl, Expr, Literal, Name, PatKind};
use crate::syntax::names::{base, plain};

pub const NOT_ENUMERATION_OR_PRODUCT: &str =
    "it must have exactly one constructor, or only constructors without fields";

pub fn enumerate(b: &Builder<'_>) -> Methods {
    if !b.is_enumeration() {
        return Err("one of its constructors has fields".to_owned());
    }
    let last = b.data.constructors.len() - 1;
    let values = |range: Expr| b.call("map", [b.call("toEnum", []), range]);
    Ok(vec![
        b.function("fromEnum", |[x]| position(b, x)),
        b.function("toEnum", |[n]| at_position(b, n, out_of_range(b, n, last))),
        step(b, "succ", "+", ("last", last)),
        step(b, "pred", "-", ("first", 0)),
        b.function("enumFrom", |[x]| values(b.call("enumFromTo", [position(b, x), b.int(last)]))),
        b.function("enumFromThen", |[x, y]| {
            let limit = b.if_else(b.compare_tags(">#", x, y), b.int(0), b.int(last));
            values(b.call("enumFromThenTo", [position(b, x), position(b, y), limit]))
        }),
    ])
}

pub fn bounded(b: &Builder<'_>) -> Methods {
    let constructors = &b.data.constructors;
    if !b.is_enumeration() && constructors.len() > 1 {
        return Err(NOT_ENUMERATION_OR_PRODUCT.to_owned());
    }
    let bound = |name: &str, constructor: &ConDecl| {
        let fields = constructor.fields.iter().map(|_| b.call(name, []));
        b.function(name, |[]| b.construct(constructor, fields))
    };
    Ok(vec![
        bound("minBound", &constructors[0]),
        bound("maxBound", &constructors[constructors.len() - 1]),
    ])
}

/// The position of a value's constructor, as an `Int`.
pub fn position(b: &Builder<'_>, value: Name) -> Expr {
    b.call("I#", [b.tag(value)])
}

/// The constructor at the position that the `Int` called `n` holds, or else `fallback`.
pub fn at_position(b: &Builder<'_>, n: Name, fallback: Expr) -> Expr {
    let known = b.data.constructors.iter().zip(0..).map(|(constructor, index)| {
        let literal = b.pat(PatKind::Lit(Literal::UnboxedInt(index)));
        (b.con_pat(base("I#"), [literal]), b.construct(constructor, []))
    });
    b.case(b.var(n), known.chain([(b.wildcard(), fallback)]))
}

fn step(b: &Builder<'_>, name: &str, operator: &str, (end, index): (&str, usize)) -> Binding {
    let ty = plain(b.data.name.name);
    let message = format!("{name}{{{ty}}}: tried to take `{name}' of {end} tag in enumeration");
    b.function(name, |[x]| {
        let next = b.call("toEnum", [b.call(operator, [position(b, x), b.int(1)])]);
        let at_end = b.call("==", [position(b, x), b.int(index)]);
        b.if_else(at_end, b.call("error", [b.string(&message)]), next)
    })
}

fn out_of_range(b: &Builder<'_>, n: Name, last: usize) -> Expr {
    let before = b.string(&format!("toEnum{{{}}}: tag (", plain(b.data.name.name)));
    let after = b.string(&format!(") is outside of enumeration's range (0,{last})"));
    let rest = b.call("showsPrec", [b.int(0), b.var(n), after]);
    b.call("error", [b.call("++", [before, rest])])
}
