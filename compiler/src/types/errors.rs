//! Messages about types that do not match and constraints that do not hold.

use super::display::Printer;
use super::env::Item;
use super::solve::{Cause, Wanted};
use super::store::{Node, Type};
use super::unify::Mismatch;
use super::wired::{WIRED, unqualified};
use super::{Checked, Checker};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::Name;
use crate::syntax::names::plain;

impl Checker<'_> {
    pub(super) fn show(&self, ty: Type) -> String {
        Printer::new(&self.store).show(ty)
    }

    /// Requires the code at `span`, whose type is `actual`, to have the type `expected`.
    pub(super) fn expect(&mut self, expected: Type, actual: Type, span: Span) -> Checked<()> {
        self.store.unify(expected, actual).map_err(|why| self.mismatch(why, expected, actual, span))
    }

    fn mismatch(&self, why: Mismatch, expected: Type, actual: Type, span: Span) -> Diagnostic {
        let mut printer = Printer::new(&self.store);
        let (wanted, found) = (printer.show(expected), printer.show(actual));
        let error = |title: String| {
            Diagnostic::new(title, span).label(format!("expected `{wanted}`, found `{found}`"))
        };
        match why {
            Mismatch::Different(left, right) => {
                let (a, b) = (printer.show(left), printer.show(right));
                let mut error = error(format!("cannot match `{a}` with `{b}`"));
                let is_rigid =
                    |side: &(Type, _)| matches!(self.store.node(side.0), Node::Variable(_));
                if let Some((_, name)) = [(left, a), (right, b)].into_iter().find(is_rigid) {
                    error = error.note(format!(
                        "`{name}` comes from a signature or an existential constructor, \
                         so the code must work whatever type it is"
                    ));
                }
                match self.likely_cause(expected, actual) {
                    Some(hint) => error.hint(hint),
                    None => error,
                }
            }
            Mismatch::Infinite(unknown, ty) => error(format!(
                "cannot make the infinite type `{} = {}`",
                printer.show(unknown),
                printer.show(ty)
            )),
            Mismatch::Escape(variable) => {
                error(format!("the type `{}` would escape its scope", printer.show(variable))).note(
                    "it comes from a signature, a `forall` or an existential constructor, \
                     and means nothing outside",
                )
            }
            Mismatch::Unlifted(ty) => error(format!(
                "a type variable cannot stand for the unboxed type `{}`",
                printer.show(ty)
            )),
            Mismatch::Polymorphic(ty) => error(format!(
                "a type variable cannot stand for the polymorphic type `{}`",
                printer.show(ty)
            )),
        }
    }

    fn likely_cause(&self, expected: Type, actual: Type) -> Option<&'static str> {
        let arity = |ty| self.store.signature_parts(ty).0.len();
        if arity(actual) > arity(expected) {
            return Some("a function may have been given too few arguments");
        }
        let (expected, actual) = (self.store.head(expected)?, self.store.head(actual)?);
        let is_number = [WIRED.int, WIRED.integer, WIRED.double, WIRED.float].contains(&expected);
        if actual == WIRED.io && expected != WIRED.io {
            Some("this is an action; bind its result with `<-` in a `do` block")
        } else if is_number && [WIRED.int, WIRED.integer].contains(&actual) {
            Some("convert it with `fromIntegral`")
        } else {
            None
        }
    }

    pub(super) fn missing_instance(&self, wanted: &Wanted) -> Diagnostic {
        let mut printer = Printer::new(&self.store);
        let constraint = printer.show(wanted.constraint);
        let mut error = Diagnostic::new(format!("no instance for `{constraint}`"), wanted.span)
            .label(format!("needed by {}", describe(wanted.cause)));
        if wanted.depth > 0 {
            error = error.note(format!("it is required for `{}`", printer.show(wanted.root)));
        }
        let class = self.class_of(wanted.constraint).name;
        let last = self.store.args(wanted.constraint).pop();
        let is_written = !matches!(wanted.cause, Cause::Deriving);
        match last.map(|ty| self.store.head_node(ty)) {
            Some(Node::Con(head))
                if class == WIRED.fractional && [WIRED.int, WIRED.integer].contains(&head) =>
            {
                error.hint("divide whole numbers with `div`, or convert them with `fromIntegral`")
            }
            Some(Node::Variable(_)) if is_written => error
                .hint(format!("add `{constraint}` to the context of the signature or instance")),
            Some(Node::Con(head)) if is_written && head == WIRED.arrow => {
                error.hint("a function may have been given too few or too many arguments")
            }
            Some(Node::Con(head))
                if ["Eq", "Ord", "Show", "Read"].contains(&unqualified(class))
                    && self.env.data_types.get(&head).is_some_and(|data| !data.is_library) =>
            {
                let (class, data) = (unqualified(class), unqualified(head));
                error.hint(format!("add `deriving ({class})` to the declaration of `{data}`"))
            }
            _ => error,
        }
    }

    pub(super) fn ambiguous(&self, wanted: &Wanted, unknown: Type) -> Diagnostic {
        let mut printer = Printer::new(&self.store);
        let (constraint, name) = (printer.show(wanted.constraint), printer.show(unknown));
        let error =
            Diagnostic::new(format!("ambiguous type `{name}` in `{constraint}`"), wanted.span)
                .label(format!("needed by {}", describe(wanted.cause)))
                .hint("add a type signature or an annotation that says which type is meant");
        let restricted = self.items.iter().find_map(|&item| {
            let Item::Value(name) = item else { return None };
            let ty = *self.env.variables.get(&Name::Global(name))?;
            self.store.mentions(ty, unknown).then_some(unqualified(name))
        });
        match restricted {
            Some(name) => error.note(format!(
                "`{name}` has neither arguments nor a signature, so it cannot be overloaded"
            )),
            None => error,
        }
    }
}

fn describe(cause: Cause) -> String {
    match cause {
        Cause::Use(name) => format!("this use of `{}`", plain(name)),
        Cause::Deriving => "the derived instance".to_string(),
        Cause::Other(what) => what.to_string(),
    }
}

pub fn not_in_library(name: Symbol, span: Span) -> Diagnostic {
    Diagnostic::new(format!("the library does not define `{name}`"), span)
}

pub fn existential_field(label: Symbol, span: Span) -> Diagnostic {
    let title = format!("the type of the field `{}` is existential", unqualified(label));
    Diagnostic::new(title, span).hint("use a pattern to get at it, and a constructor to set it")
}
