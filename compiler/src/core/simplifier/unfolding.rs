//! A function's body kept for inlining, with what a call site could save by it.

use super::facts::{Facts, Known};
use crate::core::{Atom, Expr, Inline, Lambda, Rep, Var};

/// No discount brings a larger function under the threshold.
const MAX_SIZE: usize = 160;

/// Turning an unknown call into a known one is what most often exposes further rewrites.
const KNOWN_FUNCTION_DISCOUNT: usize = 45;

const RESULT_DISCOUNT: usize = 5;

/// A body this much larger than the call is inlined even when nothing is known.
const FREE_GROWTH: usize = 2;

pub struct Unfolding {
    /// A lambda, with no parameters if it is a join point's.
    pub code: Expr,
    pub size: usize,
    always: bool,
    params: Vec<Param>,
    builds_result: bool,
    /// A join point that uses no variable but its parameters, and jumps nowhere.
    is_closed: bool,
}

#[derive(Clone, Default)]
struct Param {
    /// The size of the alternatives that a known constructor would remove.
    scrutinised: usize,
    called: bool,
}

impl Unfolding {
    pub fn new(lambda: &Lambda, inline: Inline) -> Option<Unfolding> {
        Unfolding::with_limit(&lambda.params, &lambda.body, inline, MAX_SIZE)
    }

    fn with_limit(vars: &[Var], body: &Expr, inline: Inline, limit: usize) -> Option<Self> {
        let always = inline == Inline::Always;
        let size = if always { body.size() } else { body.size_within(limit)? };
        let mut params = vec![Param::default(); vars.len()];
        let mut builds_result = false;
        // What stands for each parameter: itself, its value, and what it is built from.
        let mut owners: Vec<(Var, usize)> = vars.iter().copied().zip(0..).collect();
        body.walk(&mut |expr| {
            let owner = |atom: &Atom| {
                owners.iter().find(|(var, _)| Atom::Var(*var) == *atom).map(|(_, owner)| *owner)
            };
            match expr {
                Expr::App(function, _) => {
                    owner(function).into_iter().for_each(|index| params[index].called = true);
                }
                Expr::Case(scrutinee, binder, alts) => {
                    if let Expr::Atom(atom) = &**scrutinee
                        && let Some(index) = owner(atom)
                    {
                        params[index].scrutinised += 2;
                        if alts.len() > 1 {
                            let sizes = alts.iter().map(|alt| alt.body.size() + 1);
                            let (all, most) = sizes.fold((0, 0), |(a, m), s| (a + s, s.max(m)));
                            params[index].scrutinised += all - most;
                        }
                        owners.push((*binder, index));
                        let fields = alts.iter().flat_map(|alt| alt.pattern.vars());
                        let unboxed = fields.filter(|field| !field.rep.is_pointer());
                        owners.extend(unboxed.map(|field| (*field, index)));
                    }
                }
                _ => {}
            }
        });
        let mut code = body.clone();
        code.for_each_tail_mut(&mut |tail| {
            builds_result |= tail.is_value() || matches!(tail, Expr::Tuple(_));
        });
        let code = Expr::Lam(Lambda::new(vars.to_vec(), code));
        Some(Unfolding { code, size, always, params, builds_result, is_closed: false })
    }

    pub fn of_join_point(params: &[Var], body: &Expr, limit: usize) -> Option<Unfolding> {
        let unfolding = Unfolding::with_limit(params, body, Inline::Auto, limit)?;
        let mut is_closed = !params.is_empty() && unfolding.code.free_vars().is_empty();
        body.walk(&mut |expr| is_closed &= !matches!(expr, Expr::Jump(..)));
        Some(Unfolding { is_closed, ..unfolding })
    }

    /// Whether a call should be inlined; `awaited` says that its result is cased on or applied.
    pub fn pays(&self, args: &[Atom], awaited: bool, facts: &Facts<'_>, threshold: usize) -> bool {
        // The copy would be a constant, which `full-laziness` can share.
        if self.is_closed && args.iter().all(|arg| matches!(arg, Atom::Global(_))) {
            return true;
        }
        let (mut saving, mut gives_function) = (0, false);
        for (param, arg) in self.params.iter().zip(args) {
            match (arg, facts.get(*arg)) {
                (_, Some(Known::Function(_) | Known::Partial(..))) if param.called => {
                    gives_function = true;
                    saving += KNOWN_FUNCTION_DISCOUNT;
                }
                (Atom::Con(_) | Atom::Lit(_), _) | (_, Some(Known::Con(..))) => {
                    saving += param.scrutinised;
                }
                _ if arg.rep() == Rep::Value => saving += param.scrutinised.min(1),
                _ => {}
            }
        }
        let saturated = args.len() >= self.params.len();
        if awaited && saturated && self.builds_result {
            saving += RESULT_DISCOUNT;
        }
        let call = 2 + args.len();
        let allowance = if saving > 0 { saving + threshold } else { FREE_GROWTH };
        (saturated || gives_function) && (self.always || self.size <= call + allowance)
    }
}
