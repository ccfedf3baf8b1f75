//! The flowgraph to C text, in the vocabulary of `runtime/code.h`.

mod calls;
mod function;
mod mentions;
mod reach;
mod spelling;
mod units;

use std::fmt::Write;

use crate::flow::{Object, Program};
use crate::symbol::Symbol;
use reach::Reach;
use spelling::{Global, Spelling, string_literal};
use units::Item;
pub use units::stable_hash;

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{
        let _ = write!($text, $($format)*);
    }};
}
use put;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Count the bytes that each function allocates.
    pub profile_allocation: bool,
}

/// One C source file.
#[derive(Clone, Debug)]
pub struct Unit {
    pub name: String,
    pub text: String,
}

pub fn emit(program: &Program, options: &Options) -> Vec<Unit> {
    let reach = Reach::of(program);
    let functions = program.functions.keys();
    let functions = functions.map(|&name| function::define(program, name, &reach, *options));
    let statics = program.statics.iter().map(|(&name, object)| define_static(name, object));
    let mut units = units::split(program, functions.chain(statics).collect());
    units.push(units::assemble(program, &[describe(program, &reach, *options)]));
    units
}

fn define_static(name: Symbol, object: &Object) -> Item {
    let mut spelling = Spelling::default();
    let mut text = format!("W {}[{}]={{", Global::Static(name), object.words());
    text += &spelling.header(object.header);
    for &field in &object.fields {
        put!(text, ",{}", spelling.static_word(field));
    }
    Item { name, text: text + "};\n", mentions: spelling.mentions }
}

/// What the runtime needs to know of the whole program. It changes whenever anything does, so it
/// is kept apart from the code.
fn describe(program: &Program, reach: &Reach, options: Options) -> Item {
    let mut spelling = Spelling::default();
    let entry = spelling.mention(Global::Function(program.entry));
    let mut text = format!("W rt_main(void){{return {entry}();}}\nconst Account rt_accounts[]={{");
    for &name in program.functions.keys().filter(|_| options.profile_allocation) {
        let shown = name.replace(|c: char| c.is_control(), " ");
        let account = spelling.mention(Global::Account(name));
        put!(text, "{{{},&{account}}},\n", string_literal(shown.as_bytes()));
    }
    text += "{0,0}};\n";
    text += &reach.table(&mut spelling);
    Item { name: "program".into(), text, mentions: spelling.mentions }
}
