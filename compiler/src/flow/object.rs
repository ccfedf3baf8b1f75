//! Heap objects as they lie in memory. `runtime/object.h` has the bits.

use super::Operand;
use crate::symbol::Symbol;

/// The largest pointer tag, which stands for every larger constructor number or arity too.
pub const LAST_TAG: usize = 7;

/// The most words that a header can describe.
pub const MAX_WORDS: usize = 8191;

/// An object is a header, its pointers, then its other words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    /// The header included.
    pub words: usize,
    pub pointers: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Header {
    /// With the constructor's number, unless the pointer's tag always tells it.
    Con(Shape, Option<usize>),
    /// A thunk or a closure, with its code.
    Code(Shape, Symbol),
    /// A thunk whose one field is a record, and whose value is the word at this position in it.
    Selector(usize, Symbol),
    /// A thunk of so many words that is being evaluated.
    BlackHole(usize),
    /// An unshared thunk that has been entered.
    Spent,
}

impl Header {
    pub fn shape(self) -> Shape {
        match self {
            Header::Con(shape, _) | Header::Code(shape, _) => shape,
            Header::Selector(..) => Shape { words: 2, pointers: 1 },
            Header::BlackHole(words) => Shape { words, pointers: 0 },
            Header::Spent => Shape { words: 2, pointers: 0 },
        }
    }

    pub fn code(self) -> Option<Symbol> {
        match self {
            Header::Code(_, code) | Header::Selector(_, code) => Some(code),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub header: Header,
    /// The tag of pointers to it; zero for a thunk.
    pub tag: u8,
    /// In memory order. Any words after them are padding.
    pub fields: Vec<Operand>,
}

impl Object {
    pub fn words(&self) -> usize {
        self.header.shape().words
    }
}
