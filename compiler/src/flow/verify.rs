//! Checks that
//! - every register, label, function and static object mentioned exists, and nothing jumps to b0;
//! - operands have the kinds that their places take, and objects the shapes that headers give;
//! - no register is read before it is assigned, and a pending thunk is never reassigned;
//! - every allocation has a heap check;
//! - no two registers that clash share a variable or a slot, and every root has a slot.

use fixedbitset::FixedBitSet;

use super::frames::reserved_slots;
use super::heap_checks::HeapChecks;
use super::liveness::Liveness;
use super::*;
use crate::core::{Literal, Rep};

type Checked = Result<(), String>;

pub fn verify(program: &Program) -> Checked {
    let entry = program.functions.get(&program.entry);
    require(entry.is_some_and(|entry| entry.params.is_empty()), || {
        format!("the entry {} must be a function without parameters", program.entry)
    })?;
    let no_registers = Function::new(crate::core::Origin::Program);
    for (name, object) in &program.statics {
        let scope = Scope { program, function: &no_registers };
        scope.object(object, 0).map_err(|fault| format!("in {name}: {fault}"))?;
    }
    program.functions.iter().try_for_each(|(name, function)| {
        Scope { program, function }.function().map_err(|fault| format!("in {name}: {fault}"))
    })
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

struct Scope<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Scope<'_> {
    fn function(&self) -> Checked {
        let function = self.function;
        for (label, block) in function.blocks.iter().enumerate() {
            for instr in &block.instrs {
                self.instr(instr).map_err(|fault| format!("b{label}, `{instr}`: {fault}"))?;
            }
            self.exit(&block.exit)
                .map_err(|fault| format!("b{label}, `{}`: {fault}", block.exit))?;
        }
        if let Some(thunk) = function.pending {
            require(function.params.contains(&thunk) && function.def_counts()[thunk] == 1, || {
                format!("the pending r{thunk} must be a parameter that is never assigned")
            })?;
        }
        let liveness = Liveness::of(function);
        if let Some(reg) = liveness.at_start(0).ones().find(|reg| !function.params.contains(reg)) {
            return Err(format!("r{reg} may be read before it is assigned"));
        }
        if let Some(label) = HeapChecks::of(function).unchecked_allocation() {
            return Err(format!("an allocation that reaches b{label} has no heap check"));
        }
        function.homes.as_ref().map_or(Ok(()), |homes| self.colours(homes, &liveness))
    }

    fn kind(&self, operand: Operand) -> Result<Kind, String> {
        let exists = match operand {
            Operand::Reg(reg) => reg < self.function.kinds.len(),
            Operand::Static(name, tag) => {
                self.program.statics.get(&name).is_some_and(|object| object.tag == tag)
            }
            Operand::Header(header) => {
                header.code().is_none_or(|code| self.program.functions.contains_key(&code))
            }
            Operand::Lit(literal) => literal != Literal::Void,
            Operand::Sibling(_) => false,
        };
        require(exists, || format!("there is no {operand}"))
            .map(|()| self.function.kind_of(operand))
    }

    /// A word constant may go anywhere, as a constructor without fields or as a filler.
    fn expect(&self, operand: Operand, wanted: Kind) -> Checked {
        require(self.kind(operand)? == wanted || operand.as_word().is_some(), || {
            format!("{operand} is not of the kind {wanted:?}")
        })
    }

    fn expect_bits(&self, operand: Operand) -> Checked {
        require(self.kind(operand)?.class() == Kind::Word, || format!("{operand} is not a word"))
    }

    fn expect_each(&self, operands: &[Operand], wanted: &[Kind]) -> Checked {
        require(operands.len() == wanted.len(), || {
            format!("{} operands are needed", wanted.len())
        })?;
        operands.iter().zip(wanted).try_for_each(|(&operand, &kind)| self.expect(operand, kind))
    }

    fn object(&self, object: &Object, siblings: usize) -> Checked {
        let Shape { words, pointers } = object.header.shape();
        self.kind(Operand::Header(object.header))?;
        let fits = (pointers..words).contains(&object.fields.len())
            && words > usize::from(object.tag == 0);
        require(fits && usize::from(object.tag) <= LAST_TAG, || format!("{object} is misshapen"))?;
        object.fields.iter().enumerate().try_for_each(|(at, &field)| match field {
            Operand::Sibling(nth) if nth < siblings && at < pointers => Ok(()),
            _ if at < pointers => self.expect(field, Kind::Pointer),
            _ => require(self.kind(field)? != Kind::Pointer, || format!("{field} is not traced")),
        })
    }

    fn instr(&self, instr: &Instr) -> Checked {
        let mut results = Vec::new();
        instr.each_def(|reg| results.push(Operand::Reg(reg)));
        results.iter().try_for_each(|&result| self.kind(result).map(drop))?;
        let give_pointers = || self.expect_each(&results, &vec![Kind::Pointer; results.len()]);
        match instr {
            Instr::Move(reg, value) => self.expect(*value, self.function.kinds[*reg]),
            Instr::Prim(_, prim, args) => {
                let kinds = |reps: &[Rep]| -> Vec<Kind> {
                    reps.iter().filter(|&&rep| rep != Rep::Void).map(|&rep| Kind::of(rep)).collect()
                };
                let (operands, gives) = (kinds(prim.operands()), kinds(prim.results()));
                require(args.len() == operands.len(), || "wrong number of operands".to_owned())?;
                let places = args.iter().zip(operands).chain(results.iter().zip(gives));
                places.into_iter().try_for_each(|(&operand, kind)| match kind {
                    Kind::Word => self.expect_bits(operand),
                    _ => self.expect(operand, kind),
                })
            }
            Instr::Load(_, base, ..) => self.expect_bits(*base),
            Instr::Store(thunk, _, value) => {
                self.kind(*value).and(self.expect(*thunk, Kind::Pointer))
            }
            Instr::Update(thunk, value) => self.expect_each(&[*thunk, *value], &[Kind::Pointer; 2]),
            Instr::Check => Ok(()),
            Instr::Alloc(objects) => {
                objects.iter().try_for_each(|(_, object)| self.object(object, objects.len()))?;
                give_pointers()
            }
            Instr::Eval(_, pointer) => self.expect(*pointer, Kind::Pointer).and(give_pointers()),
            Instr::Call(_, call) => self.call(call),
        }
    }

    fn call(&self, call: &Call) -> Checked {
        let wanted = match call.callee {
            Callee::Direct(name) => {
                let callee =
                    self.program.functions.get(&name).ok_or(format!("there is no {name}"))?;
                callee.params.iter().map(|&param| callee.kinds[param]).collect()
            }
            Callee::Apply => vec![Kind::Pointer; call.args.len().max(2)],
            Callee::Eval => vec![Kind::Pointer],
            Callee::Catch => vec![Kind::Pointer; 2],
        };
        call.pending.map_or(Ok(()), |thunk| self.expect(thunk, Kind::Pointer))?;
        self.expect_each(&call.args, &wanted)
    }

    fn exit(&self, exit: &Exit) -> Checked {
        let labels = 1..self.function.blocks.len();
        require(exit.successors().all(|label| labels.contains(&label)), || "bad label".to_owned())?;
        match exit {
            Exit::Switch(word, cases, _) => {
                let mut seen = rustc_hash::FxHashSet::default();
                cases.iter().try_for_each(|&(key, _)| {
                    let is_constant = key.as_word().is_some() || matches!(key, Operand::Header(_));
                    require(is_constant && seen.insert(key), || {
                        format!("{key} is not a new case")
                    })?;
                    self.expect_bits(key)
                })?;
                self.expect_bits(*word)
            }
            Exit::Return(results) => results.iter().try_for_each(|&each| self.kind(each).map(drop)),
            Exit::CheckAndReturn(result) => self.expect(*result, Kind::Pointer),
            Exit::Tail(call) => self.call(call),
            Exit::Jump(_) | Exit::Trap(_) | Exit::Unreachable => Ok(()),
        }
    }

    /// From liveness alone, so that it does not depend on the clash graph being right.
    fn colours(&self, homes: &[Home], liveness: &Liveness<'_>) -> Checked {
        let function = self.function;
        require(homes.len() == function.kinds.len(), || "a register has no home".to_owned())?;
        let mut fault = None;
        liveness.each_assignment(|reg, live: &FixedBitSet, copy_of| {
            let shares = |&other: &Reg| {
                let (a, b) = (homes[reg], homes[other]);
                let variable = matches!(a.variable, Variable::Shared(_))
                    && a.variable == b.variable
                    && function.kinds[reg].class() == function.kinds[other].class();
                other != reg
                    && Some(other) != copy_of
                    && (variable || a.slot.is_some() && a.slot == b.slot)
            };
            if let Some(other) = live.ones().find(shares) {
                fault = Some(format!("r{reg} and r{other} clash, but share a colour"));
            }
        });
        let (roots, reserved) = (liveness.roots(), reserved_slots(function));
        for (reg, home) in homes.iter().enumerate() {
            let is_right = match home.slot {
                slot if function.pending == Some(reg) => slot == Some(0),
                Some(slot) => slot >= reserved,
                None => !roots[reg] && home.variable != Variable::Spilt,
            };
            require(is_right, || format!("r{reg} needs a slot of its own"))?;
        }
        fault.map_or(Ok(()), Err)
    }
}
