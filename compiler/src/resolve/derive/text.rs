//! `Show` and `Read`, from one description of how each constructor is written.

use super::Methods;
use super::build::{Builder, string_literal, unboxed};
use crate::resolve::entities::global;
use crate::syntax::ast::{Clause, ConDecl, ConStyle, Expr, ExprKind, Name, PatKind, Stmt};
use crate::syntax::names::{is_operator, plain};

const APPLICATION: usize = 10;

enum Piece {
    Token(String),
    Space,
    /// The index of a field, and the precedence of its context.
    Field(usize, usize),
}

fn token(text: &str) -> Piece {
    Piece::Token(text.to_owned())
}

/// The pieces, and the highest precedence of a context that needs no parentheses around them.
fn spelling(b: &Builder<'_>, constructor: &ConDecl) -> (Vec<Piece>, usize) {
    let name = constructor.name.name;
    let mut pieces = Vec::new();
    if constructor.style == ConStyle::Infix {
        let precedence = global(name).map_or(0, |name| b.entities.fixity(name).precedence.into());
        pieces.extend([Piece::Field(0, precedence + 1), Piece::Space]);
        push_name(&mut pieces, name, true);
        pieces.extend([Piece::Space, Piece::Field(1, precedence + 1)]);
        return (pieces, precedence);
    }
    push_name(&mut pieces, name, false);
    for (index, field) in constructor.fields.iter().enumerate() {
        let Some(label) = field.label else {
            pieces.extend([Piece::Space, Piece::Field(index, APPLICATION + 1)]);
            continue;
        };
        pieces.extend(if index == 0 {
            [Piece::Space, token("{")]
        } else {
            [token(","), Piece::Space]
        });
        push_name(&mut pieces, label.name, false);
        pieces.extend([Piece::Space, token("="), Piece::Space, Piece::Field(index, 0)]);
        pieces.extend((index + 1 == constructor.fields.len()).then(|| token("}")));
    }
    (pieces, APPLICATION)
}

fn push_name(pieces: &mut Vec<Piece>, name: Name, is_infix: bool) {
    let text = plain(name);
    // To `lex`, the hashes that end a name are a token of their own.
    let stem = if is_operator(&text) { &text } else { text.trim_end_matches('#') };
    let (open, close) = match (is_operator(&text), is_infix) {
        (true, false) => ("(", ")"),
        (false, true) => ("`", "`"),
        _ => ("", ""),
    };
    let tokens = [open, stem, &text[stem.len()..], close];
    pieces.extend(tokens.into_iter().filter(|text| !text.is_empty()).map(token));
}

pub fn show(b: &Builder<'_>) -> Methods {
    let clauses = b.data.constructors.iter().map(|constructor| show_clause(b, constructor));
    Ok(vec![b.method("showsPrec", clauses)])
}

fn show_clause(b: &Builder<'_>, constructor: &ConDecl) -> Clause {
    let (pieces, precedence) = spelling(b, constructor);
    let (pattern, values) = b.open(constructor, "x");
    let (context, rest) = (b.fresh("context"), b.fresh("rest"));
    let prepend = |text: &mut String, after: Expr| match std::mem::take(text).as_str() {
        "" => after,
        text => b.call("++", [b.string(text), after]),
    };
    let shown_before = |rest: Name| {
        let mut text = String::new();
        let mut shown = b.var(rest);
        for piece in pieces.iter().rev() {
            match *piece {
                Piece::Token(ref token) => text.insert_str(0, token),
                Piece::Space => text.insert(0, ' '),
                Piece::Field(index, precedence) => {
                    let field = &constructor.fields[index];
                    let suffix = unboxed(field).map(|(_, suffix)| suffix);
                    text.insert_str(0, suffix.unwrap_or_default());
                    let precedence = b.int(if suffix.is_some() { 0 } else { precedence });
                    let value = b.boxed(field, values[index]);
                    shown = b.call("showsPrec", [precedence, value, prepend(&mut text, shown)]);
                }
            }
        }
        prepend(&mut text, shown)
    };
    let body = if values.is_empty() {
        shown_before(rest)
    } else {
        let inner = b.fresh("rest");
        let needs_parentheses = b.call(">", [b.var(context), b.int(precedence)]);
        b.call(
            "showParen",
            [needs_parentheses, b.lambda(&[inner], shown_before(inner)), b.var(rest)],
        )
    };
    b.clause([b.bind(context), pattern, b.bind(rest)], body)
}

pub fn read(b: &Builder<'_>) -> Methods {
    let constructors = &b.data.constructors;
    if constructors.iter().flat_map(|c| &c.fields).any(|field| unboxed(field).is_some()) {
        return Err("it has an unboxed field".to_owned());
    }
    Ok(vec![b.function("readsPrec", |[context, input]| {
        let parses = constructors.iter().map(|constructor| parses(b, constructor, context, input));
        b.join("++", parses.collect(), "mempty")
    })])
}

fn parses(b: &Builder<'_>, constructor: &ConDecl, context: Name, input: Name) -> Expr {
    let (pieces, precedence) = spelling(b, constructor);
    let (_, values) = b.open(constructor, "x");
    let start = b.fresh("input");
    let mut rest = start;
    let mut steps = Vec::new();
    for piece in pieces {
        let (result, parser) = match piece {
            Piece::Space => continue,
            Piece::Token(text) => {
                (b.pat(PatKind::Lit(string_literal(&text))), b.call("lex", [b.var(rest)]))
            }
            Piece::Field(index, precedence) => {
                (b.bind(values[index]), b.call("readsPrec", [b.int(precedence), b.var(rest)]))
            }
        };
        rest = b.fresh("rest");
        steps.push(Stmt::Bind(b.pair_pat(result, b.bind(rest)), parser));
    }
    // A record is shown in parentheses as an argument, but may be read without them.
    let needs_parentheses = if values.is_empty() || constructor.style == ConStyle::Record {
        b.call("False", [])
    } else {
        b.call(">", [b.var(context), b.int(precedence)])
    };
    let value = b.construct(constructor, values.into_iter().map(|value| b.var(value)));
    let results = b.expr(ExprKind::Comprehension(Box::new(b.pair(value, b.var(rest))), steps));
    b.call("readParen", [needs_parentheses, b.lambda(&[start], results), b.var(input)])
}
