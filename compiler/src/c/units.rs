//! Dividing definitions among C files.
//!
//! Definitions are sorted by name, and each one's name and size alone say whether a unit may end
//! after it. So a change to one function changes its unit and seldom another.

use std::fmt::Write;

use indexmap::IndexSet;

use super::calls::signature;
use super::spelling::{Global, type_name};
use super::{Unit, put};
use crate::core::Rep;
use crate::flow::{Kind, Program};
use crate::symbol::Symbol;

/// In bytes of C. Starting the C compiler costs as much as compiling a few thousand.
const LEAST_UNIT: usize = 16_000;
const MEAN_EXCESS: u64 = 16_000;

/// The definition of a function or a static object.
pub struct Item {
    pub name: Symbol,
    pub text: String,
    pub mentions: IndexSet<Global>,
}

pub fn stable_hash(bytes: &[u8]) -> u64 {
    blake3::hash(bytes).as_bytes()[..8].iter().fold(0, |hash, &byte| hash << 8 | u64::from(byte))
}

pub fn split(program: &Program, mut items: Vec<Item>) -> Vec<Unit> {
    items.sort_by_key(|item| item.name);
    let mut size = 0;
    let ends_unit = |item: &Item| {
        size += item.text.len();
        let ends = size >= LEAST_UNIT
            && stable_hash(item.name.as_bytes()) % MEAN_EXCESS < item.text.len() as u64;
        if ends {
            size = 0;
        }
        ends
    };
    items.split_inclusive(ends_unit).map(|items| assemble(program, items)).collect()
}

pub fn assemble(program: &Program, items: &[Item]) -> Unit {
    let mut text = String::from("#include \"code.h\"\n");
    let mentions: IndexSet<Global> =
        items.iter().flat_map(|item| &item.mentions).copied().collect();
    for global in mentions {
        declare(program, global, &mut text);
    }
    text.extend(items.iter().map(|item| item.text.as_str()));
    Unit { name: items[0].name.to_string(), text }
}

fn declare(program: &Program, global: Global, text: &mut String) {
    match global {
        Global::Function(name) => {
            let function = &program.functions[&name];
            put!(text, "W {global}({});\n", signature(function, |_| String::new()));
        }
        Global::Static(_) => put!(text, "extern W {global}[];\n"),
        Global::Account(_) => put!(text, "extern W {global};\n"),
        Global::Foreign(prim) => {
            let types = |reps: &[Rep]| {
                let held = reps.iter().filter(|&&rep| rep != Rep::Void);
                let types: Vec<&str> = held.map(|&rep| type_name(Kind::of(rep))).collect();
                if types.is_empty() { "void".to_owned() } else { types.join(",") }
            };
            let (result, operands) = (types(prim.results()), types(prim.operands()));
            put!(text, "{result} {global}({operands})__asm__(\"{}\");\n", prim.name());
        }
    }
}
