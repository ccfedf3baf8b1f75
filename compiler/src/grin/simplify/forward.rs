//! Carries what is known forwards: copies, values, tags and fields. It resolves the evals, cases
//! and fetches that these decide, and moves join points to their jumps.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::case_of_case::{only_dispatches, tested_parameter};
use crate::core::{Con, Literal, Prim, Rep, Var};
use crate::grin::*;

/// Says whether another round may find more.
pub fn propagate(program: &Program, body: &mut Block) -> bool {
    let mut forward = Forward {
        program,
        copies: FxHashMap::default(),
        values: IndexMap::default(),
        tags: IndexMap::default(),
        fields: IndexMap::default(),
        points: FxHashMap::default(),
        moves: moves(body),
        reached: FxHashSet::default(),
        again: false,
    };
    *body = forward.block(std::mem::take(body));
    forward.again
}

/// What becomes of a jump to a join point.
#[derive(Clone, Copy, PartialEq)]
enum Move {
    /// It is the only one, and is replaced by the body.
    Once,
    /// It is replaced by a copy of the body.
    Copy,
    /// It is replaced by a copy if the argument at this position is known.
    CopyIfKnown(usize),
}

fn moves(body: &Block) -> FxHashMap<Var, Move> {
    let (mut jumps, mut small): (FxHashMap<Var, usize>, Vec<(&JoinPoint, Move)>) =
        Default::default();
    body.walk(&mut |block| match &block.exit {
        Exit::Jump(label, _) => *jumps.entry(*label).or_default() += 1,
        Exit::Join(points, _) => small.extend(points.iter().filter_map(|p| Some((p, copying(p)?)))),
        _ => {}
    });
    small.retain(|(point, _)| jumps.get(&point.label) > Some(&1));
    let labels: FxHashSet<Var> = small.iter().map(|(point, _)| point.label).collect();
    let mut moves = FxHashMap::default();
    for (point, how) in small {
        let mut targets = Vec::new();
        point.body.walk(&mut |block| {
            if let Exit::Jump(target, _) = block.exit {
                targets.push(target);
            }
        });
        // Copying a cycle would never end.
        if targets.iter().all(|target| !labels.contains(target)) {
            moves.insert(point.label, how);
            targets.into_iter().for_each(|target| *jumps.entry(target).or_default() += 1);
        }
    }
    moves.extend(jumps.into_iter().filter(|(_, n)| *n == 1).map(|(label, _)| (label, Move::Once)));
    moves
}

fn copying(point: &JoinPoint) -> Option<Move> {
    let is_tiny = matches!(point.body.stmts[..], [] | [Stmt { op: Op::Update(..), .. }]);
    match point.body.exit {
        Exit::Return(_) | Exit::Jump(..) | Exit::Unreachable if is_tiny => Some(Move::Copy),
        _ => tested_parameter(point).filter(|_| only_dispatches(point)).map(Move::CopyIfKnown),
    }
}

/// Facts that hold on the way to here, oldest first.
type Facts<T> = IndexMap<Var, T, FxBuildHasher>;

struct Forward<'a> {
    program: &'a Program,
    copies: FxHashMap<Var, Atom>,
    values: Facts<Var>,
    tags: Facts<Con>,
    fields: Facts<Node>,
    /// The join points in scope, as they were.
    points: FxHashMap<Var, JoinPoint>,
    moves: FxHashMap<Var, Move>,
    reached: FxHashSet<Var>,
    again: bool,
}

impl Forward<'_> {
    fn block(&mut self, block: Block) -> Block {
        self.arm(block, None)
    }

    fn arm(&mut self, block: Block, found: Option<(Var, Con)>) -> Block {
        let before = (self.values.len(), self.tags.len(), self.fields.len());
        self.tags.extend(found);
        let mut stmts = Vec::new();
        let exit = self.append(block, &mut stmts);
        self.values.truncate(before.0);
        self.tags.truncate(before.1);
        self.fields.truncate(before.2);
        Block::new(stmts, exit)
    }

    fn atom(&self, atom: Atom) -> Atom {
        let atom = atom.as_var().and_then(|var| self.copies.get(&var).copied()).unwrap_or(atom);
        atom.as_var().and_then(|var| self.values.get(&var)).map_or(atom, |value| (*value).into())
    }

    fn is_value(&self, atom: Atom) -> bool {
        self.program.rep(atom) == Rep::Value
    }

    fn node(&self, pointer: Atom) -> Option<&Node> {
        match pointer {
            Atom::Var(var) => self.fields.get(&var),
            Atom::Global(name) if !self.program.opaque.contains(&name) => {
                Some(&self.program.statics[&name]).filter(|node| node.tag.rep() == Rep::Value)
            }
            _ => None,
        }
    }

    /// The pattern that an atom is known to match.
    fn pattern(&self, atom: Atom) -> Option<Pattern> {
        match (atom, self.node(atom).map(|node| node.tag)) {
            (Atom::Lit(Literal::Word(word)), _) => Some(Pattern::Word(word)),
            (Atom::Con(con), _) | (_, Some(Tag::Con(con))) => Some(Pattern::Con(con)),
            (_, Some(closure)) => Some(Pattern::Node(closure)),
            _ => self.tags.get(&atom.as_var()?).map(|con| Pattern::Con(*con)),
        }
    }

    fn copy(&mut self, vars: &[Var], atoms: &[Atom], stmts: &mut Vec<Stmt>) {
        let atoms: Vec<Atom> = atoms.iter().map(|atom| self.atom(*atom)).collect();
        self.copies.extend(vars.iter().copied().zip(self.program.coerce_all(&atoms, vars, stmts)));
    }

    fn stmt(&mut self, mut stmt: Stmt, stmts: &mut Vec<Stmt>) {
        stmt.op.for_each_atom_mut(|atom| *atom = self.atom(*atom));
        match (&stmt.op, &stmt.vars[..]) {
            (Op::Unit(atom), [var]) if var.rep != Rep::Value || self.is_value(*atom) => {
                return self.copy(&stmt.vars, &[*atom], stmts);
            }
            (Op::Prim(Prim::Follow, operand), vars) if self.is_value(operand[0]) => {
                return self.copy(vars, operand, stmts);
            }
            (Op::Call(Call::Eval(atom)), vars) if self.is_value(*atom) => {
                return self.copy(vars, &[*atom], stmts);
            }
            (Op::Unit(Atom::Var(lazy)) | Op::Call(Call::Eval(Atom::Var(lazy))), [value])
                if value.rep == Rep::Value =>
            {
                self.values.insert(*lazy, *value);
            }
            (Op::Fetch(pointer, tag), vars) if tag.rep() == Rep::Value => match self.node(*pointer)
            {
                Some(node) if node.tag == *tag => {
                    return self.copy(vars, &node.fields.clone(), stmts);
                }
                Some(_) => {}
                None => {
                    self.fields.extend(pointer.as_var().map(|p| (p, Node::new(*tag, atoms(vars)))))
                }
            },
            (Op::Store(nodes), vars) => {
                let stored = vars.iter().copied().zip(nodes.iter().cloned());
                self.fields.extend(stored.filter(|(var, _)| var.rep == Rep::Value));
            }
            _ => {}
        }
        stmts.push(stmt);
    }

    fn append(&mut self, block: Block, stmts: &mut Vec<Stmt>) -> Exit {
        block.stmts.into_iter().for_each(|stmt| self.stmt(stmt, stmts));
        let mut exit = block.exit;
        exit.for_each_atom_mut(|atom| *atom = self.atom(*atom));
        match exit {
            Exit::Tail(Call::Eval(value)) if self.is_value(value) => Exit::Return(vec![value]),
            Exit::Case(scrutinee, arms) => self.case(scrutinee, arms, stmts),
            Exit::Join(points, body) => self.join(points, *body, stmts),
            Exit::Jump(label, args) => self.jump(label, args, stmts),
            other => other,
        }
    }

    fn case(&mut self, scrutinee: Atom, mut arms: Vec<Arm>, stmts: &mut Vec<Stmt>) -> Exit {
        let is_decided = arms[0].pattern == Pattern::Evaluated && self.is_value(scrutinee);
        let taken = if arms.len() == 1 || is_decided {
            Some(0)
        } else {
            // By position, as at run time: the stand-in for an absent value is of another type.
            let matches = |arm: &Arm, known: Pattern| match (arm.pattern, known) {
                (Pattern::Con(a), Pattern::Con(b)) => a.index == b.index,
                (pattern, _) => pattern == known,
            };
            let first_match = |known: Pattern| arms.iter().position(|arm| matches(arm, known));
            self.pattern(scrutinee).map(|known| first_match(known).unwrap_or(arms.len() - 1))
        };
        if let Some(taken) = taken {
            self.again = true;
            return self.append(arms.swap_remove(taken).body, stmts);
        }
        let arm = |Arm { pattern, body }: Arm| {
            let con = if let Pattern::Con(con) = pattern { Some(con) } else { None };
            Arm::new(pattern, self.arm(body, scrutinee.as_var().zip(con)))
        };
        Exit::Case(scrutinee, arms.into_iter().map(arm).collect())
    }

    fn join(&mut self, points: Vec<JoinPoint>, body: Block, stmts: &mut Vec<Stmt>) -> Exit {
        let mut waiting: Vec<Var> = points.iter().map(|point| point.label).collect();
        self.points.extend(points.into_iter().map(|point| (point.label, point)));
        let body = self.block(body);
        let mut kept = Vec::new();
        while let Some(at) = waiting.iter().position(|label| self.reached.contains(label)) {
            let label = waiting.remove(at);
            let point = match self.moves.get(&label) {
                Some(_) => self.copy_of(label),
                None => self.points.remove(&label).expect("the label is in scope"),
            };
            kept.push(JoinPoint { body: self.block(point.body), ..point });
        }
        if !kept.is_empty() {
            return Exit::Join(kept, Box::new(body));
        }
        stmts.extend(body.stmts);
        body.exit
    }

    fn jump(&mut self, label: Var, args: Vec<Atom>, stmts: &mut Vec<Stmt>) -> Exit {
        let point = match self.moves.get(&label) {
            Some(Move::Once) => self.points.remove(&label).expect("the label is in scope"),
            Some(Move::Copy) => self.copy_of(label),
            Some(Move::CopyIfKnown(at)) if self.pattern(args[*at]).is_some() => self.copy_of(label),
            _ => {
                self.reached.insert(label);
                return Exit::Jump(label, args);
            }
        };
        self.again = true;
        self.copy(&point.params, &args, stmts);
        self.append(point.body, stmts)
    }

    fn copy_of(&self, label: Var) -> JoinPoint {
        let mut point = self.points[&label].clone();
        point.body.rename_with(&mut point.params);
        point
    }
}
