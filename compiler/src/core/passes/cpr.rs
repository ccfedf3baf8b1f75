//! Finds the functions that build their result themselves, so that `worker-wrapper` can have them
//! return its fields instead.
//!
//! ```text
//! dm = \x y -> let q = div x y in let r = mod x y in Pair q r      -- -> Pair
//! hdPr = \list -> case list of Cons x rest -> x                    -- -> ?
//! ```
//!
//! Baker-Finch, Glynn and Peyton Jones: the analysis of §4, with the choices of §3 as options.

mod counters;
mod domain;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use crate::core::{
    Alt, Atom, Def, Demand, Expr, Inline, Pattern, Program, Rep, Returns, Role, Var,
};
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use domain::{Limits, Value};

const fn flag(name: &'static str, summary: &'static str, default: bool) -> PassOption {
    PassOption { name, summary, kind: OptionKind::Flag { default } }
}

pub static PASS: Pass = Pass {
    name: "cpr",
    summary: "Finds the functions that construct their result, which can then be returned unboxed",
    paper: "Baker-Finch, Glynn and Peyton Jones",
    needs: &["worker-wrapper"],
    options: &[
        flag("constants", "A constant counts as constructed (§3.5)", true),
        flag("bottoms", "A branch that fails counts as constructed (§3.4)", true),
        flag("join-points", "Look through join points without parameters (§3.8)", true),
        flag(
            "use-strictness",
            "Strict bindings and unboxed arguments count as constructed (§3.9)",
            true,
        ),
        PassOption {
            name: "max-fields",
            summary: "The most values that a function may return in place of its result",
            kind: OptionKind::Number { default: 8, min: 1, max: 32 },
        },
        flag("nested", "Also unbox components that are already constructed (§4.3)", true),
        flag(
            "sums",
            "Also unbox types with several constructors, as a tag and fields (§3.2)",
            false,
        ),
    ],
    counters: counters::COUNTERS,
    run: Run::Core(analyse),
};

fn analyse(program: &mut Program, context: &mut Context<'_>) {
    let mut analysis = Analysis {
        program,
        constants: context.flag("constants"),
        bottoms: context.flag("bottoms"),
        join_points: context.flag("join-points"),
        use_strictness: context.flag("use-strictness"),
        limits: Limits {
            max_fields: context.number("max-fields"),
            nested: context.flag("nested"),
            sums: context.flag("sums"),
        },
        functions: FxHashMap::default(),
        values: FxHashMap::default(),
        stores: FxHashMap::default(),
        depth: 0,
    };
    let groups = program.components();
    for group in &groups {
        let defs = group.members.iter().filter_map(|index| program.defs.get_index(*index));
        let members: Vec<Member<'_>> =
            defs.map(|(name, def)| Member::top_level(Atom::Global(*name), def)).collect();
        members.iter().for_each(|member| analysis.count_stores(member.body));
        analysis.solve(&members, group.recursive);
    }
    let Analysis { functions, limits, .. } = analysis;
    for (function, (_, value)) in functions.into_iter().filter(|(_, (arity, _))| *arity > 0) {
        program.signatures.entry(function).returns = value.returns(&limits);
    }
    // A census, so later runs must not add to it.
    if !context.counters.keys().any(|(pass, ..)| *pass == PASS.name) {
        counters::count(program, &groups, context);
    }
    program.signatures.keep();
}

struct Member<'a> {
    name: Atom,
    params: &'a [Var],
    body: &'a Expr,
    opaque: bool,
}

impl<'a> Member<'a> {
    /// Only manifest lambdas count (§3.7); anything else has no parameters.
    fn new(name: Atom, inline: Inline, rhs: &'a Expr) -> Member<'a> {
        let (params, body) = match rhs {
            Expr::Lam(lambda) => (&lambda.params[..], &*lambda.body),
            rhs => (&[][..], rhs),
        };
        Member { name, params, body, opaque: inline == Inline::Never }
    }

    /// An instance must keep its shape, so it gets no worker.
    fn top_level(name: Atom, def: &'a Def) -> Member<'a> {
        let member = Member::new(name, def.inline, &def.body);
        Member { opaque: member.opaque || def.role == Role::Instance, ..member }
    }
}

struct Analysis<'a> {
    program: &'a Program,
    constants: bool,
    bottoms: bool,
    join_points: bool,
    use_strictness: bool,
    limits: Limits,
    /// The arity and result of functions, constants and join points.
    functions: FxHashMap<Atom, (usize, Value)>,
    /// The value of variables, and how many functions enclose their binding.
    values: FxHashMap<Var, (Value, usize)>,
    /// How often a variable is used in a way that needs its box.
    stores: FxHashMap<Var, usize>,
    depth: usize,
}

impl Analysis<'_> {
    fn count_stores(&mut self, body: &Expr) {
        body.walk(&mut |expr| {
            let (callee, atoms) = match expr {
                // A box for an error message can be built on the way there.
                Expr::App(function, _)
                    if self.bottoms
                        && matches!(self.functions.get(function), Some((_, Value::Bottom))) =>
                {
                    return;
                }
                Expr::App(function, args) => (self.program.signatures.get(*function), args),
                Expr::Jump(label, args) => (self.program.signatures.get((*label).into()), args),
                Expr::Con(_, atoms) | Expr::Tuple(atoms) | Expr::Prim(_, atoms) => (None, atoms),
                _ => return,
            };
            for (position, atom) in atoms.iter().enumerate() {
                let demand = callee.and_then(|signature| signature.demands.get(position));
                if let (Atom::Var(var), None | Some(Demand::Lazy | Demand::Strict)) = (atom, demand)
                {
                    *self.stores.entry(*var).or_default() += 1;
                }
            }
        });
    }

    /// Kleene iteration from bottom (§4.5). Results only rise, and the domain is shallow.
    fn solve(&mut self, members: &[Member<'_>], recursive: bool) {
        for member in members {
            let start =
                if member.opaque || member.params.is_empty() { Value::Top } else { Value::Bottom };
            self.functions.entry(member.name).or_insert((member.params.len(), start));
        }
        loop {
            let mut stable = true;
            for member in members {
                self.depth += 1;
                self.bind_params(member.name, member.params);
                let value = self.expr(member.body).within(&self.limits);
                self.depth -= 1;
                let (arity, known) =
                    self.functions.get_mut(&member.name).expect("it was entered above");
                if *arity == 0 && !member.opaque && !recursive {
                    *known = match value {
                        Value::Bottom => Value::Bottom,
                        value if member.body.is_value() && self.constants => value.into_constant(),
                        _ => Value::Top,
                    };
                } else {
                    stable &= !known.rise(value, &self.limits);
                }
            }
            if stable || !recursive {
                break;
            }
        }
    }

    /// An argument that will be unboxed is rebuilt inside the worker (§3.9).
    fn bind_params(&mut self, function: Atom, params: &[Var]) {
        let signature = self.program.signatures.get(function).filter(|_| self.use_strictness);
        for (param, demand) in params.iter().zip(signature.iter().flat_map(|s| &s.demands)) {
            self.values.insert(*param, (Value::of_demand(demand), self.depth));
        }
    }

    fn failure(&self) -> Value {
        if self.bottoms { Value::Bottom } else { Value::Top }
    }

    fn constant(&self, value: Value) -> Value {
        if self.constants { value.into_constant() } else { Value::Top }
    }

    /// The value of an atom that has `allowed` uses that need its box, the present one included.
    fn atom(&self, atom: Atom, allowed: usize) -> Value {
        match atom {
            Atom::Var(var) => match self.values.get(&var) {
                Some((value, depth)) if *depth < self.depth => self.constant(value.clone()),
                Some((value, _)) if self.stores.get(&var).is_none_or(|n| *n <= allowed) => {
                    value.clone()
                }
                _ => Value::Top,
            },
            Atom::Global(_) => match self.functions.get(&atom) {
                Some((0, value)) => value.clone(),
                _ => Value::Top,
            },
            Atom::Con(con) => Value::built(con, Vec::new()),
            Atom::Lit(_) => Value::Top,
        }
    }

    /// A component counts only if it is already there, since it may not be evaluated (§4.3).
    fn components(&self, atoms: &[Atom]) -> Vec<Value> {
        let component = |atom: &Atom| match self.atom(*atom, 1) {
            Value::Bottom => Value::Top,
            value => value,
        };
        atoms.iter().map(component).collect()
    }

    fn expr(&mut self, expr: &Expr) -> Value {
        match expr {
            Expr::Atom(atom) => self.atom(*atom, 0),
            Expr::Con(con, fields) => {
                let value = Value::built(*con, self.components(fields));
                if fields.iter().any(|field| field.as_var().is_some()) {
                    value
                } else {
                    self.constant(value)
                }
            }
            Expr::Tuple(parts) => {
                let reps = parts
                    .iter()
                    .map(|part| if part.rep() == Rep::Value { Rep::Lazy } else { part.rep() });
                Value::Tuple(reps.zip(self.components(parts)).collect())
            }
            Expr::App(function, args) => match self.functions.get(function) {
                Some((arity, value)) if *arity == args.len() => value.clone(),
                Some((arity, Value::Bottom)) if *arity < args.len() => Value::Bottom,
                _ => Value::Top,
            },
            Expr::Jump(label, _) => {
                self.functions.get(&(*label).into()).map_or(Value::Bottom, |f| f.1.clone())
            }
            Expr::Prim(prim, _) if prim.results().is_empty() => self.failure(),
            Expr::Prim(..) => Value::Top,
            Expr::Lam(lambda) => {
                self.depth += 1;
                self.expr(&lambda.body);
                self.depth -= 1;
                Value::Top
            }
            Expr::Let(var, rhs, body) => {
                self.bind(&[(*var, rhs)], false);
                self.expr(body)
            }
            Expr::LetRec(bindings, body) => {
                self.bind(&bindings.iter().map(|(var, rhs)| (*var, rhs)).collect::<Vec<_>>(), true);
                self.expr(body)
            }
            Expr::Join(point, body) => {
                self.bind_params(point.label.into(), &point.params);
                let value = self.expr(&point.body);
                let hidden = point.params.is_empty() && !self.join_points;
                self.functions
                    .insert(point.label.into(), (0, if hidden { Value::Top } else { value }));
                self.expr(body)
            }
            // A jump within a loop adds nothing to what its exits return.
            Expr::JoinRec(points, body) => {
                let mut value = self.expr(body);
                for point in points {
                    self.bind_params(point.label.into(), &point.params);
                    value = value.join(self.expr(&point.body));
                }
                value
            }
            Expr::Case(scrutinee, binder, alts) => self.case(scrutinee, *binder, alts),
        }
    }

    fn bind(&mut self, bindings: &[(Var, &Expr)], recursive: bool) {
        let functions = bindings.iter().filter(|(_, rhs)| matches!(rhs, Expr::Lam(_)));
        let members: Vec<Member<'_>> =
            functions.map(|(var, rhs)| Member::new((*var).into(), var.inline, rhs)).collect();
        self.solve(&members, recursive);
        for (var, rhs) in bindings.iter().filter(|(_, rhs)| !matches!(rhs, Expr::Lam(_))) {
            let value = self.expr(rhs);
            if rhs.is_value() && !recursive && var.inline != Inline::Never {
                self.values.insert(*var, (value, self.depth));
            }
        }
    }

    fn case(&mut self, scrutinee: &Expr, binder: Var, alts: &[Alt]) -> Value {
        let value = self.expr(scrutinee);
        // `strictness` has turned the strict bindings of §3.9 into cases with only a default.
        let is_strict_let = matches!(alts, [Alt { pattern: Pattern::Default, .. }]);
        let value = if is_strict_let && !self.use_strictness { Value::Top } else { value };
        let mut result = if alts.is_empty() { self.failure() } else { Value::Bottom };
        self.values.insert(binder, (value.clone(), self.depth));
        for alt in alts {
            for (index, var) in alt.pattern.vars().iter().enumerate() {
                self.values.insert(*var, (value.component(index), self.depth));
            }
            result = result.join(self.expr(&alt.body));
        }
        result
    }
}

/// How many values a function with this result returns.
fn length(returns: &Returns) -> usize {
    match returns {
        Returns::Unknown => 1,
        Returns::Product(_, fields) => fields.iter().map(length).sum(),
        Returns::Sum(cons) => 1 + Returns::slots(cons).len(),
        Returns::Tuple(parts) => {
            parts.iter().filter(|(rep, _)| *rep != Rep::Void).map(|(_, part)| length(part)).sum()
        }
    }
}
