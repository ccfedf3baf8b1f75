//! `Ix`, for enumerations and for types with one constructor.

use super::Methods;
use super::build::Builder;
use super::enumeration::{NOT_ENUMERATION_OR_PRODUCT, at_position, position};
use crate::syntax::ast::{Binding, ConDecl, Expr, ExprKind, Name, Stmt};

const RANGE: &str = "Internal.Ix.range";
const UNSAFE_INDEX: &str = "Internal.Ix.unsafeIndex";
const IN_RANGE: &str = "Internal.Ix.inRange";
const RANGE_SIZE: &str = "Internal.Ix.rangeSize";

pub fn ix(b: &Builder<'_>) -> Methods {
    match b.data.constructors.as_slice() {
        _ if b.is_enumeration() => Ok(enumeration(b)),
        [only] => Ok(product(b, only)),
        _ => Err(NOT_ENUMERATION_OR_PRODUCT.to_owned()),
    }
}

fn enumeration(b: &Builder<'_>) -> Vec<Binding> {
    let method = |name, body: &dyn Fn([Name; 3]) -> Expr| {
        let names @ [low, high, index] = ["low", "high", "index"].map(|text| b.fresh(text));
        let index = (name != RANGE).then(|| b.bind(index));
        let patterns = [b.pair_pat(b.bind(low), b.bind(high))].into_iter().chain(index);
        b.method(name, [b.clause(patterns, body(names))])
    };
    vec![
        method(RANGE, &|[low, high, n]| {
            let never = b.construct(&b.data.constructors[0], []);
            let positions = b.call("enumFromTo", [position(b, low), position(b, high)]);
            b.call("map", [b.lambda(&[n], at_position(b, n, never)), positions])
        }),
        method(UNSAFE_INDEX, &|[low, _, index]| {
            b.call("-", [position(b, index), position(b, low)])
        }),
        method(IN_RANGE, &|[low, high, index]| {
            b.call("&&", [b.compare_tags(">=#", index, low), b.compare_tags("<=#", index, high)])
        }),
    ]
}

/// The last field varies fastest.
fn product(b: &Builder<'_>, constructor: &ConDecl) -> Vec<Binding> {
    // The body is given the bounds and the index in each dimension.
    let method = |name, body: &dyn Fn(Vec<(Expr, Name)>) -> Expr| {
        let [(low, lows), (high, highs), (index, indices)] =
            ["low", "high", "index"].map(|text| b.open(constructor, text));
        let bounds = lows.into_iter().zip(highs).map(|(low, high)| b.pair(b.var(low), b.var(high)));
        let patterns = [b.pair_pat(low, high)].into_iter().chain((name != RANGE).then_some(index));
        b.method(name, [b.clause(patterns, body(bounds.zip(indices).collect()))])
    };
    vec![
        method(RANGE, &|dimensions| {
            let value = b.construct(constructor, dimensions.iter().map(|&(_, index)| b.var(index)));
            let generator = |(bounds, index)| Stmt::Bind(b.bind(index), b.call(RANGE, [bounds]));
            b.expr(ExprKind::Comprehension(
                Box::new(value),
                dimensions.into_iter().map(generator).collect(),
            ))
        }),
        method(UNSAFE_INDEX, &|dimensions| {
            let offset = dimensions.into_iter().fold(None, |outer, (bounds, index)| {
                let inner = b.call(UNSAFE_INDEX, [bounds.clone(), b.var(index)]);
                let rows = outer.map(|outer| b.call("*", [outer, b.call(RANGE_SIZE, [bounds])]));
                Some(rows.into_iter().fold(inner, |inner, rows| b.call("+", [rows, inner])))
            });
            offset.unwrap_or_else(|| b.int(0))
        }),
        method(IN_RANGE, &|dimensions| {
            let within = |(bounds, index)| b.call(IN_RANGE, [bounds, b.var(index)]);
            b.join("&&", dimensions.into_iter().map(within).collect(), "True")
        }),
    ]
}
