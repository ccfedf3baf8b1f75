//! `Functor`, `Foldable` and `Traversable`.

use super::Methods;
use super::build::Builder;
use super::shape::{Occurrence, Shape, shapes};
use crate::syntax::ast::{Binding, ConDecl, Expr, ExprKind, Name, PatKind};

type Built = Result<Expr, String>;

/// The variables bound to some fields or components, with their shapes.
type Parts<'s> = Vec<(Name, &'s Shape)>;

const IN_FUNCTION: &str = "its last parameter occurs in a function type";

pub fn functor(b: &Builder<'_>) -> Methods {
    let fmap = by_constructor(b, "fmap", |[f], constructor, fields| {
        Ok(b.construct(constructor, Walk { b, f }.map_each(fields, true)?))
    });
    Ok(vec![fmap?])
}

pub fn foldable(b: &Builder<'_>) -> Methods {
    let foldr =
        by_constructor(b, "foldr", |[f, end], _, fields| Walk { b, f }.foldr(fields, b.var(end)));
    let fold_map = by_constructor(b, "foldMap", |[f], _, fields| Walk { b, f }.fold_map(fields));
    Ok(vec![foldr?, fold_map?])
}

pub fn traversable(b: &Builder<'_>) -> Methods {
    let traverse = by_constructor(b, "traverse", |[f], constructor, fields| {
        Walk { b, f }.traverse(fields, &|values| b.construct(constructor, values))
    });
    Ok(vec![traverse?])
}

/// A method that takes `N` arguments and then the value.
fn by_constructor<const N: usize>(
    b: &Builder<'_>,
    name: &str,
    body: impl Fn([Name; N], &ConDecl, Parts<'_>) -> Built,
) -> Result<Binding, String> {
    let mut clauses = Vec::new();
    for (constructor, shapes) in b.data.constructors.iter().zip(shapes(b.data, b.entities)?) {
        let params = std::array::from_fn(|_| b.fresh("f"));
        let (pattern, fields) = b.open(constructor, "x");
        let body = body(params, constructor, fields.into_iter().zip(&shapes).collect())?;
        clauses
            .push(b.clause(params.map(|param| b.bind(param)).into_iter().chain([pattern]), body));
    }
    Ok(b.method(name, clauses))
}

/// `f` is the method's function argument.
struct Walk<'a> {
    b: &'a Builder<'a>,
    f: Name,
}

impl Walk<'_> {
    fn map_each(&self, parts: Parts<'_>, covariant: bool) -> Result<Vec<Expr>, String> {
        parts
            .into_iter()
            .map(|(x, shape)| self.map(shape.as_deref(), self.b.var(x), covariant))
            .collect()
    }

    fn map(&self, shape: Option<&Occurrence>, value: Expr, covariant: bool) -> Built {
        let b = self.b;
        match shape {
            None => Ok(value),
            Some(Occurrence::Parameter) if covariant => Ok(b.apply(b.var(self.f), [value])),
            Some(Occurrence::Parameter) => {
                Err("its last parameter is a function's argument".into())
            }
            Some(Occurrence::Inside(inner)) if covariant => {
                let each = self.function(inner, |[x]| self.map(Some(inner), b.var(x), true))?;
                Ok(b.call("fmap", [each, value]))
            }
            Some(Occurrence::Inside(inner)) => {
                let x = b.fresh("x");
                Ok(b.call("fmap", [b.lambda(&[x], self.map(Some(inner), b.var(x), false)?), value]))
            }
            Some(Occurrence::Tuple(shapes)) => self.open(value, shapes, |parts| {
                Ok(b.expr(ExprKind::Tuple(self.map_each(parts, covariant)?)))
            }),
            Some(Occurrence::Function(from, to)) => {
                let x = b.fresh("x");
                let result = b.apply(value, [self.map(from.as_deref(), b.var(x), !covariant)?]);
                Ok(b.lambda(&[x], self.map(to.as_deref(), result, covariant)?))
            }
        }
    }

    fn foldr(&self, parts: Parts<'_>, end: Expr) -> Built {
        present(parts).try_rfold(end, |rest, (x, occurrence)| self.foldr_one(occurrence, x, rest))
    }

    fn foldr_one(&self, occurrence: &Occurrence, x: Name, rest: Expr) -> Built {
        let b = self.b;
        match occurrence {
            Occurrence::Parameter => Ok(b.apply(b.var(self.f), [b.var(x), rest])),
            Occurrence::Inside(inner) => {
                let step =
                    self.function(inner, |[y, more]| self.foldr_one(inner, y, b.var(more)))?;
                Ok(b.call("foldr", [step, rest, b.var(x)]))
            }
            Occurrence::Tuple(shapes) => {
                self.open(b.var(x), shapes, |parts| self.foldr(parts, rest))
            }
            Occurrence::Function(..) => Err(IN_FUNCTION.into()),
        }
    }

    fn fold_map(&self, parts: Parts<'_>) -> Built {
        let summaries = self.visit_each("foldMap", parts, &|parts| self.fold_map(parts))?;
        Ok(self.b.join("mappend", summaries, "mempty"))
    }

    fn traverse(&self, parts: Parts<'_>, rebuild: &dyn Fn(Vec<Expr>) -> Expr) -> Built {
        let b = self.b;
        let mut results = Vec::new();
        let values = parts.iter().map(|&(x, shape)| {
            let result = shape.as_ref().map(|_| b.fresh("y"));
            results.extend(result);
            b.var(result.unwrap_or(x))
        });
        let rebuilt = rebuild(values.collect());
        if results.is_empty() {
            return Ok(b.call("pure", [rebuilt]));
        }
        let in_tuple =
            |parts: Parts<'_>| self.traverse(parts, &|values| b.expr(ExprKind::Tuple(values)));
        let mut effects = self.visit_each("traverse", parts, &in_tuple)?.into_iter();
        let lift = if results.len() == 1 { "fmap" } else { "liftA2" };
        let lifted =
            b.call(lift, [b.lambda(&results, rebuilt)].into_iter().chain(effects.by_ref().take(2)));
        Ok(effects.fold(lifted, |applied, effect| b.call("<*>", [applied, effect])))
    }

    /// Applies `f` to each occurrence, reaching through containers with `method`.
    fn visit_each(
        &self,
        method: &str,
        parts: Parts<'_>,
        in_tuple: &dyn Fn(Parts<'_>) -> Built,
    ) -> Result<Vec<Expr>, String> {
        present(parts).map(|(x, occurrence)| self.visit(method, occurrence, x, in_tuple)).collect()
    }

    fn visit(
        &self,
        method: &str,
        occurrence: &Occurrence,
        x: Name,
        in_tuple: &dyn Fn(Parts<'_>) -> Built,
    ) -> Built {
        let b = self.b;
        match occurrence {
            Occurrence::Parameter => Ok(b.apply(b.var(self.f), [b.var(x)])),
            Occurrence::Inside(inner) => {
                let each = self.function(inner, |[y]| self.visit(method, inner, y, in_tuple))?;
                Ok(b.call(method, [each, b.var(x)]))
            }
            Occurrence::Tuple(shapes) => self.open(b.var(x), shapes, in_tuple),
            Occurrence::Function(..) => Err(IN_FUNCTION.into()),
        }
    }

    /// The function for the elements of a container: `f` itself where that will do.
    fn function<const N: usize>(
        &self,
        element: &Occurrence,
        body: impl FnOnce([Name; N]) -> Built,
    ) -> Built {
        if matches!(element, Occurrence::Parameter) {
            return Ok(self.b.var(self.f));
        }
        let params = std::array::from_fn(|_| self.b.fresh("x"));
        Ok(self.b.lambda(&params, body(params)?))
    }

    fn open<'s>(
        &self,
        tuple: Expr,
        shapes: &'s [Shape],
        body: impl FnOnce(Parts<'s>) -> Built,
    ) -> Built {
        let b = self.b;
        let parts: Parts<'s> = shapes.iter().map(|shape| (b.fresh("x"), shape)).collect();
        let pattern = b.pat(PatKind::Tuple(parts.iter().map(|&(x, _)| b.bind(x)).collect()));
        Ok(b.case(tuple, [(pattern, body(parts)?)]))
    }
}

fn present(parts: Parts<'_>) -> impl DoubleEndedIterator<Item = (Name, &Occurrence)> {
    parts.into_iter().filter_map(|(x, shape)| Some((x, shape.as_deref()?)))
}
