//! Where a caller only takes a result apart, calls a copy of the function that returns the node
//! itself, as a tag and fields. In Johnsson's paper every procedure does so (section 2.1).
//!
//! ```text
//! let v = call find(k, t); case v of { Nothing { A } Just { let x = fetch Just(v); B } }
//!   ==>  let tag, x = call find$fields(k, t); case tag of { 0 { A } 1 { B } }
//! ```

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Data, Rep, Var};
use crate::grin::simplify::simplify;
use crate::grin::workers::{Layout, Workers, Yield, tail_group, yields};
use crate::grin::*;
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use crate::symbol::Symbol;

pub static PASS: Pass = Pass {
    name: "node-return",
    summary: "Returns a node's tag and fields, without storing it, to callers that take it apart",
    paper: "Johnsson 2.1, 2.5",
    needs: &[],
    options: &[
        PassOption {
            name: "max-results",
            summary: "The most words in which a node is returned, its tag included",
            kind: OptionKind::Number { default: 6, min: 1, max: 16 },
        },
        PassOption {
            name: "max-copied",
            summary: "How much code may be copied because other callers still want a pointer",
            kind: OptionKind::Number { default: 80, min: 0, max: 10_000 },
        },
        PassOption {
            name: "products",
            summary: "Whether to include the evaluated one-constructor results that `cpr` is for",
            kind: OptionKind::Flag { default: false },
        },
    ],
    counters: &[("calls-unpacked", "calls that now receive a tag and fields")],
    run: Run::Grin(run),
};

/// The calls whose result is only tested, evaluated and fetched from, by their variable, each with
/// its function and the type at which the result is taken apart.
type Sites = IndexMap<Var, (Symbol, Data)>;

fn run(program: &mut Program, context: &mut Context<'_>) {
    let yields = yields(program);
    let sites: Vec<Sites> = program.functions.values().map(|f| unpacking_calls(&f.body)).collect();
    let kept = still_needed(program, &yields, &sites);
    let size_if_kept = |name: &Symbol| (*name, program.functions[name].body.size());
    let costs: FxHashMap<Symbol, usize> = kept.iter().map(size_if_kept).collect();
    let (max_results, budget) = (context.number("max-results"), context.number("max-copied"));
    let (products, mut workers) = (context.flag("products"), Workers::default());
    for (caller, sites) in program.names().into_iter().zip(sites) {
        let mut chosen = FxHashMap::default();
        for (var, (callee, wanted)) in sites {
            let layout = match yields[&callee].data().filter(|data| *data == wanted) {
                Some(data) if data.constructors.len() > 1 => Layout::Any(data),
                Some(_) if products || var.rep == Rep::Lazy => {
                    Layout::One(yields[&callee].built[0])
                }
                _ => continue,
            };
            let is_free = |name: Symbol| workers.name(name, layout).is_some();
            let cost = |name: Symbol| costs.get(&name).filter(|_| !is_free(name)).map_or(0, |c| *c);
            if layout.results().len() <= max_results
                && let Some(group) = tail_group(&yields, callee, budget, cost)
                && context.rewrite("calls-unpacked", program.functions[&caller].origin)
            {
                workers.request(program, group, layout);
                chosen.extend(workers.name(callee, layout).map(|worker| (var, (worker, layout))));
            }
        }
        if !chosen.is_empty() {
            program.edit(caller, |program, body, _| {
                receive_fields(program, body, &chosen);
                simplify(program, body);
            });
        }
    }
    workers.build(program, &yields);
}

fn unpacking_calls(body: &Block) -> Sites {
    let (mut sites, mut same_as) = (Vec::new(), FxHashMap::default());
    let (mut opened, mut whole) = (FxHashMap::default(), FxHashSet::default());
    body.walk(&mut |block| {
        for Stmt { vars, op } in &block.stmts {
            let call_of = |atom: &Atom| atom.as_var().and_then(|var| same_as.get(&var).copied());
            match (op, &vars[..]) {
                (Op::Fetch(pointer, Tag::Con(con)), _) => {
                    opened.extend(call_of(pointer).zip(Some(con.data)))
                }
                (Op::Call(Call::Eval(pointer)), [value]) => {
                    same_as.extend(call_of(pointer).map(|call| (*value, call)));
                }
                _ => op.for_each_atom(|atom| whole.extend(call_of(atom))),
            }
            if let (Op::Call(Call::Direct(name, _)), [var]) = (op, &vars[..]) {
                sites.push((*var, *name));
                same_as.insert(*var, *var);
            }
        }
        let call_of = |atom: &Atom| atom.as_var().and_then(|var| same_as.get(&var).copied());
        if let Exit::Case(scrutinee, arms) = &block.exit
            && let Pattern::Con(con) = arms[0].pattern
        {
            opened.extend(call_of(scrutinee).zip(Some(con.data)));
        } else {
            block.exit.for_each_atom(|atom| whole.extend(call_of(atom)));
        }
    });
    sites.retain(|(var, _)| !whole.contains(var));
    sites.into_iter().filter_map(|(var, name)| Some((var, (name, *opened.get(&var)?)))).collect()
}

/// The functions that something still calls for a pointer, so that a worker would be a copy.
fn still_needed(
    program: &Program,
    yields: &FxHashMap<Symbol, Yield>,
    sites: &[Sites],
) -> Vec<Symbol> {
    let mut roots: Vec<Symbol> =
        program.statics.values().filter_map(|n| n.tag.function()).collect();
    for ((name, function), sites) in program.functions.iter().zip(sites) {
        roots.extend(yields[name].blocked.then_some(*name));
        function.body.for_each_tag(|tag| roots.extend(tag.function()));
        function.body.walk(&mut |block| {
            for Stmt { vars, op } in &block.stmts {
                if let Op::Call(Call::Direct(callee, _)) = op {
                    roots.extend(
                        (!vars.iter().any(|var| sites.contains_key(var))).then_some(*callee),
                    );
                }
            }
        });
    }
    let mut needed = indexmap::IndexSet::new();
    while let Some(name) = roots.pop() {
        if needed.insert(name) {
            roots.extend(&yields[&name].tail_calls);
        }
    }
    needed.into_iter().collect()
}

fn receive_fields(program: &Program, body: &mut Block, chosen: &FxHashMap<Var, (Symbol, Layout)>) {
    let mut received: FxHashMap<Atom, (Layout, Vec<Var>)> = FxHashMap::default();
    body.walk_mut(&mut |block| {
        for Stmt { vars, op } in std::mem::take(&mut block.stmts) {
            match (op, vars.first().and_then(|var| chosen.get(var))) {
                (Op::Call(Call::Direct(_, args)), Some(&(worker, layout))) => {
                    let results: Vec<Var> =
                        layout.results().into_iter().map(|rep| Var::fresh("part", rep)).collect();
                    received.insert(vars[0].into(), (layout, results.clone()));
                    block.stmts.push(Stmt::new(results, Op::Call(Call::Direct(worker, args))));
                }
                (Op::Call(Call::Eval(pointer)), _) if received.contains_key(&pointer) => {
                    received.insert(vars[0].into(), received[&pointer].clone());
                }
                (Op::Fetch(pointer, Tag::Con(con)), _) if received.contains_key(&pointer) => {
                    let (layout, results) = &received[&pointer];
                    let fields: Vec<Atom> =
                        layout.positions(con).iter().map(|at| results[*at].into()).collect();
                    let fields = program.coerce_all(&fields, &vars, &mut block.stmts);
                    let copy = |(var, field): (Var, Atom)| Stmt::new(vec![var], Op::Unit(field));
                    block.stmts.extend(vars.into_iter().zip(fields).map(copy));
                }
                (op, _) => block.stmts.push(Stmt::new(vars, op)),
            }
        }
        if let Exit::Case(scrutinee, arms) = &mut block.exit
            && let Some((layout, results)) = received.get(scrutinee)
        {
            *scrutinee =
                if let Layout::Any(_) = layout { results[0].into() } else { Atom::word(0) };
            for arm in arms {
                if let Pattern::Con(con) = arm.pattern {
                    arm.pattern = Pattern::Word(con.index as i64);
                }
            }
        }
    });
}
