//! The paths through a thunk's code that make no call, do not loop and cannot fail.
//!
//! A thunk may have been moved above the test that made its code safe, and one that is never needed
//! may hold the stand-in for an absent value. So the copy takes nothing on trust.

use rustc_hash::FxHashMap;

use crate::core::{Con, Inline, Literal, Prim, Rep, Var};
use crate::grin::simplify::simplify;
use crate::grin::*;
use crate::symbol::Symbol;

/// A function this many times larger than the limit has little chance of having short paths.
const PRUNING: usize = 4;

pub struct ShortPaths {
    params: Vec<Var>,
    /// Every other path ends in a jump to `give_up`, before it has stored anything.
    code: Block,
    give_up: Var,
    /// The most words that a path stores.
    pub words: usize,
    /// The thunk's function, and those whose calls were followed.
    pub functions: Vec<Symbol>,
}

impl ShortPaths {
    pub fn of(program: &Program, thunk: Thunk, max_size: usize) -> Option<ShortPaths> {
        let function = &program.functions[&thunk.function];
        if function.inline == Inline::Never || function.body.size() > PRUNING * max_size {
            return None;
        }
        let (body, functions) = with_callees(program, thunk.function, max_size);
        let mut finder = Finder {
            thunk,
            // Sharing analysis has allowed for these to be replaced by what they evaluate.
            may_forward: thunk.update == Update::Never || matches!(function.role, Role::Select(..)),
            give_up: Var::fresh("suspend", Rep::Lazy),
            waiting: FxHashMap::default(),
            finished: FxHashMap::default(),
            skips_work: false,
        };
        let found = finder.block(&body.stmts, &body.exit, None)?;
        // Otherwise what is left is mostly the rare end of a recursion.
        let is_useful = found.words > 0 || !finder.skips_work;
        let (params, give_up) = (function.params.clone(), finder.give_up);
        let Found { code, words, .. } = found;
        (is_useful && code.size() <= max_size).then_some(ShortPaths {
            params,
            code,
            give_up,
            words,
            functions,
        })
    }

    pub fn instantiate(&self, args: &[Atom], give_up: Var) -> Block {
        let mut code = self.code.clone();
        let args = self.params.iter().copied().zip(args.iter().copied());
        code.rename(args.chain([(self.give_up, give_up.into())]).collect());
        code
    }
}

/// A function's body with its small callees copied in, and the names of them all.
fn with_callees(program: &Program, name: Symbol, max_size: usize) -> (Block, Vec<Symbol>) {
    let (mut body, mut names) = (program.functions[&name].body.clone(), vec![name]);
    let mut room = 2 * max_size;
    let changed = program.expand(&mut body, |op| {
        let Op::Call(Call::Direct(callee, args)) = op else { return None };
        let function = &program.functions[callee];
        if *callee == name || function.inline == Inline::Never {
            return None;
        }
        room = room.checked_sub(function.body.size())?;
        names.push(*callee);
        Some(function.instantiate(args))
    });
    if changed {
        simplify(program, &mut body);
    }
    (body, names)
}

struct Found {
    code: Block,
    may_give_up: bool,
    words: usize,
}

impl Found {
    fn certain(exit: Exit) -> Found {
        Found { code: exit.into(), may_give_up: false, words: 0 }
    }

    fn after(mut self, stmt: Stmt) -> Found {
        self.code.stmts.insert(0, stmt);
        self
    }
}

struct Finder<'a> {
    thunk: Thunk,
    may_forward: bool,
    give_up: Var,
    /// Join points that no jump has reached yet.
    waiting: FxHashMap<Var, &'a Block>,
    finished: FxHashMap<Var, Found>,
    /// Whether a path that returns was left out.
    skips_work: bool,
}

/// A value whose constructor has been tested.
type Tested = Option<(Atom, Con)>;

impl<'a> Finder<'a> {
    fn block(&mut self, stmts: &'a [Stmt], exit: &'a Exit, tested: Tested) -> Option<Found> {
        let Some((stmt, later)) = stmts.split_first() else { return self.exit(exit) };
        let is_short = match &stmt.op {
            Op::Unit(_) | Op::Store(_) | Op::Fetch(_, Tag::Con(_)) => true,
            Op::Call(Call::Eval(_)) => matches!(stmt.vars[..], [value] if value.rep == Rep::Value),
            Op::Prim(prim, args) => prim.is_quick(args) && !prim.operands().contains(&Rep::Value),
            _ => false,
        };
        if !is_short {
            self.skips_work |= *exit != Exit::Unreachable;
            return None;
        }
        let rest = self.block(later, exit, tested)?;
        Some(match &stmt.op {
            Op::Store(_) if rest.may_give_up => return None,
            Op::Store(nodes) => {
                let words: usize = nodes.iter().map(|node| 1 + node.fields.len().max(1)).sum();
                Found { words: rest.words + words, ..rest.after(stmt.clone()) }
            }
            Op::Call(Call::Eval(pointer)) => self.if_evaluated(*pointer, stmt.vars[0], rest),
            Op::Fetch(value, Tag::Con(con)) if tested != Some((*value, *con)) => {
                let mut found = rest.after(stmt.clone());
                if con.family_size() > 1 {
                    found = self.only(*value, Pattern::Con(*con), found);
                }
                self.unless_absent(*value, *con, found)
            }
            _ => rest.after(stmt.clone()),
        })
    }

    fn exit(&mut self, exit: &'a Exit) -> Option<Found> {
        let value = Var::fresh("value", Rep::Value);
        let returns = |atom: Atom| Found::certain(Exit::Return(vec![atom]));
        match (exit, self.thunk.update) {
            (Exit::Return(fields), Update::InPlace(con)) if fields.len() == con.fields().len() => {
                let store = Op::Store(vec![Node::new(Tag::Con(con), fields.clone())]);
                let found = returns(value.into()).after(Stmt::new(vec![value], store));
                Some(Found { words: 1 + fields.len(), ..found })
            }
            (Exit::Return(_) | Exit::Tail(_), Update::InPlace(_)) => None,
            (Exit::Return(results), _) => Some(returns(*results.first()?)),
            (Exit::Tail(Call::Eval(pointer)), _) if self.may_forward => Some(returns(*pointer)),
            (Exit::Tail(Call::Eval(pointer)), _) => {
                Some(self.if_evaluated(*pointer, value, returns(value.into())))
            }
            (Exit::Tail(_), _) => {
                self.skips_work = true;
                None
            }
            (Exit::Case(scrutinee, arms), _) => self.case(*scrutinee, arms),
            (Exit::Join(points, body), _) => self.join(points, body),
            (Exit::Jump(label, _), _) => {
                if let Some(body) = self.waiting.remove(label) {
                    let found = self.block(&body.stmts, &body.exit, None);
                    self.finished.extend(found.map(|found| (*label, found)));
                }
                // A label that is neither waiting nor finished may be that of a loop.
                self.skips_work |= !self.finished.contains_key(label);
                let &Found { may_give_up, words, .. } = self.finished.get(label)?;
                Some(Found { code: exit.clone().into(), may_give_up, words })
            }
            (Exit::Trap(_) | Exit::Unreachable, _) => None,
        }
    }

    fn case(&mut self, scrutinee: Atom, arms: &'a [Arm]) -> Option<Found> {
        let is_complete = match arms.last()?.pattern {
            Pattern::Default => true,
            Pattern::Con(con) => arms.len() == con.family_size(),
            _ => false,
        };
        if !matches!(arms[0].pattern, Pattern::Con(_) | Pattern::Word(_)) {
            return None;
        }
        let (mut kept, mut words, mut may_give_up) = (Vec::new(), None, !is_complete);
        for Arm { pattern, body } in arms {
            let tested =
                if let Pattern::Con(con) = pattern { Some((scrutinee, *con)) } else { None };
            let found = self.block(&body.stmts, &body.exit, tested);
            words = words.max(found.as_ref().map(|found| found.words));
            may_give_up |= found.as_ref().is_none_or(|found| found.may_give_up);
            kept.push(Arm::new(*pattern, found.map_or(self.giving_up(), |found| found.code)));
        }
        kept.extend((!is_complete).then(|| Arm::new(Pattern::Default, self.giving_up())));
        let found = Found { code: Exit::Case(scrutinee, kept).into(), may_give_up, words: words? };
        Some(match arms[0].pattern {
            Pattern::Con(con) => self.unless_absent(scrutinee, con, found),
            _ => found,
        })
    }

    fn join(&mut self, points: &'a [JoinPoint], body: &'a Block) -> Option<Found> {
        self.waiting.extend(points.iter().map(|point| (point.label, &point.body)));
        let found = self.block(&body.stmts, &body.exit, None)?;
        let reached = |point: &JoinPoint| {
            let body = self.finished.remove(&point.label)?.code;
            Some(JoinPoint { label: point.label, params: point.params.clone(), body })
        };
        let points: Vec<JoinPoint> = points.iter().filter_map(reached).collect();
        if points.is_empty() {
            return Some(found);
        }
        Some(Found { code: Exit::Join(points, Box::new(found.code)).into(), ..found })
    }

    fn giving_up(&self) -> Block {
        Exit::Jump(self.give_up, Vec::new()).into()
    }

    fn only(&self, scrutinee: Atom, pattern: Pattern, then: Found) -> Found {
        let arms = vec![Arm::new(pattern, then.code), Arm::new(Pattern::Default, self.giving_up())];
        Found { code: Exit::Case(scrutinee, arms).into(), may_give_up: true, words: then.words }
    }

    fn if_evaluated(&self, pointer: Atom, value: Var, then: Found) -> Found {
        let latest = Var::fresh("latest", Rep::Lazy);
        let then = then.after(Stmt::new(vec![value], Op::Unit(latest.into())));
        self.only(latest.into(), Pattern::Evaluated, then)
            .after(Stmt::new(vec![latest], Op::Prim(Prim::Follow, vec![pointer])))
    }

    /// The stand-in passes for the first constructor of any type, but has no fields to fetch.
    fn unless_absent(&self, value: Atom, expected: Con, then: Found) -> Found {
        if (Con { index: 0, ..expected }).fields().is_empty() {
            return then;
        }
        let is_absent = Var::fresh("absent", Rep::Word);
        let test = Op::Prim(Prim::SameObject, vec![value, Atom::Lit(Literal::Void)]);
        self.only(is_absent.into(), Pattern::Word(0), then).after(Stmt::new(vec![is_absent], test))
    }
}
