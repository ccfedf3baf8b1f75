//! Types as a Haskell programmer writes them.

use super::store::{Node, Store, Type};
use super::wired::{self, WIRED};
use crate::symbol::Symbol;

/// Types can be exponentially larger than the program; the rest is shown as dots.
const MAX_NODES: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Top,
    Parameter,
    Argument,
}

/// Shows the types of one message, so that different things get different names.
pub struct Printer<'s> {
    store: &'s Store,
    names: Vec<(Type, String)>,
    budget: usize,
}

impl<'s> Printer<'s> {
    pub fn new(store: &'s Store) -> Printer<'s> {
        Printer { store, names: Vec::new(), budget: 0 }
    }

    pub fn show(&mut self, ty: Type) -> String {
        self.budget = MAX_NODES;
        self.at(Position::Top, ty)
    }

    fn at(&mut self, position: Position, ty: Type) -> String {
        if self.budget == 0 {
            return "...".to_string();
        }
        self.budget -= 1;
        let ty = self.store.resolve(ty);
        let enclose = |limit, text| if position > limit { format!("({text})") } else { text };
        if let Some(scheme) = self.store.as_scheme(ty) {
            let mut text = String::new();
            if !scheme.variables.is_empty() {
                text += &format!("forall {}. ", self.join(&scheme.variables, " "));
            }
            match scheme.context.len() {
                0 => {}
                1 => text += &format!("{} => ", self.join(&scheme.context, "")),
                _ => text += &format!("({}) => ", self.join(&scheme.context, ", ")),
            }
            return enclose(Position::Top, text + &self.at(Position::Top, scheme.body));
        }
        if let Some((parameter, result)) = self.store.as_function(ty) {
            let parameter = self.at(Position::Parameter, parameter);
            let result = self.at(Position::Top, result);
            return enclose(Position::Top, format!("{parameter} -> {result}"));
        }
        if let Some(text) = self.bracketed(ty) {
            return text;
        }
        match self.store.node(ty) {
            Node::App(function, argument) => {
                let function = self.at(Position::Parameter, function);
                let argument = self.at(Position::Argument, argument);
                enclose(Position::Parameter, format!("{function} {argument}"))
            }
            _ => self.name(ty),
        }
    }

    fn bracketed(&mut self, ty: Type) -> Option<String> {
        let (head, args) = (self.store.head(ty)?, self.store.args(ty));
        if head == WIRED.list && args.len() == 1 {
            let is_string = self.store.head(args[0]) == Some(WIRED.char);
            Some(if is_string { "String".into() } else { format!("[{}]", self.join(&args, "")) })
        } else if head == WIRED.unboxed_tuple {
            Some(format!("(# {} #)", self.join(&args, ", ")))
        } else {
            (wired::tuple_width(head)? == args.len())
                .then(|| format!("({})", self.join(&args, ", ")))
        }
    }

    fn join(&mut self, types: &[Type], separator: &str) -> String {
        types.iter().map(|&ty| self.at(Position::Top, ty)).collect::<Vec<_>>().join(separator)
    }

    fn name(&mut self, ty: Type) -> String {
        if let Some((_, name)) = self.names.iter().find(|entry| entry.0 == ty) {
            return name.clone();
        }
        let is_free = |name: &String| self.names.iter().all(|entry| entry.1 != *name);
        let numbered = |name: Symbol, from: usize| {
            (from..).map(|number| format!("{name}{number}")).find(is_free).unwrap_or_default()
        };
        let name = match self.store.node(ty) {
            Node::Con(name) if name == WIRED.arrow => "(->)".to_string(),
            Node::Con(name) => Some(wired::unqualified(name).to_string())
                .filter(is_free)
                .unwrap_or_else(|| name.to_string()),
            Node::Variable(variable) => Some(variable.name.to_string())
                .filter(is_free)
                .unwrap_or_else(|| numbered(variable.name, 1)),
            Node::Unknown(unknown) => numbered(unknown.name, 0),
            Node::Solved(_) | Node::App(..) | Node::Forall(_) => unreachable!("not a leaf"),
        };
        self.names.push((ty, name.clone()));
        name
    }
}

/// `count(2, "field")` is "2 fields".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
