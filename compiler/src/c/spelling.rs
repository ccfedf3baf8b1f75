//! Names and constants in C.

use std::fmt::{self, Write};

use indexmap::IndexSet;

use super::put;
use crate::core::{Literal, Prim};
use crate::flow::{Header, Kind, MAX_WORDS, Operand, Shape};
use crate::symbol::Symbol;

/// Something that a unit must declare before it can mention it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Global {
    Function(Symbol),
    Static(Symbol),
    /// The count of a function's allocation.
    Account(Symbol),
    Foreign(Prim),
}

/// Distinct names give distinct identifiers: `.` becomes `_`, and `z` starts an escape.
impl fmt::Display for Global {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, name) = match self {
            Global::Function(name) => ("f_", name.as_str()),
            Global::Static(name) => ("s_", name.as_str()),
            Global::Account(name) => ("a_", name.as_str()),
            Global::Foreign(prim) => {
                // One C function may be imported at several types.
                f.write_str("x_")?;
                for rep in prim.operands().iter().chain(prim.results()) {
                    f.write_str(&format!("{rep:?}")[..1])?;
                }
                return write!(f, "_{}", prim.name());
            }
        };
        f.write_str(prefix)?;
        name.bytes().try_for_each(|byte| match byte {
            b'.' => f.write_char('_'),
            b'z' => f.write_str("zz"),
            b'_' => f.write_str("zu"),
            b'$' => f.write_str("zd"),
            _ if byte.is_ascii_alphanumeric() => f.write_char(char::from(byte)),
            _ => write!(f, "z{byte:02X}"),
        })
    }
}

pub fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Pointer | Kind::Word => "W",
        Kind::Double => "double",
        Kind::Float => "float",
    }
}

pub fn string_literal(bytes: &[u8]) -> String {
    let mut text = String::from("\"");
    for &byte in bytes {
        match byte {
            b' '..=b'~' if !b"\"\\?".contains(&byte) => text.push(char::from(byte)),
            _ => put!(text, "\\{byte:03o}"),
        }
    }
    text + "\""
}

/// Spells constants, and notes the globals that they mention.
#[derive(Default)]
pub struct Spelling {
    pub mentions: IndexSet<Global>,
}

impl Spelling {
    pub fn mention(&mut self, global: Global) -> Global {
        self.mentions.insert(global);
        global
    }

    pub fn header(&mut self, header: Header) -> String {
        let Shape { words, pointers } = header.shape();
        match header {
            _ if words > MAX_WORDS => {
                format!("\n#error an object has {words} words, and the limit is {MAX_WORDS}\n")
            }
            Header::Con(_, index) => format!("CON({words},{pointers},{})", index.unwrap_or(0)),
            Header::Code(_, code) => {
                format!("CODE({},{words},{pointers})", self.mention(Global::Function(code)))
            }
            Header::Selector(position, code) => {
                format!("SELECTOR({},{position})", self.mention(Global::Function(code)))
            }
            Header::BlackHole(_) => format!("BLACK_HOLE({words})"),
            Header::Spent => "SPENT".to_owned(),
        }
    }

    /// Safe as an operand of any C operator.
    pub fn constant(&mut self, operand: Operand) -> String {
        match operand {
            Operand::Lit(Literal::Word(word @ 0..=0x7fff_ffff)) => word.to_string(),
            Operand::Lit(Literal::Word(word)) => format!("{:#x}ul", word as u64),
            Operand::Lit(Literal::Double(bits)) => match f64::from_bits(bits) {
                value if value.is_finite() => format!("({value:e})"),
                _ => format!("BitsToDouble({bits:#x}ul)"),
            },
            Operand::Lit(Literal::Float(bits)) => match f32::from_bits(bits) {
                value if value.is_finite() => format!("({value:e}f)"),
                _ => format!("BitsToFloat({bits:#x}u)"),
            },
            Operand::Lit(Literal::Bytes(bytes)) => format!("((W){})", string_literal(&bytes)),
            Operand::Static(name, tag) => {
                format!("((W){}+{tag})", self.mention(Global::Static(name)))
            }
            Operand::Header(header) => self.header(header),
            Operand::Lit(Literal::Void) | Operand::Reg(_) | Operand::Sibling(_) => {
                unreachable!("{operand:?} is not a constant")
            }
        }
    }

    /// As the initialiser of a word.
    pub fn static_word(&mut self, operand: Operand) -> String {
        self.constant(match operand {
            Operand::Lit(Literal::Double(bits)) => Operand::word(bits as i64),
            Operand::Lit(Literal::Float(bits)) => Operand::word(i64::from(bits)),
            _ => operand,
        })
    }
}
