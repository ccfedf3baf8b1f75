//! Writes flowgraph text.

use std::fmt::{self, Display, Formatter};

use super::KINDS;
use crate::core::text::{literal, name, primitive};
use crate::core::{Literal, Origin};
use crate::flow::*;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "entry {}", name(&self.entry))?;
        for (key, object) in &self.statics {
            writeln!(f, "static {} = {object}", name(key))?;
        }
        self.functions.iter().try_for_each(|(key, body)| write!(f, "\ndef {}{body}", name(key)))
    }
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(", ")
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let binder = |reg: Reg| match KINDS.iter().find(|(_, kind)| *kind == self.kinds[reg]) {
            Some((kind, _)) => format!("r{reg}:{kind}"),
            None => format!("r{reg}"),
        };
        write!(f, "({})", list(self.params.iter().copied().map(binder)))?;
        if self.origin == Origin::Library {
            f.write_str(" library")?;
        }
        self.pending.iter().try_for_each(|thunk| write!(f, " pending r{thunk}"))?;
        if let Some(homes) = &self.homes {
            let defs = self.def_counts();
            let given = homes.iter().enumerate();
            let given = given.filter(|&(reg, home)| defs[reg] > 0 && *home != Home::default());
            write!(f, " homes({})", list(given.map(|(reg, home)| format!("r{reg}{home}"))))?;
        }
        writeln!(f, " {{")?;
        for (label, block) in self.blocks.iter().enumerate() {
            writeln!(f, "b{label}:")?;
            for instr in &block.instrs {
                let mut results = Vec::new();
                instr.each_def(|reg| results.push(binder(reg)));
                let equals = if results.is_empty() { "" } else { " = " };
                writeln!(f, "  {}{equals}{instr}", list(results))?;
            }
            writeln!(f, "  {}", block.exit)?;
        }
        writeln!(f, "}}")
    }
}

impl Display for Home {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.variable {
            Variable::Own => {}
            Variable::Shared(colour) => write!(f, " variable {colour}")?,
            Variable::Spilt => f.write_str(" spilt")?,
        }
        self.slot.iter().try_for_each(|slot| write!(f, " slot {slot}"))
    }
}

/// Without the registers that it assigns.
impl Display for Instr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Instr::Move(_, value) => write!(f, "{value}"),
            Instr::Prim(_, prim, args) => write!(f, "{} ({})", primitive(*prim), list(args)),
            Instr::Load(_, base, offset, Memory::Constant) => write!(f, "load {base} {offset}"),
            Instr::Load(_, base, offset, Memory::Volatile) => write!(f, "peek {base} {offset}"),
            Instr::Store(base, offset, value) => write!(f, "store {base} {offset} {value}"),
            Instr::Update(thunk, value) => write!(f, "update {thunk} {value}"),
            Instr::Check => f.write_str("check"),
            Instr::Alloc(objects) => write!(f, "alloc({})", list(objects.iter().map(|new| &new.1))),
            Instr::Eval(_, pointer) => write!(f, "eval {pointer}"),
            Instr::Call(_, call) => write!(f, "{call}"),
        }
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.callee {
            Callee::Direct(function) => write!(f, "call {}", name(&function))?,
            Callee::Apply => f.write_str("apply")?,
            Callee::Eval => f.write_str("force")?,
            Callee::Catch => f.write_str("catch")?,
        }
        write!(f, "({})", list(&self.args))?;
        self.pending.iter().try_for_each(|thunk| write!(f, " pending {thunk}"))?;
        f.write_str(if self.quiet { " quiet" } else { "" })
    }
}

impl Display for Exit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Exit::Jump(label) => write!(f, "goto b{label}"),
            Exit::Switch(word, cases, default) => {
                write!(f, "switch {word} {{")?;
                cases.iter().try_for_each(|(key, label)| write!(f, "{key} -> b{label}, "))?;
                write!(f, "_ -> b{default}}}")
            }
            Exit::Return(results) => write!(f, "return({})", list(results)),
            Exit::CheckAndReturn(result) => write!(f, "check_and_return {result}"),
            Exit::Tail(call) => write!(f, "tail {call}"),
            Exit::Trap(why) => write!(f, "trap {}", literal(Literal::bytes(why.as_bytes()))),
            Exit::Unreachable => f.write_str("unreachable"),
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Reg(reg) => write!(f, "r{reg}"),
            Operand::Lit(constant) => f.write_str(&literal(*constant)),
            Operand::Static(object, tag) => write!(f, "@{} {tag}", name(object)),
            Operand::Header(header) => write!(f, "{header}"),
            Operand::Sibling(nth) => write!(f, "sibling {nth}"),
        }
    }
}

impl Display for Header {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Shape { words, pointers } = self.shape();
        match self {
            Header::Con(_, None) => write!(f, "[con {words} {pointers}]"),
            Header::Con(_, Some(number)) => write!(f, "[con {words} {pointers} {number}]"),
            Header::Code(_, code) => write!(f, "[code {words} {pointers} {}]", name(code)),
            Header::Selector(position, code) => write!(f, "[selector {position} {}]", name(code)),
            Header::BlackHole(_) => write!(f, "[hole {words}]"),
            Header::Spent => f.write_str("[spent]"),
        }
    }
}

impl Display for Object {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} ({})", self.header, self.tag, list(&self.fields))
    }
}
