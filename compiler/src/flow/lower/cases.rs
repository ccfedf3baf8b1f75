//! Case analysis as tests of tags and headers.

use super::body::Builder;
use super::layout::{con_tag, immediate};
use crate::core::{Con, Prim, Rep};
use crate::flow::{Exit, Instr, Kind, LAST_TAG, Label, Memory, Operand};
use crate::grin::{Arm, Pattern, Tag};

pub fn node_tag(pattern: Pattern) -> Option<Tag> {
    if let Pattern::Node(tag) = pattern { Some(tag) } else { None }
}

impl Builder<'_, '_> {
    pub(super) fn case(&mut self, scrutinee: Operand, arms: &[Arm]) {
        let labelled: Vec<(Pattern, Label)> =
            arms.iter().map(|arm| (arm.pattern, self.function.new_block())).collect();
        match labelled.split_last() {
            Some((&(_, last), tested)) => self.test(scrutinee, tested, last),
            None => self.exit(Exit::Unreachable),
        }
        for (arm, (_, label)) in arms.iter().zip(labelled) {
            self.current = label;
            self.block(&arm.body);
        }
    }

    /// One switch for each run of patterns of the same sort.
    fn test(&mut self, scrutinee: Operand, tested: &[(Pattern, Label)], last: Label) {
        let sort = |(pattern, _): &(Pattern, Label)| std::mem::discriminant(pattern);
        let mut runs = tested.chunk_by(|a, b| sort(a) == sort(b)).peekable();
        self.exit(Exit::Jump(last));
        while let Some(run) = runs.next() {
            let otherwise = if runs.peek().is_some() { self.function.new_block() } else { last };
            let exit = self.switch(scrutinee, run, otherwise);
            self.exit(exit);
            self.current = otherwise;
        }
    }

    fn switch(&mut self, scrutinee: Operand, run: &[(Pattern, Label)], otherwise: Label) -> Exit {
        let (first, label) = run[0];
        let unless_zero = |word| Exit::Switch(word, vec![(Operand::word(0), otherwise)], label);
        let (word, keys): (Operand, Vec<Operand>) = match first {
            Pattern::Default => return Exit::Jump(label),
            Pattern::Evaluated => return unless_zero(self.masked(scrutinee, 7)),
            Pattern::Suspended => {
                let test =
                    Prim::foreign("rt_is_suspended".into(), vec![Rep::Word], vec![Rep::Word]);
                let header = self.header(scrutinee);
                return unless_zero(self.compute(test, vec![header]));
            }
            Pattern::Word(_) => {
                let word = |(pattern, _): &_| match *pattern {
                    Pattern::Word(word) => Some(Operand::word(word)),
                    _ => None,
                };
                (scrutinee, run.iter().filter_map(word).collect())
            }
            Pattern::Con(_) => {
                let con = |(pattern, _): &_| match *pattern {
                    Pattern::Con(con) => Some(con),
                    _ => None,
                };
                self.constructor_test(scrutinee, &run.iter().filter_map(con).collect::<Vec<_>>())
            }
            Pattern::Node(tag) => {
                let is_thunk = matches!(tag, Tag::Thunk(_));
                let address = if is_thunk { scrutinee } else { self.masked(scrutinee, !7) };
                let tags = run.iter().filter_map(|&(pattern, _)| node_tag(pattern));
                let keys =
                    tags.map(|tag| Operand::Header(self.lowering.layout(tag).header)).collect();
                (self.header(address), keys)
            }
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let cases = keys.into_iter().zip(run).map(|(key, &(_, label))| (key, label));
        Exit::Switch(word, cases.filter(|&(key, _)| seen.insert(key)).collect(), otherwise)
    }

    /// The cheapest word that tells these constructors from each other and from the rest of their
    /// family, and its value for each.
    fn constructor_test(&mut self, pointer: Operand, cons: &[Con]) -> (Operand, Vec<Operand>) {
        let keys = |key: fn(Con) -> i64| cons.iter().map(|&con| Operand::word(key(con))).collect();
        let (family, size) = (cons[0].data, cons[0].family_size());
        let is_immediate = |con: Con| con.fields().is_empty();
        let index = |con: Con| con.index as i64;
        if cons.len() <= 2 && cons.iter().copied().all(is_immediate) {
            (pointer, cons.iter().copied().map(immediate).collect())
        } else if size == 2 {
            (self.masked(pointer, 2), keys(|con| i64::from(con_tag(con) & 2)))
        } else if size <= LAST_TAG || cons.iter().all(|con| con.index + 1 < LAST_TAG) {
            (self.masked(pointer, 7), keys(|con| i64::from(con_tag(con))))
        } else if Con::all(family).all(is_immediate) {
            (self.compute(Prim::ShiftRightLogical, vec![pointer, Operand::word(3)]), keys(index))
        } else if Con::all(family).any(is_immediate) {
            (self.compute(Prim::DataToTag, vec![pointer]), keys(index))
        } else {
            let address = self.masked(pointer, !7);
            let header = self.header(address);
            (self.masked(header, 0xffff_ffff), keys(index))
        }
    }

    fn compute(&mut self, prim: Prim, args: Vec<Operand>) -> Operand {
        let result = self.function.new_reg(Kind::Word);
        self.push(Instr::Prim(Some(result), prim, args));
        Operand::Reg(result)
    }

    fn masked(&mut self, word: Operand, mask: i64) -> Operand {
        self.compute(Prim::And, vec![word, Operand::word(mask)])
    }

    fn header(&mut self, address: Operand) -> Operand {
        let header = self.function.new_reg(Kind::Word);
        self.push(Instr::Load(header, address, 0, Memory::Volatile));
        Operand::Reg(header)
    }
}
