//! Reuses the value of an expression that is available on every path, propagates copies and
//! constants, which are expressions too, and folds what becomes constant.
//!
//! ```text
//! r2 = %+# (r0, r1);  r3 = %+# (r0, r1);  r4 = %*# (r3, r3)
//!   ==>  r2 = %+# (r0, r1);  r3 = r2;  r4 = %*# (r2, r2)
//! ```
//!
//! Mycroft and Norman, §3; what kills a load is §8.1.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::core::{self, Atom, Literal, Prim};
use crate::flow::dataflow::{Direction, Paths, solve};
use crate::flow::expression::{Expression, Lifetime, changes_memory};
use crate::flow::rewriter::{Rewriter, rewrite_functions};
use crate::flow::{Exit, Function, Instr, Operand, Reg};
use crate::pass::{Pass, Run};

pub static PASS: Pass = Pass {
    name: "flow-cse",
    summary: "Reuses available expressions, propagates copies and folds constants",
    paper: "Mycroft and Norman §3",
    needs: &[],
    options: &[],
    counters: &[
        ("reused", "Expressions replaced by a register that holds their value"),
        ("propagated", "Operands replaced by what they were copied from"),
        ("folded", "Operations and branches on constants"),
    ],
    run: Run::Flow(|program, context| rewrite_functions(program, context, eliminate)),
};

/// One replacement can reveal another, but long chains are rare.
const ROUNDS: usize = 4;

fn eliminate(function: &mut Function, rewriter: &mut Rewriter<'_, '_>) {
    for _ in 0..ROUNDS {
        let facts = Facts::of(function);
        let inputs =
            solve(function, Direction::Forward, Paths::All, facts.count(), |label, set| {
                let instrs = function.blocks[label].instrs.iter();
                instrs.zip(&facts.generated[label]).for_each(|(i, &fact)| facts.step(i, fact, set));
            });
        let mut revealed = false;
        for (label, mut available) in inputs.into_iter().enumerate() {
            for (at, &fact) in facts.generated[label].iter().enumerate() {
                let mut instr = function.blocks[label].instrs[at].clone();
                let mut propagated = false;
                instr.each_operand_mut(|a| propagated |= facts.propagate(a, &available, rewriter));
                let replaced = fold(&mut instr, rewriter)
                    || facts.reuse(function, &mut instr, &available, rewriter);
                revealed |= replaced || propagated && fact.is_some();
                let original = std::mem::replace(&mut function.blocks[label].instrs[at], instr);
                facts.step(&original, fact, &mut available);
            }
            let exit = &mut function.blocks[label].exit;
            exit.each_operand_mut(|a| _ = facts.propagate(a, &available, rewriter));
            revealed |= fold_branch(exit, rewriter);
        }
        if !revealed {
            break;
        }
    }
}

/// Each fact says that a register holds the value of an expression.
struct Facts {
    all: IndexSet<(Reg, Expression)>,
    /// By block and position.
    generated: Vec<Vec<Option<usize>>>,
    /// By register, the facts that assigning it kills, and those that make it a copy.
    mentioning: Vec<Vec<usize>>,
    copies: Vec<Vec<(usize, Operand)>>,
    holders: FxHashMap<Expression, Vec<usize>>,
    killed_by_collection: FixedBitSet,
    killed_by_store: FixedBitSet,
}

impl Facts {
    fn of(function: &Function) -> Facts {
        let mut all = IndexSet::new();
        let mut number = |instr: &Instr| {
            let (reg, expression) = Expression::of(instr)?;
            let reads_itself = expression.operands().contains(&Operand::Reg(reg));
            (!reads_itself).then(|| all.insert_full((reg, expression)).0)
        };
        let blocks = function.blocks.iter();
        let generated =
            blocks.map(|block| block.instrs.iter().map(&mut number).collect()).collect();
        let mut mentioning = vec![Vec::new(); function.kinds.len()];
        let mut copies = vec![Vec::new(); function.kinds.len()];
        let mut holders: FxHashMap<Expression, Vec<usize>> = FxHashMap::default();
        let mut killed_by_collection = FixedBitSet::with_capacity(all.len());
        let mut killed_by_store = killed_by_collection.clone();
        for (fact, (reg, expression)) in all.iter().enumerate() {
            let operands = expression.operands().iter().filter_map(|operand| operand.as_reg());
            operands.chain([*reg]).for_each(|reg| mentioning[reg].push(fact));
            match *expression {
                // A second mention of a string would be a second string.
                Expression::Copy(Operand::Lit(Literal::Bytes(_))) => {}
                Expression::Copy(source) => copies[*reg].push((fact, source)),
                _ => holders.entry(expression.clone()).or_default().push(fact),
            }
            let lifetime = expression.lifetime(function);
            killed_by_collection.set(fact, lifetime != Lifetime::Lasting);
            killed_by_store.set(fact, lifetime == Lifetime::UntilStore);
        }
        Facts { all, generated, mentioning, copies, holders, killed_by_collection, killed_by_store }
    }

    fn count(&self) -> usize {
        self.all.len()
    }

    fn step(&self, instr: &Instr, generated: Option<usize>, available: &mut FixedBitSet) {
        if instr.safepoint().is_some() {
            available.difference_with(&self.killed_by_collection);
        } else if changes_memory(instr) {
            available.difference_with(&self.killed_by_store);
        }
        instr.each_def(|reg| self.mentioning[reg].iter().for_each(|&fact| available.remove(fact)));
        available.extend(generated);
    }

    fn propagate(
        &self,
        operand: &mut Operand,
        available: &FixedBitSet,
        rewriter: &mut Rewriter<'_, '_>,
    ) -> bool {
        let source = |operand: &Operand| {
            let copy = self.copies[operand.as_reg()?].iter().find(|&&(fact, _)| available[fact]);
            copy.map(|&(_, source)| source)
        };
        let first = std::iter::successors(source(operand), source).last();
        first.filter(|_| rewriter.allows("propagated")).map(|first| *operand = first).is_some()
    }

    fn reuse(
        &self,
        function: &Function,
        instr: &mut Instr,
        available: &FixedBitSet,
        rewriter: &mut Rewriter<'_, '_>,
    ) -> bool {
        let Some((reg, expression)) = Expression::of(instr) else { return false };
        let facts = self.holders.get(&expression).into_iter().flatten();
        let mut holders = facts.filter(|&&fact| available[fact]).map(|&fact| self.all[fact].0);
        let holder = holders.find(|&holder| function.kinds[holder] == function.kinds[reg]);
        let holder = holder.filter(|_| rewriter.allows("reused"));
        holder.map(|holder| *instr = Instr::Move(reg, Operand::Reg(holder))).is_some()
    }
}

fn fold(instr: &mut Instr, rewriter: &mut Rewriter<'_, '_>) -> bool {
    let folded = match *instr {
        Instr::Eval(reg, value @ (Operand::Lit(_) | Operand::Static(_, 1..))) => Some((reg, value)),
        Instr::Prim(Some(reg), prim, ref args) => fold_prim(prim, args).map(|value| (reg, value)),
        _ => None,
    };
    let folded = folded.filter(|_| rewriter.allows("folded"));
    folded.map(|(reg, value)| *instr = Instr::Move(reg, value)).is_some()
}

fn fold_prim(prim: Prim, args: &[Operand]) -> Option<Operand> {
    if let (Prim::And, &[Operand::Static(_, tag), mask]) = (prim, args) {
        let mask = mask.as_word().filter(|mask| (0..8).contains(mask))?;
        return Some(Operand::word(i64::from(tag) & mask));
    }
    let literal =
        |arg: &Operand| if let Operand::Lit(it) = *arg { Some(Atom::Lit(it)) } else { None };
    let args: Vec<Atom> = args.iter().map(literal).collect::<Option<_>>()?;
    if let Atom::Lit(result) = core::fold(prim, &args)? { Some(Operand::Lit(result)) } else { None }
}

fn fold_branch(exit: &mut Exit, rewriter: &mut Rewriter<'_, '_>) -> bool {
    let Exit::Switch(word, cases, default) = exit else { return false };
    if word.as_word().is_none() || !rewriter.allows("folded") {
        return false;
    }
    *exit = Exit::Jump(cases.iter().find(|(key, _)| key == word).map_or(*default, |case| case.1));
    true
}
