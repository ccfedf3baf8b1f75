//! Replaces an `eval` or an `apply` by code for just those nodes that constructor analysis says
//! can reach it, drops the arms that no node can take, and then applies case-of-case (Johnsson,
//! sections 2.2 to 2.4).
//!
//! ```text
//! let v = eval(a)   ==>  let v = unit(a)                                  -- only values
//! let v = eval(l)   ==>  let m, n = fetch [unshared upto](l); spend(l); let v = call upto(m, n)
//! let v = eval(l)   ==>  case l of { (evaluated) {..} [thunk upto] {..} _ { eval(l) } }
//! ```

mod guard;

use rustc_hash::FxHashSet;

use crate::core::{Origin, Rep, Var};
use crate::grin::analysis::{Analysis, Targets};
use crate::grin::simplify::simplify;
use crate::grin::*;
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};

pub static PASS: Pass = Pass {
    name: "eval-inline",
    summary: "Specialises each eval and apply to the nodes that can reach it",
    paper: "Johnsson 2.2 to 2.4",
    needs: &[],
    options: &[
        PassOption {
            name: "max-alternatives",
            summary: "The most functions that one inlined eval or apply may choose between",
            kind: OptionKind::Number { default: 3, min: 0, max: 32 },
        },
        PassOption {
            name: "updates",
            summary: "Whether to inline an eval that must also test for and update a shared thunk",
            kind: OptionKind::Flag { default: false },
        },
    ],
    counters: &[
        ("evals-canonical", "evals that find only values"),
        ("evals-single", "evals that find only unshared thunks of one function"),
        ("evals-case", "evals that became a case on the tag"),
        ("evals-left", "evals whose nodes are all known, but which the options leave alone"),
        ("evals-unknown", "evals that may find an escaped thunk"),
        ("locations-at-evals", "the sizes of the sets at all evals, added up"),
        ("applies-inlined", "unknown calls that became direct ones"),
        ("applies-left", "unknown calls that remain"),
        ("arms-removed", "case arms whose constructor cannot arrive"),
    ],
    run: Run::Grin(run),
};

fn run(program: &mut Program, context: &mut Context<'_>) {
    let analysis = Analysis::of(program);
    let static_tags = program.statics.values().map(|node| node.tag).collect();
    let (limit, updates) = (context.number("max-alternatives"), context.flag("updates"));
    program.edit_all(|program, body, origin| {
        let static_tags = &static_tags;
        let mut inliner =
            Inliner { program, analysis: &analysis, context, origin, static_tags, limit, updates };
        if program.checked {
            program.expand(body, |op| guard::guarded(&analysis, program, op));
        }
        if inliner.remove_impossible_arms(body) | program.expand(body, |op| inliner.inline(op)) {
            simplify(program, body);
        }
    });
    program.prune();
}

struct Inliner<'a, 'c> {
    program: &'a Program,
    analysis: &'a Analysis,
    context: &'a mut Context<'c>,
    origin: Origin,
    /// The runtime evaluates CAFs in its own way.
    static_tags: &'a FxHashSet<Tag>,
    limit: usize,
    updates: bool,
}

impl Inliner<'_, '_> {
    fn inline(&mut self, op: &Op) -> Option<Block> {
        let (counter, code) = match op {
            Op::Call(Call::Eval(pointer)) => self.eval(*pointer),
            Op::Call(Call::Apply(function, args)) => match self.apply(*function, args) {
                None => ("applies-left", None),
                code => ("applies-inlined", code),
            },
            _ => return None,
        };
        if code.is_none() {
            self.context.count(counter, self.origin, 1);
        }
        code.filter(|_| self.context.rewrite(counter, self.origin))
    }

    /// The three cases of section 2.3.
    fn eval(&mut self, pointer: Atom) -> (&'static str, Option<Block>) {
        let targets = self.analysis.targets(pointer);
        self.context.count("locations-at-evals", self.origin, targets.locations.len() as u64);
        let thunks: Vec<Thunk> = targets.tags().into_iter().filter_map(Tag::as_thunk).collect();
        let is_updated = targets.may_be_updated();
        let may_be_tagged = is_updated || targets.may_be_value();
        if targets.any_thunk {
            return ("evals-unknown", None);
        } else if thunks.is_empty() {
            return ("evals-canonical", Some(canonical(pointer)));
        } else if thunks.len() > self.limit
            || is_updated && !self.updates
            || !thunks.iter().all(|thunk| self.can_open(*thunk))
        {
            return ("evals-left", None);
        }
        let code = |thunk: Thunk| thunk.code(pointer, &self.program.fields(Tag::Thunk(thunk)));
        if let ([only], false) = (&thunks[..], may_be_tagged) {
            return ("evals-single", Some(code(*only)));
        }
        let mut arms = Vec::new();
        arms.extend(may_be_tagged.then(|| Arm::new(Pattern::Evaluated, canonical(pointer))));
        arms.extend(thunks.iter().map(|t| Arm::new(Pattern::Node(Tag::Thunk(*t)), code(*t))));
        arms.extend(
            is_updated.then(|| Arm::new(Pattern::Default, Exit::Tail(Call::Eval(pointer)))),
        );
        ("evals-case", Some(Exit::Case(pointer, arms).into()))
    }

    fn can_open(&self, thunk: Thunk) -> bool {
        self.program.functions[&thunk.function].role == Role::Plain
            && !self.static_tags.contains(&Tag::Thunk(thunk))
    }

    fn apply(&self, function: Atom, args: &[Atom]) -> Option<Block> {
        let values = self.analysis.values(function);
        let tags = values.tags();
        if values.any_value || tags.is_empty() || tags.len() > self.limit {
            return None;
        }
        let value = Var::fresh("function", Rep::Value);
        let arm = |tag: Tag| match tag {
            Tag::Closure(closure) if closure.arity <= args.len() => {
                Some(Arm::new(Pattern::Node(tag), self.program.enter_closure(closure, value, args)))
            }
            _ => None,
        };
        let choice = Exit::Case(value.into(), tags.into_iter().map(arm).collect::<Option<_>>()?);
        let targets = self.analysis.targets(function);
        let is_value =
            !targets.any_thunk && targets.tags().iter().all(|tag| tag.rep() == Rep::Value);
        let evaluate = if is_value { Op::Unit(function) } else { Op::Call(Call::Eval(function)) };
        Some(Block::new(vec![Stmt::new(vec![value], evaluate)], choice))
    }

    fn remove_impossible_arms(&mut self, body: &mut Block) -> bool {
        let mut changed = false;
        body.walk_mut(&mut |block| {
            let Exit::Case(scrutinee, arms) = &mut block.exit else { return };
            let targets = self.analysis.targets(*scrutinee);
            let is_known = !targets.any_value && !targets.locations.is_empty();
            if !is_known || !matches!(arms[0].pattern, Pattern::Con(_)) {
                return;
            }
            let taken = arms_taken(&targets, arms);
            let mut position = 0..;
            arms.retain_mut(|arm| {
                let is_dead = position.next().is_some_and(|at| !taken.contains(&at));
                if !is_dead || !self.context.rewrite("arms-removed", self.origin) {
                    return true;
                }
                (arm.body, changed) = (guard::trap().into(), true);
                self.program.checked
            });
        });
        changed
    }
}

fn canonical(pointer: Atom) -> Block {
    let value = Var::fresh("value", Rep::Value);
    Block::new(vec![Stmt::new(vec![value], Op::Unit(pointer))], Exit::Return(vec![value.into()]))
}

fn arms_taken(targets: &Targets<'_>, arms: &[Arm]) -> Vec<usize> {
    let arm_for = |tag: Tag| {
        let matches = |arm: &Arm| matches!(arm.pattern, Pattern::Con(con) if Tag::Con(con) == tag);
        arms.iter().position(matches).unwrap_or(arms.len() - 1)
    };
    targets.tags().into_iter().map(arm_for).collect()
}
