//! One function's variables, blocks and simple instructions.

use std::fmt::Write;

use indexmap::IndexSet;

use super::reach::Reach;
use super::spelling::{Global, Spelling, string_literal, type_name};
use super::units::Item;
use super::{Options, put};
use crate::core::Prim;
use crate::flow::{
    Exit, Frames, Function, Header, Instr, Kind, Label, Object, Operand, Program, Reg, Variable,
};
use crate::symbol::Symbol;

pub fn define(program: &Program, name: Symbol, reach: &Reach, options: Options) -> Item {
    let function = &program.functions[&name];
    let plan = Frames::of(function);
    let mut writer = Writer {
        program,
        function,
        name,
        reach,
        options,
        plan: &plan,
        spelling: Spelling::default(),
        variables: IndexSet::new(),
        pushed: 0,
        text: String::new(),
    };
    let head = writer.prologue();
    writer.blocks();
    let mut text = String::new();
    if options.profile_allocation {
        put!(text, "W {};\n", Global::Account(name));
    }
    put!(text, "{head}{{W h,t");
    for class in [Kind::Word, Kind::Double, Kind::Float] {
        let of_class = writer.variables.iter().filter(|(kind, _)| *kind == class);
        for (nth, (_, variable)) in of_class.enumerate() {
            match nth == 0 && class != Kind::Word {
                true => put!(text, ";{} {variable}", type_name(class)),
                false => put!(text, ",{variable}"),
            }
        }
    }
    put!(text, ";\n{}}}\n", writer.text);
    Item { name, text, mentions: writer.spelling.mentions }
}

pub struct Writer<'a> {
    pub program: &'a Program,
    pub function: &'a Function,
    pub name: Symbol,
    pub reach: &'a Reach,
    pub options: Options,
    pub plan: &'a Frames,
    pub spelling: Spelling,
    variables: IndexSet<(Kind, String)>,
    /// How many words `sp` is above the frame's first slot.
    pub pushed: usize,
    pub text: String,
}

/// The macro that reads or writes memory of this kind.
fn accessor(kind: Kind) -> &'static str {
    match kind {
        Kind::Pointer | Kind::Word => "AT",
        Kind::Double => "DOUBLE_AT",
        Kind::Float => "FLOAT_AT",
    }
}

impl Writer<'_> {
    pub fn slot(&self, slot: usize) -> String {
        format!("sp[{}]", slot as i64 - self.pushed as i64)
    }

    pub fn reg(&mut self, reg: Reg) -> String {
        let (class, home) = (self.function.kinds[reg].class(), self.plan.homes[reg]);
        let variable = match home.variable {
            Variable::Own => format!("r{reg}"),
            Variable::Shared(colour) => format!("{}{colour}", &type_name(class)[..1]),
            Variable::Spilt => {
                let slot = self.slot(home.slot.expect("a spilt register has a slot"));
                return format!("{}((W)&{slot},0)", accessor(class));
            }
        };
        self.variables.insert((class, variable.clone()));
        variable
    }

    pub fn operand(&mut self, operand: Operand) -> String {
        match operand {
            Operand::Reg(reg) => self.reg(reg),
            _ => self.spelling.constant(operand),
        }
    }

    pub fn assign(&mut self, reg: Reg, value: &str) {
        let reg = self.reg(reg);
        put!(self.text, "{reg}={value};");
    }

    fn blocks(&mut self) {
        let mut order = self.function.reverse_postorder();
        order.sort_unstable();
        let mut is_target = vec![false; self.function.blocks.len()];
        let next_of = |nth: usize| order.get(nth + 1).copied();
        for (nth, &label) in order.iter().enumerate() {
            match self.function.blocks[label].exit {
                Exit::Jump(target) if Some(target) == next_of(nth) => {}
                ref exit => exit.successors().for_each(|target| is_target[target] = true),
            }
        }
        for (nth, &label) in order.iter().enumerate() {
            if is_target[label] {
                put!(self.text, "L{label}:");
            }
            self.block(label, next_of(nth));
        }
    }

    fn block(&mut self, label: Label, next: Option<Label>) {
        let block = &self.function.blocks[label];
        // An update of the value returned shares its slow path with the return.
        let finish = match (block.instrs.last(), &block.exit) {
            (Some(&Instr::Update(thunk, value)), Exit::Return(results)) if *results == [value] => {
                Some(("UPDATE", thunk, value))
            }
            (Some(&Instr::Update(thunk, value)), &Exit::CheckAndReturn(result))
                if result == value =>
            {
                Some(("FINISH", thunk, value))
            }
            _ => None,
        };
        for at in 0..block.instrs.len() - usize::from(finish.is_some()) {
            self.instr(label, at);
            self.text.push('\n');
        }
        match finish {
            Some((how, thunk, value)) => {
                let (thunk, value) = (self.operand(thunk), self.operand(value));
                put!(self.text, "return {how}({thunk},{value});");
            }
            None => self.exit(&block.exit, next),
        }
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    fn instr(&mut self, label: Label, at: usize) {
        let function = self.function;
        match &function.blocks[label].instrs[at] {
            Instr::Move(reg, value) => {
                let value = self.operand(*value);
                self.assign(*reg, &value);
            }
            Instr::Load(reg, base, offset, _) => {
                let base = self.operand(*base);
                self.assign(*reg, &format!("{}({base},{offset})", accessor(function.kinds[*reg])));
            }
            Instr::Store(base, offset, value) => {
                let accessor = accessor(function.kind_of(*value));
                let (base, value) = (self.operand(*base), self.operand(*value));
                put!(self.text, "{accessor}({base},{offset})={value};");
            }
            Instr::Update(thunk, value) => {
                let (thunk, text) = (self.operand(*thunk), self.operand(*value));
                let update = format!("UPDATE({thunk},{text})");
                // Taking the value back spares a register that would have to survive the barrier.
                match value.as_reg() {
                    Some(reg) => self.assign(reg, &update),
                    None => put!(self.text, "{update};"),
                }
            }
            Instr::Alloc(objects) => self.alloc(objects),
            instr @ Instr::Prim(result, prim, args) if instr.safepoint().is_none() => {
                let value = self.prim(*prim, args);
                match result {
                    Some(reg) => self.assign(*reg, &value),
                    None => put!(self.text, "{value};"),
                }
            }
            Instr::Prim(result, prim, args) => {
                self.collecting_prim(label, at, *result, *prim, args)
            }
            Instr::Check => self.check(label, at),
            Instr::Eval(reg, pointer) => self.eval(label, at, *reg, *pointer),
            Instr::Call(results, call) => self.call(label, at, results, call),
        }
    }

    pub fn prim(&mut self, prim: Prim, args: &[Operand]) -> String {
        let by_positive = args.get(1).and_then(|arg| arg.as_word()).is_some_and(|word| word > 0);
        let name = match prim {
            Prim::Foreign(_) => self.spelling.mention(Global::Foreign(prim)).to_string(),
            Prim::IntDiv | Prim::IntMod if by_positive => format!("{prim:?}Positive"),
            _ => format!("{prim:?}"),
        };
        let args: Vec<String> = args.iter().map(|&arg| self.operand(arg)).collect();
        format!("{name}({})", args.join(","))
    }

    fn alloc(&mut self, objects: &[(Reg, Object)]) {
        let mut starts = vec![0];
        objects
            .iter()
            .for_each(|(_, object)| starts.push(starts[starts.len() - 1] + object.words()));
        let pointer =
            |nth: usize| format!("NEW({})", 8 * starts[nth] + usize::from(objects[nth].1.tag));
        for ((_, object), &start) in objects.iter().zip(&starts) {
            match object.header {
                Header::Con(shape, None) => {
                    put!(self.text, "SHORT_CON({start},{},{});", shape.words, shape.pointers);
                }
                header => put!(self.text, "hp[{start}]={};", self.spelling.header(header)),
            }
            for (at, &field) in (start + 1..).zip(&object.fields) {
                let value = match field {
                    Operand::Sibling(nth) => pointer(nth),
                    _ => self.operand(field),
                };
                match self.function.kind_of(field) {
                    Kind::Pointer | Kind::Word => put!(self.text, "hp[{at}]={value};"),
                    kind => put!(self.text, "{}((W)hp,{})={value};", accessor(kind), 8 * at),
                }
            }
        }
        for (nth, (reg, _)) in objects.iter().enumerate() {
            self.assign(*reg, &pointer(nth));
        }
        let words = starts[objects.len()];
        put!(self.text, "hp+={words};");
        if self.options.profile_allocation {
            put!(self.text, "{}+={};", Global::Account(self.name), 8 * words);
        }
    }

    fn exit(&mut self, exit: &Exit, next: Option<Label>) {
        match exit {
            Exit::Jump(label) => self.goto(*label, next),
            Exit::Switch(word, cases, default) => {
                let word = self.operand(*word);
                let is_table =
                    cases.len() > 2 && cases.iter().all(|case| case.0.as_word().is_some());
                if is_table {
                    put!(self.text, "switch((W){word}){{");
                }
                for &(key, label) in cases {
                    let key = self.operand(key);
                    match is_table {
                        true => put!(self.text, "case {key}:goto L{label};"),
                        false => put!(self.text, "if({word}=={key})goto L{label};"),
                    }
                }
                self.text += if is_table { "}" } else { ";" };
                self.goto(*default, next);
            }
            Exit::Return(results) => self.give(results),
            Exit::CheckAndReturn(result) => {
                let result = self.operand(*result);
                put!(self.text, "return FULL?rt_collect_result({result}):{result};");
            }
            Exit::Tail(call) => self.tail(call),
            Exit::Trap(message) => {
                put!(self.text, "rt_fatal({});", string_literal(message.as_bytes()));
            }
            Exit::Unreachable => self.text += "__builtin_unreachable();",
        }
    }

    fn goto(&mut self, label: Label, next: Option<Label>) {
        if Some(label) != next {
            put!(self.text, "goto L{label};");
        }
    }
}
