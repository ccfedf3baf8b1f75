//! Finds what is sure to be evaluated, evaluates such bindings at once instead of suspending
//! them, and tells `worker-wrapper` how each function demands its arguments.
//!
//! ```text
//! f = \c y z -> case c of { A -> y; B -> z };  let t = g n in f c t t
//!   ==>  case g n as t of _ -> f c t t
//! ```
//!
//! Mycroft and Norman, part II: abstract interpretation (§3, §4), its use (§5), errors as bottom
//! (§6), and projections (§7).

mod formula;
mod interpret;
#[cfg(test)]
mod tests;
mod usage;

use rustc_hash::FxHashSet;

use crate::core::{Atom, Con, Demand, Expr, Inline, Origin, Program, Rep, Role, Var};
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use formula::{Formula, Path};
use interpret::Interpreter;
use usage::{Usage, Usages};

pub static PASS: Pass = Pass {
    name: "strictness",
    summary: "Evaluates strict bindings at once, and finds how functions demand their arguments",
    paper: "Mycroft and Norman, part II",
    needs: &[],
    options: &[PassOption {
        name: "domain",
        summary: "One argument at a time, joint strictness (§3), or also absence and nested demands (§7)",
        kind: OptionKind::Choice {
            default: "projections",
            choices: &["elementary", "joint", "projections"],
        },
    }],
    counters: &[
        ("strict-lets", "thunks replaced by evaluation"),
        ("strict-arguments", "parameters found strict"),
        ("product-arguments", "strict parameters that are better passed as their fields"),
        ("absent-arguments", "parameters that are never used"),
        ("divergent-functions", "functions that never return"),
    ],
    run: Run::Core(analyse),
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Domain {
    Elementary,
    Joint,
    Projections,
}

/// Arguments beyond the sixth go through memory, so unboxing stops paying soon after.
const MAX_WORKER_ARGUMENTS: usize = 10;

fn analyse(program: &mut Program, context: &mut Context<'_>) {
    let domain = match context.choice("domain").as_str() {
        "elementary" => Domain::Elementary,
        "joint" => Domain::Joint,
        _ => Domain::Projections,
    };
    // Dropping only some absent arguments would leave dead code that uses the stand-ins.
    let projects = domain == Domain::Projections && context.spend();
    if projects {
        program.declare(Con::absent().data);
    }
    let mut interpreter = Interpreter::new(domain);
    let mut usages = Usages::new(projects);
    for mut group in program.components() {
        group.members.retain(|index| program.defs[*index].role == Role::Plain);
        let strict_lets = interpreter.top_level(program, &group);
        for &index in &group.members {
            let def = &mut program.defs[index];
            let_to_case(&mut def.body, &strict_lets, def.origin, context);
        }
        usages.top_level(program, &group.members, &interpreter);
        for &index in &group.members {
            let (&name, def) = program.defs.get_index(index).expect("it is in a component");
            let mut sign = |function: Atom, params: &[Var]| {
                let Some(summary) = interpreter.summary(function) else { return };
                let demands = demands(params, &summary.formula, &usages, projects);
                count(&demands, &summary.formula, def.origin, context);
                program.signatures.entry(function).demands = demands;
            };
            def.lambda().into_iter().for_each(|lambda| sign(Atom::Global(name), &lambda.params));
            def.body.for_each_function(&mut |var, params, _| sign(var.into(), params));
        }
    }
    program.signatures.keep();
}

fn let_to_case(
    body: &mut Expr,
    strict: &FxHashSet<Var>,
    origin: Origin,
    context: &mut Context<'_>,
) {
    let mut evaluated = FxHashSet::default();
    body.walk_mut(&mut |expr| {
        if let Expr::Let(var, rhs, body) = expr
            && strict.contains(var)
            && var.inline != Inline::Never
            && context.rewrite("strict-lets", origin)
        {
            evaluated.insert(*var);
            *expr = Expr::force(rhs.take(), *var, body.take());
        }
    });
    body.mark_evaluated(&|var| evaluated.contains(&var));
}

fn demands(params: &[Var], formula: &Formula, usages: &Usages, projects: bool) -> Vec<Demand> {
    let mut room = MAX_WORKER_ARGUMENTS.saturating_sub(params.len());
    let mut demand = |param: &Var| match formula.is_bottom() {
        // Nothing is gained by hurrying a failure.
        true => Demand::Lazy,
        false => demand(
            param.rep,
            Some(Path::of(*param)),
            usages.of(*param),
            formula,
            projects,
            &mut room,
        ),
    };
    params.iter().map(&mut demand).collect()
}

fn demand(
    rep: Rep,
    path: Option<Path>,
    usage: &Usage,
    formula: &Formula,
    projects: bool,
    room: &mut usize,
) -> Demand {
    if projects && usage.is_absent() && rep != Rep::Void {
        *room += 1;
        return Demand::Absent;
    }
    if !(rep == Rep::Value
        || rep == Rep::Lazy && path.is_some_and(|path| formula.is_strict_in(path)))
    {
        return Demand::Lazy;
    }
    let Some((con, used)) = usage.worth_unboxing() else { return Demand::Strict };
    let passed =
        if projects { used.iter().filter(|field| !field.is_absent()).count() } else { used.len() };
    if passed > *room + 1 {
        return Demand::Strict;
    }
    *room = *room + 1 - passed;
    let field = |(index, (field, usage)): (usize, (&crate::core::Field, &Usage))| match field.rep {
        _ if projects && usage.is_absent() => Demand::Absent,
        rep if projects => {
            demand(rep, path.and_then(|path| path.field(index)), usage, formula, projects, room)
        }
        Rep::Value => Demand::Strict,
        _ => Demand::Lazy,
    };
    Demand::Product(con, con.fields().iter().zip(&used).enumerate().map(field).collect())
}

fn count(demands: &[Demand], formula: &Formula, origin: Origin, context: &mut Context<'_>) {
    let mut add = |counter, is: fn(&Demand) -> bool| {
        context.count(counter, origin, demands.iter().filter(|demand| is(demand)).count() as u64);
    };
    add("strict-arguments", |demand| matches!(demand, Demand::Strict | Demand::Product(..)));
    add("product-arguments", |demand| matches!(demand, Demand::Product(..)));
    add("absent-arguments", |demand| *demand == Demand::Absent);
    context.count("divergent-functions", origin, u64::from(formula.is_bottom()));
}
