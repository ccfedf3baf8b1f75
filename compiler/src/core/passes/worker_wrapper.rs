//! Gives each function the calling convention that `strictness` and `cpr` found for it. A worker
//! takes and returns unboxed values, calls go straight to it, and a wrapper under the old name
//! serves the other uses.
//!
//! ```text
//! inc = \x -> case x of I# n -> case n +# 1 as m of _ -> I# m
//!   ==>  inc$w = \n -> n +# 1;  inc = \x -> case x of I# n -> case inc$w n as m of _ -> I# m
//! ```
//!
//! Baker-Finch, Glynn and Peyton Jones, §2. The pass rewrites the calls and cancels the result's
//! box in each tail itself, so tail calls stay tail calls whatever runs afterwards (§3.11).

mod arguments;
mod results;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use crate::core::{
    Atom, Con, Def, Demand, Expr, Inline, JoinPoint, Lambda, Literal, Origin, Program, Rep,
    Returns, Signature, Signatures, Var,
};
use crate::pass::{Context, Pass, Run};

pub static PASS: Pass = Pass {
    name: "worker-wrapper",
    summary: "Passes strict arguments evaluated or unboxed, and returns constructed results unboxed",
    paper: "Baker-Finch, Glynn and Peyton Jones, §2",
    needs: &["strictness", "cpr"],
    options: &[],
    counters: &[
        ("split", "functions and join points given a worker"),
        ("by-value", "functions and join points that only take evaluated arguments now"),
        ("too-small", "functions left whole for `inline`"),
    ],
    run: Run::Core(split_program),
};

fn split_program(program: &mut Program, context: &mut Context<'_>) {
    let mut splitter = Splitter {
        signatures: std::mem::take(&mut program.signatures),
        context,
        origin: Origin::Program,
        splits: FxHashMap::default(),
        replaced: FxHashMap::default(),
    };
    let mut planned = Vec::new();
    for group in program.components() {
        for index in group.members {
            let (&name, def) = program.defs.get_index(index).expect("it is in a component");
            let Some(lambda) = def.lambda() else { continue };
            splitter.origin = def.origin;
            if !group.recursive && splitter.leaves_to_inline(Atom::Global(name), def, lambda) {
                continue;
            }
            let worker = program.unused_name(&format!("{name}$w"));
            splitter.plan(Atom::Global(name), &lambda.params, Atom::Global(worker));
            planned.push((name, worker));
        }
    }
    for (name, worker_name) in planned {
        let def = &mut program.defs[&name];
        splitter.origin = def.origin;
        if let Some(body) = splitter.split(Atom::Global(name), &mut def.body) {
            let worker = Def { body, ..*def };
            program.defs.insert(worker_name, worker);
        }
    }
    for def in program.defs.values_mut() {
        splitter.origin = def.origin;
        splitter.rewrite(&mut def.body);
        def.body.substitute(&splitter.replaced);
    }
    if !splitter.splits.is_empty() {
        program.declare(Con::absent().data);
    }
    program.prune();
}

struct Split {
    worker: Atom,
    signature: Signature,
    /// Takes a dummy argument too, because it would otherwise be a constant, now or after
    /// `specialise`. A constant cannot be unboxed, and is shared where a call is not.
    padded: bool,
}

struct Splitter<'a, 'b> {
    signatures: Signatures,
    context: &'a mut Context<'b>,
    origin: Origin,
    splits: FxHashMap<Atom, Split>,
    /// Parameters that are now values, or gone.
    replaced: FxHashMap<Var, Atom>,
}

impl Splitter<'_, '_> {
    /// A function no larger than its wrapper would be is better inlined whole (§2.5).
    fn leaves_to_inline(&mut self, function: Atom, def: &Def, lambda: &Lambda) -> bool {
        let small = def.inline == Inline::Always
            || def.body.size_within(6 + 2 * lambda.params.len()).is_some();
        let leaves = small && self.context.is_enabled("inline");
        let had_use = self.signatures.get(function).is_some_and(needs_worker);
        self.context.count("too-small", self.origin, u64::from(leaves && had_use));
        leaves
    }

    /// Decides whether `function` gets a worker of this name.
    fn plan(&mut self, function: Atom, params: &[Var], worker: Atom) {
        let Some(signature) = self.signatures.get(function) else { return };
        if needs_worker(signature) && self.context.rewrite("split", self.origin) {
            let mut signature = signature.clone();
            signature.demands.resize(params.len(), Demand::Lazy);
            let types = params.iter().map(|param| param.ty).collect();
            let padded = arguments::are_only_dictionaries(types, &signature.demands);
            self.splits.insert(function, Split { worker, signature, padded });
        }
    }

    /// Call-by-value alone needs no wrapper.
    fn pass_by_value(&mut self, function: Atom, params: &mut [Var]) {
        let demands = self.signatures.get(function).map_or(&[][..], |signature| &signature.demands);
        let is_strict = |param: &Var, demand: &Demand| {
            param.rep == Rep::Lazy && !matches!(demand, Demand::Lazy | Demand::Absent)
        };
        let any = params.iter().zip(demands).any(|(param, demand)| is_strict(param, demand));
        if any && self.context.rewrite("by-value", self.origin) {
            for (param, _) in
                params.iter_mut().zip(demands).filter(|(param, demand)| is_strict(param, demand))
            {
                param.rep = Rep::Value;
                self.replaced.insert(*param, Atom::Var(*param));
            }
        }
    }

    /// Turns `rhs` into the wrapper and returns the worker, if one was planned.
    fn split(&mut self, function: Atom, rhs: &mut Expr) -> Option<Expr> {
        let Expr::Lam(lambda) = rhs else { return None };
        let Some(split) = self.splits.get(&function) else {
            self.pass_by_value(function, &mut lambda.params);
            return None;
        };
        let returns = &split.signature.returns;
        let mut body = lambda.body.take();
        if *returns != Returns::Unknown {
            body.for_each_tail_mut(&mut |tail| *tail = self.unboxed_tail(tail.take(), returns));
        }
        let (mut params, body) =
            arguments::receive(&lambda.params, &split.signature.demands, body, &mut self.replaced);
        if split.padded {
            params.push(Var::fresh("unit", Rep::Word));
        }
        lambda.params.iter_mut().for_each(|param| *param = param.refresh());
        *lambda.body = results::rebox(split.call(&Atom::vars(&lambda.params)), returns);
        Some(Expr::Lam(Lambda::new(params, body)))
    }

    fn unboxed_tail(&self, tail: Expr, returns: &Returns) -> Expr {
        if let Expr::App(function, args) = &tail
            && let Some(split) = self.splits.get(function)
            && split.signature.returns == *returns
            && split.signature.demands.len() == args.len()
        {
            return split.call(args);
        }
        results::unbox(tail, returns)
    }

    fn rewrite(&mut self, expr: &mut Expr) {
        match expr {
            Expr::App(function, args) => {
                if let Some(split) = self
                    .splits
                    .get(function)
                    .filter(|split| split.signature.demands.len() <= args.len())
                {
                    *expr = results::rebox(split.call(args), &split.signature.returns);
                }
                return;
            }
            Expr::Jump(label, args) => {
                if let Some(Split { worker: Atom::Var(worker), signature, .. }) =
                    self.splits.get(&(*label).into())
                {
                    *expr =
                        arguments::send(args, &signature.demands, |flat| Expr::Jump(*worker, flat));
                }
                return;
            }
            Expr::Let(var, rhs, body) => {
                self.plan_local(*var, rhs);
                let worker = self.split_local(*var, rhs);
                // A suspended call of the wrapper shares its code with all the others.
                if !matches!(**rhs, Expr::App(Atom::Global(_), _)) {
                    self.rewrite(rhs);
                }
                self.rewrite(body);
                if let Some((name, mut worker)) = worker {
                    self.rewrite(&mut worker);
                    *expr = Expr::let_in(name, worker, expr.take());
                }
                return;
            }
            Expr::LetRec(bindings, _) => {
                bindings.iter().for_each(|(var, rhs)| self.plan_local(*var, rhs));
                let workers: Vec<_> = bindings
                    .iter_mut()
                    .filter_map(|(var, rhs)| self.split_local(*var, rhs))
                    .collect();
                bindings.extend(workers);
            }
            Expr::Join(point, _) => self.split_join(point),
            Expr::JoinRec(points, _) => points.iter_mut().for_each(|point| self.split_join(point)),
            _ => {}
        }
        expr.for_each_child_mut(|child| self.rewrite(child));
    }

    fn plan_local(&mut self, var: Var, rhs: &Expr) {
        if let Expr::Lam(lambda) = rhs {
            self.plan(var.into(), &lambda.params, var.refresh().with_rep(Rep::Value).into());
        }
    }

    fn split_local(&mut self, var: Var, rhs: &mut Expr) -> Option<(Var, Expr)> {
        let worker = self.split(var.into(), rhs)?;
        Some((self.splits[&var.into()].worker.as_var()?, worker))
    }

    /// Every use of a join point is a jump, so it needs no wrapper.
    fn split_join(&mut self, point: &mut JoinPoint) {
        let (old, label) = (Atom::Var(point.label), point.label.refresh());
        self.plan(old, &point.params, label.into());
        let Some(split) = self.splits.get(&old) else {
            return self.pass_by_value(old, &mut point.params);
        };
        let (params, body) = arguments::receive(
            &point.params,
            &split.signature.demands,
            point.body.take(),
            &mut self.replaced,
        );
        *point = JoinPoint { label, params, body };
    }
}

impl Split {
    /// Calls the worker, with any arguments beyond its arity.
    fn call(&self, args: &[Atom]) -> Expr {
        let (own, extra) = args.split_at(self.signature.demands.len());
        arguments::send(own, &self.signature.demands, |mut flat| {
            if self.padded {
                flat.push(Atom::Lit(Literal::Word(0)));
            }
            flat.extend(extra);
            Expr::App(self.worker, flat)
        })
    }
}

fn needs_worker(signature: &Signature) -> bool {
    signature.returns != Returns::Unknown
        || signature
            .demands
            .iter()
            .any(|demand| matches!(demand, Demand::Absent | Demand::Product(..)))
}
