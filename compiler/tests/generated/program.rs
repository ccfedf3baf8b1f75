//! Generated programs, as text with its typed subexpressions marked, and modules of them.

use crate::types::{Bindings, Type};

#[derive(Clone)]
pub enum Piece {
    Text(String),
    Expr(Expr),
}

#[derive(Clone)]
pub struct Expr {
    pub ty: Type,
    pub pieces: Vec<Piece>,
    /// The top-level declarations that it brings with it.
    pub declarations: Vec<Piece>,
}

impl Expr {
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        self.pieces.iter().chain(&self.declarations).filter_map(|piece| match piece {
            Piece::Expr(child) => Some(child),
            Piece::Text(_) => None,
        })
    }

    /// Itself and all its subexpressions, outermost first.
    pub fn descendants(&self) -> Vec<&Expr> {
        std::iter::once(self).chain(self.children().flat_map(Expr::descendants)).collect()
    }

    /// Replaces the expression at this position of `descendants`.
    pub fn replace(&mut self, mut position: usize, new: Expr) {
        if position == 0 {
            *self = new;
            return;
        }
        for piece in self.pieces.iter_mut().chain(&mut self.declarations) {
            if let Piece::Expr(child) = piece {
                let size = child.descendants().len();
                if position <= size {
                    return child.replace(position - 1, new);
                }
                position -= size;
            }
        }
    }

    pub fn text(&self) -> String {
        format!("({})", text_of(&self.pieces))
    }

    pub fn declarations_text(&self) -> String {
        self.descendants().iter().map(|expr| text_of(&expr.declarations)).collect()
    }
}

fn text_of(pieces: &[Piece]) -> String {
    let text = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Expr(expr) => expr.text(),
    };
    pieces.iter().map(text).collect()
}

/// Shares no declaration with any other program, so that many fit in one module.
#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    /// The types of the fields of its data types.
    pub fields: Bindings,
    pub data_types: String,
    pub entry: Expr,
}

impl Program {
    /// Gives the text's names this program's own suffix.
    pub fn own(&self, text: &str) -> String {
        text.replace('^', &format!("_{}", self.seed))
    }

    pub fn declarations(&self) -> String {
        self.own(&format!("{}{}", self.data_types, self.entry.declarations_text()))
    }
}

/// A module of these declarations, whose `main` runs these statements.
pub fn module(declarations: &str, statements: &[String]) -> String {
    let body: String = statements.iter().map(|statement| format!("  {statement}\n")).collect();
    format!("{}\n{declarations}\nmain :: IO ()\nmain = do\n{body}", include_str!("Support.hs"))
}

/// A module that prints one line for each program, starting with its seed.
pub fn module_of(programs: &[Program]) -> String {
    let run =
        |program: &Program| format!("run {} {}", program.seed, program.own(&program.entry.text()));
    let declarations: String = programs.iter().map(Program::declarations).collect();
    module(&declarations, &programs.iter().map(run).collect::<Vec<_>>())
}
