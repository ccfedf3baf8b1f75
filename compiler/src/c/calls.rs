//! The calling convention, and frames around whatever may collect.
//!
//! Every function returns one word and takes only what fits in registers; the rest goes through
//! `rt_arguments` and `rt_results`. So the C compiler can make any tail call a jump.

use std::fmt::Write;

use super::function::Writer;
use super::put;
use super::spelling::{Global, string_literal, type_name};
use crate::core::Prim;
use crate::flow::{Call, Callee, Frame, Function, Kind, Label, Operand, Reg, Variable, pending_of};

const WORD_REGISTERS: usize = 6;
const FLOAT_REGISTERS: usize = 8;

/// The most slots whose bitmap fits in a mark.
const NARROW_SLOTS: usize = 42;

/// For each parameter, its place in `rt_arguments` if it has no register.
fn overflow_places(kinds: impl Iterator<Item = Kind>) -> Vec<Option<usize>> {
    let mut free = [FLOAT_REGISTERS, WORD_REGISTERS];
    let mut places = 0..;
    let place = |kind: Kind| {
        let free = &mut free[usize::from(kind.class() == Kind::Word)];
        let place = if *free == 0 { places.next() } else { None };
        *free = free.saturating_sub(1);
        place
    };
    kinds.map(place).collect()
}

fn param_kinds(function: &Function) -> impl Iterator<Item = Kind> {
    function.params.iter().map(|&reg| function.kinds[reg])
}

/// The C parameters, each named from its position.
pub fn signature(function: &Function, name: impl Fn(usize) -> String) -> String {
    let params = param_kinds(function).zip(overflow_places(param_kinds(function))).enumerate();
    let params: Vec<String> = params
        .filter(|(_, (_, place))| place.is_none())
        .map(|(nth, (kind, _))| format!("{}{}", type_name(kind), name(nth)))
        .collect();
    if params.is_empty() { "void".to_owned() } else { params.join(",") }
}

fn to_word(kind: Kind, value: &str) -> String {
    match kind {
        Kind::Pointer | Kind::Word => value.to_owned(),
        Kind::Double | Kind::Float => format!("{kind:?}ToBits({value})"),
    }
}

fn from_word(kind: Kind, word: &str) -> String {
    match kind {
        Kind::Pointer | Kind::Word => word.to_owned(),
        Kind::Double | Kind::Float => format!("BitsTo{kind:?}({word})"),
    }
}

/// A frame's extent, and the mark that describes it.
struct Mark {
    slots: usize,
    text: String,
    /// Neither the collector nor an exception has any use for the frame.
    is_empty: bool,
}

impl<'a> Writer<'a> {
    /// Moves the parameters to their registers, and gives the head of the definition.
    pub fn prologue(&mut self) -> String {
        let function = self.function;
        let places = overflow_places(param_kinds(function));
        let uses = function.use_counts();
        for (nth, (&reg, place)) in function.params.iter().zip(places).enumerate() {
            if uses[reg] == 0 && function.pending != Some(reg) {
                continue;
            }
            let value = match place {
                Some(place) => from_word(function.kinds[reg], &format!("rt_arguments[{place}]")),
                None => format!("p{nth}"),
            };
            self.assign(reg, &value);
        }
        let params = signature(function, |nth| format!(" p{nth}"));
        format!("W {}({params})", Global::Function(self.name))
    }

    fn word(&mut self, operand: Operand) -> String {
        to_word(self.function.kind_of(operand), &self.operand(operand))
    }

    pub fn give(&mut self, results: &[Operand]) {
        for (nth, &result) in results.iter().enumerate().skip(1) {
            let word = self.word(result);
            put!(self.text, "rt_results[{}]={word};", nth - 1);
        }
        let first = results.first().map_or("1".to_owned(), |&result| self.word(result));
        put!(self.text, "return {first};");
    }

    /// Passes the arguments that have no register, and gives the C call.
    fn invocation(&mut self, call: &Call) -> String {
        let places = match call.callee {
            Callee::Direct(name) => overflow_places(param_kinds(&self.program.functions[&name])),
            _ => overflow_places(call.args.iter().map(|_| Kind::Word)),
        };
        let mut args = Vec::new();
        for (&arg, place) in call.args.iter().zip(places) {
            match place {
                Some(place) => {
                    let word = self.word(arg);
                    put!(self.text, "rt_arguments[{place}]={word};");
                }
                None => args.push(self.operand(arg)),
            }
        }
        let code = match call.callee {
            Callee::Direct(name) => self.spelling.mention(Global::Function(name)).to_string(),
            Callee::Apply if call.args.len() <= WORD_REGISTERS => {
                format!("APPLY({},{})", args.len() - 1, args[0])
            }
            Callee::Apply => {
                put!(self.text, "rt_argument_count={};", call.args.len() - 1);
                "rt_apply_many".to_owned()
            }
            Callee::Eval => return format!("(t={},LAZY(t)&&SUSPENDED(t)?ENTER(t):t)", args[0]),
            Callee::Catch => "rt_catch".to_owned(),
        };
        format!("{code}({})", args.join(","))
    }

    pub fn tail(&mut self, call: &Call) {
        let invocation = self.invocation(call);
        put!(self.text, "return {invocation};");
    }

    fn frame(&self, label: Label, at: usize) -> &'a Frame {
        self.plan.frames[label][at].as_ref().expect("a safepoint has a frame")
    }

    fn slot_of(&self, reg: Reg) -> usize {
        self.plan.homes[reg].slot.expect("a register kept in the frame has a slot")
    }

    /// A call's pending thunk and its slot, which follows that of the function's own.
    fn pending(&self, label: Label, at: usize) -> Option<(Operand, usize)> {
        let thunk = pending_of(&self.function.blocks[label].instrs[at])?;
        Some((thunk, usize::from(self.function.pending.is_some())))
    }

    /// Stores the roots of a safepoint.
    fn save(&mut self, label: Label, at: usize) -> Mark {
        let frame = self.frame(label, at);
        let pending = self.pending(label, at);
        let stores = frame.stores.iter().map(|&reg| (Operand::Reg(reg), self.slot_of(reg)));
        for (value, slot) in stores.chain(pending).collect::<Vec<_>>() {
            let value = self.operand(value);
            put!(self.text, "sp[{slot}]={value};");
        }
        let kept = frame.kept.iter().map(|&reg| (self.slot_of(reg), self.function.is_pointer(reg)));
        let kept: Vec<(usize, bool)> = kept.chain(pending.map(|(_, slot)| (slot, true))).collect();
        // The mark must not land on a spilt operand that has yet to be read.
        let mut extent: Vec<usize> = kept.iter().map(|&(slot, _)| slot).collect();
        self.function.blocks[label].instrs[at].each_use(|reg| {
            let is_spilt = self.plan.homes[reg].variable == Variable::Spilt;
            extent.extend(is_spilt.then(|| self.slot_of(reg)));
        });
        let slots = extent.iter().max().map_or(0, |last| last + 1);
        let roots = kept.iter().filter(|(_, is_root)| *is_root).map(|(slot, _)| slot);
        let thunks = usize::from(self.function.pending.is_some()) + usize::from(pending.is_some());
        let key = self.reach.frame_key(self.name, label, at);
        let text = if slots <= NARROW_SLOTS {
            let layout = roots.fold(1u64 << slots, |bits, slot| bits | 1 << slot);
            format!("MARK({layout},{thunks},{key})")
        } else {
            let mut layout = (slots as u32).to_le_bytes().to_vec();
            layout.resize(4 + slots.div_ceil(8), 0);
            roots.for_each(|slot| layout[4 + slot / 8] |= 1 << (slot % 8));
            format!("WIDE({},{thunks},{key})", string_literal(&layout))
        };
        Mark { slots, text, is_empty: slots == 0 && key == 0 }
    }

    fn push(&mut self, label: Label, at: usize) {
        let mark = self.save(label, at);
        if !mark.is_empty {
            put!(self.text, "PUSH({},{});", mark.slots, mark.text);
            self.pushed = mark.slots + 1;
        }
    }

    /// Reloading first lets the C compiler address the slots from `sp` as it stands.
    fn pop(&mut self, label: Label, at: usize) {
        let reloads = self.frame(label, at).reloads.iter().map(|&reg| (reg, self.slot_of(reg)));
        let pending =
            self.pending(label, at).and_then(|(thunk, slot)| Some((thunk.as_reg()?, slot)));
        for (reg, slot) in reloads.chain(pending).collect::<Vec<_>>() {
            self.assign(reg, &self.slot(slot));
        }
        if self.pushed > 0 {
            put!(self.text, "sp-={};", std::mem::take(&mut self.pushed));
        }
    }

    pub fn check(&mut self, label: Label, at: usize) {
        self.text += "if(FULL){";
        let mark = self.save(label, at);
        put!(self.text, "rt_collect({});", mark.text);
        self.pop(label, at);
        self.text += "}";
    }

    pub fn eval(&mut self, label: Label, at: usize, result: Reg, pointer: Operand) {
        let pointer = self.operand(pointer);
        put!(self.text, "t={pointer};if(LAZY(t)&&SUSPENDED(t)){{");
        self.push(label, at);
        self.text += "t=ENTER(t);";
        self.pop(label, at);
        self.text += "}";
        self.assign(result, "t");
    }

    pub fn call(&mut self, label: Label, at: usize, results: &[Reg], call: &Call) {
        if !call.quiet {
            self.push(label, at);
        }
        let invocation = self.invocation(call);
        put!(self.text, "t={invocation};");
        if !call.quiet {
            self.pop(label, at);
        }
        for (nth, &reg) in results.iter().enumerate() {
            let word = if nth == 0 { "t".to_owned() } else { format!("rt_results[{}]", nth - 1) };
            self.assign(reg, &from_word(self.function.kinds[reg], &word));
        }
    }

    pub fn collecting_prim(
        &mut self,
        label: Label,
        at: usize,
        result: Option<Reg>,
        prim: Prim,
        args: &[Operand],
    ) {
        let account = self.options.profile_allocation.then_some(Global::Account(self.name));
        let account = account.filter(|_| !prim.results().is_empty());
        self.push(label, at);
        account.iter().for_each(|_| self.text += "h=rt_allocated();");
        let value = self.prim(prim, args);
        let kind = result.map(|reg| self.function.kinds[reg]);
        match kind {
            Some(kind) => put!(self.text, "t={};", to_word(kind, &value)),
            None => put!(self.text, "{value};"),
        }
        account.iter().for_each(|account| put!(self.text, "{account}+=rt_allocated()-h;"));
        self.pop(label, at);
        if let Some((reg, kind)) = result.zip(kind) {
            self.assign(reg, &from_word(kind, "t"));
        }
    }
}
