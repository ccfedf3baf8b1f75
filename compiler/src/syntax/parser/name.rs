//! Names, in their prefix and infix spellings.

use super::{Parsed, Parser};
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::ast::{Ident, Name};
use crate::syntax::names;
use crate::syntax::token::Kind;

impl Parser<'_> {
    /// The next token must be a name.
    pub(super) fn name(&mut self) -> Ident {
        let token = self.token();
        let (qualifier, text) = self.text_of(token).split_at(token.link as usize);
        let name = match qualifier.strip_suffix('.') {
            None if text == ":" => names::base(":"),
            qualifier => Name::Source { qualifier: qualifier.map(Symbol::new), text: text.into() },
        };
        Ident { name, span: self.bump() }
    }

    /// Whether `(op)` comes next, for an operator of this kind.
    pub(super) fn at_parenthesised(&self, operator: Kind) -> bool {
        self.peek() == Kind::OpenParen
            && self.ahead(1).kind == operator
            && self.ahead(2).kind == Kind::CloseParen
    }

    /// How many tokens the variable that comes next takes.
    pub(super) fn variable_length(&self) -> Option<usize> {
        match self.peek() {
            Kind::VarId => Some(1),
            _ => self.at_parenthesised(Kind::VarSym).then_some(3),
        }
    }

    pub(super) fn at_constructor(&self) -> bool {
        self.peek() == Kind::ConId || self.at_parenthesised(Kind::ConSym)
    }

    /// `x` or `(+)`
    pub(super) fn variable(&mut self) -> Parsed<Ident> {
        match self.variable_length() {
            Some(_) => Ok(self.prefix_name()),
            None => Err(self.expected("a variable")),
        }
    }

    /// `C` or `(:+)`
    pub(super) fn constructor(&mut self) -> Parsed<Ident> {
        if self.at_constructor() {
            Ok(self.prefix_name())
        } else {
            Err(self.expected("a constructor"))
        }
    }

    /// A name, or an operator in parentheses, must come next.
    pub(super) fn prefix_name(&mut self) -> Ident {
        if self.token().kind == Kind::OpenParen { self.enclosed_name() } else { self.name() }
    }

    fn enclosed_name(&mut self) -> Ident {
        let start = self.bump();
        let name = self.name().name;
        Ident { name, span: start.to(self.bump()) }
    }

    /// If an operator comes next, whether it is a constructor.
    pub(super) fn peek_operator(&self) -> Option<bool> {
        match self.peek() {
            Kind::VarSym => Some(false),
            Kind::ConSym => Some(true),
            Kind::Backquote => Some(self.ahead(1).kind == Kind::ConId),
            _ => None,
        }
    }

    /// `+` or `` `div` ``
    pub(super) fn operator(&mut self) -> Parsed<Ident> {
        match (self.peek(), self.ahead(1).kind, self.ahead(2).kind) {
            (Kind::VarSym | Kind::ConSym, ..) => Ok(self.name()),
            (Kind::Backquote, Kind::VarId | Kind::ConId, Kind::Backquote) => {
                Ok(self.enclosed_name())
            }
            (Kind::Backquote, ..) => {
                Err(Diagnostic::new("backquotes must enclose exactly one name", self.span()))
            }
            _ => Err(self.expected("an operator")),
        }
    }

    /// `()`, `[]`, `(,)` or `(#,#)`, as a constructor or a type, if one comes next.
    pub(super) fn built_in_constructor(&mut self) -> Parsed<Option<Ident>> {
        let (open, close) = match self.peek() {
            Kind::OpenParen => ("(", ")"),
            Kind::OpenUnboxed => ("(#", "#)"),
            Kind::OpenBracket => ("[", "]"),
            _ => return Ok(None),
        };
        let commas = (1..).take_while(|&distance| self.ahead(distance).kind == Kind::Comma).count();
        let is_closed = Some(self.ahead(commas + 1).kind) == self.token().kind.closer();
        if !is_closed || (commas == 0) != (open == "[") {
            return Ok(None);
        }
        let start = self.span();
        self.check_tuple(commas + 1, start)?;
        self.at += commas + 2;
        let name = names::base(&[open, &",".repeat(commas), close].concat());
        Ok(Some(Ident { name, span: self.since(start) }))
    }

    /// Checks that `ident` can be defined: it is neither qualified nor built in.
    pub(super) fn binder(&self, ident: Ident) -> Parsed<Ident> {
        let problem = match ident.name {
            Name::Source { qualifier: None, .. } => return Ok(ident),
            Name::Source { .. } => "a qualified name",
            _ => "built-in syntax",
        };
        let title = format!("{} cannot be defined here: it is {problem}", names::quoted(ident));
        Err(Diagnostic::new(title, ident.span))
    }

    /// The name of a type or class that is being declared.
    pub(super) fn type_binder(&mut self) -> Parsed<Ident> {
        if self.peek() != Kind::ConId {
            return Err(self.expected("a name that starts with a capital letter"));
        }
        let name = self.name();
        self.binder(name)
    }

    pub(super) fn module_name(&mut self) -> Parsed<Symbol> {
        let name = Symbol::new(self.text_of(self.token()));
        self.expect(Kind::ConId, "a module name").map(|()| name)
    }
}
