//! `Eq` and `Ord`: an equation for each constructor with fields, then one that compares tags.

use super::Methods;
use super::build::Builder;
use crate::syntax::ast::{Binding, Expr, Name};
use crate::syntax::names::base;

/// Up to this many constructors GHC defines `<` directly, which shows when a last field is NaN.
const SMALL_FAMILY: usize = 6;

pub fn eq(b: &Builder<'_>) -> Methods {
    let all_equal = |pairs: Vec<[Expr; 2]>| {
        b.join("&&", pairs.into_iter().map(|pair| b.call("==", pair)).collect(), "True")
    };
    Ok(vec![binary(b, "==", all_equal, |x, y| b.compare_tags("==#", x, y))])
}

pub fn ord(b: &Builder<'_>) -> Methods {
    let compare = binary(
        b,
        "compare",
        |pairs| lexicographic(b, pairs, "compare", ["LT", "GT"]),
        |x, y| {
            let not_less =
                b.if_else(b.compare_tags("==#", x, y), b.call("EQ", []), b.call("GT", []));
            b.if_else(b.compare_tags("<#", x, y), b.call("LT", []), not_less)
        },
    );
    let mut methods = vec![compare];
    if b.is_enumeration() {
        methods.extend(
            ["<", "<=", ">", ">="]
                .map(|name| b.function(name, |[x, y]| b.compare_tags(&format!("{name}#"), x, y))),
        );
    } else if b.data.constructors.len() <= SMALL_FAMILY {
        let less = |x, y| b.call("<", [b.var(x), b.var(y)]);
        let by_fields = |pairs| lexicographic(b, pairs, "<", ["True", "False"]);
        methods.extend([
            binary(b, "<", by_fields, |x, y| b.compare_tags("<#", x, y)),
            b.function("<=", |[x, y]| b.call("not", [less(y, x)])),
            b.function(">", |[x, y]| less(y, x)),
            b.function(">=", |[x, y]| b.call("not", [less(x, y)])),
        ]);
    }
    Ok(methods)
}

fn binary(
    b: &Builder<'_>,
    name: &str,
    by_fields: impl Fn(Vec<[Expr; 2]>) -> Expr,
    by_tags: impl Fn(Name, Name) -> Expr,
) -> Binding {
    let mut clauses = Vec::new();
    for constructor in b.data.constructors.iter().filter(|c| !c.fields.is_empty()) {
        let ((left, xs), (right, ys)) = (b.open(constructor, "x"), b.open(constructor, "y"));
        let pairs = constructor.fields.iter().zip(xs.into_iter().zip(ys));
        let pairs = pairs.map(|(field, (x, y))| [b.boxed(field, x), b.boxed(field, y)]);
        clauses.push(b.clause([left, right], by_fields(pairs.collect())));
    }
    if clauses.is_empty() || b.data.constructors.len() > 1 {
        let (x, y) = (b.fresh("x"), b.fresh("y"));
        clauses.push(b.clause([b.bind(x), b.bind(y)], by_tags(x, y)));
    }
    b.method(name, clauses)
}

/// The first unequal pair gives `less` or `greater`; the last pair is given to `last`.
fn lexicographic(
    b: &Builder<'_>,
    mut pairs: Vec<[Expr; 2]>,
    last: &str,
    [less, greater]: [&str; 2],
) -> Expr {
    let innermost = b.call(last, pairs.pop().into_iter().flatten());
    pairs.into_iter().rfold(innermost, |rest, pair| {
        let outcomes = [("LT", b.call(less, [])), ("EQ", rest), ("GT", b.call(greater, []))];
        b.case(
            b.call("compare", pair),
            outcomes.map(|(order, body)| (b.con_pat(base(order), []), body)),
        )
    })
}
