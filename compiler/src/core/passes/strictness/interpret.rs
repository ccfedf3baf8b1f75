//! The abstract interpretation: from an expression to the formula that says when it diverges.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Domain;
use super::formula::{Formula, Path};
use crate::core::{Alt, Atom, Effect, Expr, Inline, Pattern, Prim, Program, Rep, Var};
use crate::graph::Component;

/// After this many rounds a fixpoint gives up joint clauses, and after twice as many, everything.
const PATIENCE: usize = 8;

#[derive(Clone)]
struct Outcome {
    formula: Formula,
    /// It may perform I/O, so nothing that follows it may be evaluated first.
    effects: bool,
}

impl From<Formula> for Outcome {
    fn from(formula: Formula) -> Outcome {
        Outcome { formula, effects: false }
    }
}

/// What a saturated call does. The formula is over the parameters and the free variables.
pub struct Summary {
    params: Vec<Var>,
    pub formula: Formula,
    effects: bool,
}

/// A function or join point, or a constant if it has no parameters.
struct Member<'a> {
    name: Atom,
    params: &'a [Var],
    body: &'a Expr,
    is_join: bool,
}

impl<'a> Member<'a> {
    fn function(name: Atom, inline: Inline, rhs: &'a Expr) -> Option<Member<'a>> {
        let Expr::Lam(lambda) = rhs else { return None };
        let member = Member { name, params: &lambda.params, body: &lambda.body, is_join: false };
        (inline != Inline::Never).then_some(member)
    }
}

pub struct Interpreter {
    domain: Domain,
    summaries: FxHashMap<Atom, Summary>,
    strict_lets: FxHashSet<Var>,
}

impl Interpreter {
    pub fn new(domain: Domain) -> Interpreter {
        Interpreter { domain, summaries: FxHashMap::default(), strict_lets: FxHashSet::default() }
    }

    pub fn summary(&self, function: Atom) -> Option<&Summary> {
        self.summaries.get(&function)
    }

    /// Analyses a group of definitions, and returns the strict bindings in them.
    pub fn top_level(&mut self, program: &Program, group: &Component) -> FxHashSet<Var> {
        let defs = || group.members.iter().filter_map(|index| program.defs.get_index(*index));
        let members = defs().filter(|(_, def)| def.inline != Inline::Never).map(|(name, def)| {
            let name = Atom::Global(*name);
            let constant = Member { name, params: &[], body: &def.body, is_join: false };
            Member::function(name, def.inline, &def.body).unwrap_or(constant)
        });
        self.solve(&members.collect::<Vec<_>>(), group.recursive, &[]);
        for (_, def) in defs().filter(|(_, def)| def.inline == Inline::Never) {
            self.expr(&def.body, &[]);
        }
        std::mem::take(&mut self.strict_lets)
    }

    /// Finds the least fixpoint. An inner group starts from its last solution, which keeps nested
    /// loops from taking exponential time.
    fn solve(&mut self, members: &[Member<'_>], recursive: bool, demand: &[Path]) {
        for member in members {
            let bottom = || Summary {
                params: member.params.to_vec(),
                formula: Formula::bottom(),
                effects: false,
            };
            let summary = self.summaries.entry(member.name).or_insert_with(bottom);
            if !recursive {
                *summary = bottom();
            }
        }
        for round in 0.. {
            let mut stable = true;
            for member in members {
                let Outcome { mut formula, effects } = self.member(member, demand);
                let summary = self.summaries.get_mut(&member.name).expect("it was entered above");
                if formula.implies(&summary.formula) && effects <= summary.effects {
                    continue;
                }
                if round >= PATIENCE + members.len().ilog2() as usize {
                    formula = if round > 3 * PATIENCE {
                        Formula::top()
                    } else {
                        formula.without_joint_clauses()
                    };
                    summary.formula = std::mem::take(&mut summary.formula).without_joint_clauses();
                }
                summary.formula = std::mem::take(&mut summary.formula).or(formula);
                summary.effects |= effects;
                stable = false;
            }
            if stable || !recursive {
                break;
            }
        }
    }

    fn member(&mut self, member: &Member<'_>, demand: &[Path]) -> Outcome {
        let mut outcome = self.expr(member.body, if member.is_join { demand } else { &[] });
        let by_value = member.params.iter().filter(|param| param.rep == Rep::Value);
        outcome.formula = outcome.formula.and(Formula::strict_in(by_value.copied().map(Path::of)));
        if self.domain == Domain::Elementary && !member.is_join {
            outcome.formula = outcome.formula.without_joint_clauses();
        }
        // Effects inside `runST` and the like are not visible to a caller.
        if matches!(member.name, Atom::Global(_)) {
            outcome.effects &= member.params.iter().any(|param| param.rep == Rep::Void);
        }
        outcome
    }

    /// `demand` lists the fields of the result that are sure to be evaluated too.
    fn expr(&mut self, expr: &Expr, demand: &[Path]) -> Outcome {
        match expr {
            Expr::Atom(atom) => self.evaluate(*atom, demand).into(),
            Expr::App(function, args) => self.call(*function, args),
            Expr::Jump(label, args) => self.call((*label).into(), args),
            Expr::Con(_, fields) => {
                let of_field = |path: &Path| {
                    let (index, rest) = path.split_first()?;
                    rest.from(Path::of(fields.get(index)?.as_var()?))
                };
                Formula::strict_in(demand.iter().filter_map(of_field)).into()
            }
            Expr::Tuple(_) => Formula::top().into(),
            Expr::Prim(prim, args) => primitive(*prim, args),
            Expr::Lam(lambda) => {
                self.expr(&lambda.body, &[]);
                Formula::top().into()
            }
            Expr::Let(var, rhs, body) => match Member::function((*var).into(), var.inline, rhs) {
                Some(function) => self.group(&[function], false, body, demand),
                None => self.thunk(*var, rhs, body, demand),
            },
            Expr::LetRec(bindings, body) => {
                let function = |(var, rhs): &'_ (Var, Expr)| {
                    matches!(rhs, Expr::Lam(_)) && var.inline != Inline::Never
                };
                let members = bindings
                    .iter()
                    .filter_map(|(v, rhs)| Member::function((*v).into(), v.inline, rhs));
                let mut outcome = self.group(&members.collect::<Vec<_>>(), true, body, demand);
                for (var, rhs) in bindings.iter().filter(|binding| !function(binding)) {
                    self.expr(rhs, &[]);
                    outcome.formula.remove(*var);
                }
                outcome
            }
            Expr::Join(point, body) => self.group(&[join(point)], false, body, demand),
            Expr::JoinRec(points, body) => {
                self.group(&points.iter().map(join).collect::<Vec<_>>(), true, body, demand)
            }
            Expr::Case(scrutinee, binder, alts) => self.case(scrutinee, *binder, alts, demand),
        }
    }

    fn evaluate(&self, atom: Atom, demand: &[Path]) -> Formula {
        match atom {
            Atom::Var(var) if var.rep.is_pointer() => {
                let root = Path::of(var);
                Formula::strict_in(demand.iter().filter_map(|path| path.from(root)).chain([root]))
            }
            Atom::Global(_)
                if self
                    .summary(atom)
                    .is_some_and(|s| s.params.is_empty() && s.formula.is_bottom()) =>
            {
                Formula::bottom()
            }
            _ => Formula::top(),
        }
    }

    fn call(&self, function: Atom, args: &[Atom]) -> Outcome {
        let performs = |args: &[Atom]| args.iter().any(|arg| arg.rep() == Rep::Void);
        let Some(summary) = self.summary(function) else {
            return Outcome { formula: self.evaluate(function, &[]), effects: performs(args) };
        };
        let Some(extra) = args.get(summary.params.len()..) else { return Formula::top().into() };
        let formula = summary.formula.rename(|path| {
            match summary.params.iter().position(|param| Path::of(*param) == path.root()) {
                Some(position) => path.from(Path::of(args[position].as_var()?)),
                None => Some(path),
            }
        });
        let effects = summary.effects || performs(extra) && !formula.is_bottom();
        Outcome { formula, effects }
    }

    fn group(
        &mut self,
        members: &[Member<'_>],
        recursive: bool,
        body: &Expr,
        demand: &[Path],
    ) -> Outcome {
        self.solve(members, recursive, demand);
        let mut outcome = self.expr(body, demand);
        for var in members.iter().filter_map(|member| member.name.as_var()) {
            outcome.formula.remove(var);
        }
        outcome
    }

    /// Substitutes the right-hand side's formula for the variable.
    fn thunk(&mut self, var: Var, rhs: &Expr, body: &Expr, demand: &[Path]) -> Outcome {
        let Outcome { mut formula, effects } = self.expr(body, demand);
        let (strict, others) = formula.remove(var);
        let fields: Vec<Path> = strict.iter().filter_map(|path| path.from(Path::RESULT)).collect();
        let forced = self.expr(rhs, &fields).formula;
        let is_partial = matches!(rhs, Expr::App(function, args)
            if self.summary(*function).is_some_and(|summary| args.len() < summary.params.len()));
        if strict.is_empty() || rhs.is_value() || is_partial {
            self.strict_lets.remove(&var);
        } else {
            self.strict_lets.insert(var);
        }
        if strict.is_empty() {
            formula =
                others.into_iter().fold(formula, |all, other| all.and(other.or(forced.clone())));
        } else {
            formula = formula.and(forced);
        }
        Outcome { formula, effects }
    }

    fn case(&mut self, scrutinee: &Expr, binder: Var, alts: &[Alt], demand: &[Path]) -> Outcome {
        let mut after = Outcome::from(Formula::bottom());
        let mut fields = Vec::new();
        for alt in alts {
            let Outcome { mut formula, effects } = self.expr(&alt.body, demand);
            let projects = self.domain == Domain::Projections && alts.len() == 1;
            let is_product = matches!(alt.pattern, Pattern::Con(con, _) if con.is_product());
            for (index, var) in alt.pattern.vars().iter().enumerate() {
                let (strict, _) = formula.remove(*var);
                let field = Path::RESULT.field(index).filter(|_| projects && is_product);
                fields.extend(strict.iter().filter_map(|path| path.from(field?)));
            }
            after =
                Outcome { formula: after.formula.or(formula), effects: after.effects || effects };
        }
        fields.extend(
            after.formula.remove(binder).0.iter().filter_map(|path| path.from(Path::RESULT)),
        );
        let first = self.expr(scrutinee, &fields);
        if first.effects {
            first
        } else {
            Outcome { formula: first.formula.and(after.formula), ..after }
        }
    }
}

fn join(point: &crate::core::JoinPoint) -> Member<'_> {
    Member { name: point.label.into(), params: &point.params, body: &point.body, is_join: true }
}

fn primitive(prim: Prim, args: &[Atom]) -> Outcome {
    if prim == Prim::Raise {
        return Formula::bottom().into();
    }
    let evaluated = prim.operands().iter().zip(args).filter(|(rep, _)| **rep == Rep::Value);
    let formula = Formula::strict_in(evaluated.filter_map(|(_, arg)| arg.as_var()).map(Path::of));
    Outcome { formula, effects: matches!(prim.effect(), Effect::Io | Effect::Call | Effect::Throw) }
}
