//! The checking mode: traps for the nodes that the analysis says cannot reach an eval or an apply.

use crate::core::{Rep, Var};
use crate::grin::analysis::{Analysis, Targets};
use crate::grin::*;

pub fn trap() -> Exit {
    Exit::Trap("--check-grin: found a node that constructor analysis had ruled out".into())
}

/// The same eval or apply, after a test of what its pointer points to.
pub fn guarded(analysis: &Analysis, program: &Program, op: &Op) -> Option<Block> {
    let Op::Call(call @ (Call::Eval(pointer) | Call::Apply(pointer, _))) = op else { return None };
    let targets = analysis.targets(*pointer);
    let label = Var::fresh("checked", Rep::Lazy);
    let verdict = |allowed: bool| if allowed { Exit::Jump(label, Vec::new()) } else { trap() };
    let thunks: Vec<Thunk> = targets.tags().into_iter().filter_map(Tag::as_thunk).collect();
    // The collector may replace a selector by another thunk, and a CAF has a header of its own.
    let is_open = targets.any_thunk
        || targets.locations.iter().any(|at| at.is_static && at.tag.rep() == Rep::Lazy)
        || thunks.iter().any(|t| matches!(program.functions[&t.function].role, Role::Select(..)));
    let value = value_test(*pointer, &analysis.values(*pointer), &verdict);
    let mut arms = vec![match is_open || targets.may_be_updated() || targets.may_be_value() {
        true => Arm::new(Pattern::Evaluated, value),
        false => Arm::new(Pattern::Evaluated, trap()),
    }];
    if !is_open {
        arms.extend(thunks.iter().map(|t| Arm::new(Pattern::Node(Tag::Thunk(*t)), verdict(true))));
        arms.push(Arm::new(Pattern::Suspended, trap()));
    }
    arms.push(Arm::new(Pattern::Default, verdict(is_open || targets.may_be_updated())));
    let point = JoinPoint { label, params: Vec::new(), body: Exit::Tail(call.clone()).into() };
    Some(Exit::Join(vec![point], Box::new(Exit::Case(*pointer, arms).into())).into())
}

/// Constructors can be told apart only within one type, and closures only from other functions.
fn value_test(pointer: Atom, values: &Targets<'_>, verdict: &impl Fn(bool) -> Exit) -> Block {
    let tags = values.tags();
    let data = |tag: &Tag| if let Tag::Con(con) = tag { Some(con.data) } else { None };
    if values.any_value || tags.iter().any(|tag| data(tag) != data(&tags[0])) {
        return verdict(true).into();
    }
    let pattern =
        |tag: Tag| if let Tag::Con(con) = tag { Pattern::Con(con) } else { Pattern::Node(tag) };
    let mut arms: Vec<Arm> =
        tags.iter().map(|tag| Arm::new(pattern(*tag), verdict(true))).collect();
    arms.push(Arm::new(Pattern::Default, verdict(false)));
    let value = Var::fresh("value", Rep::Value);
    Block::new(vec![Stmt::new(vec![value], Op::Unit(pointer))], Exit::Case(value.into(), arms))
}
