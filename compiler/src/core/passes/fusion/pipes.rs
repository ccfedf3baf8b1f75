//! Finds the lists that have one producer and one consumer, and connects the two.

use rustc_hash::{FxHashMap, FxHashSet};

use super::callee;
use crate::core::{Atom, Expr, Inline, Program, Rep, Var};
use crate::symbol::Symbol;

pub struct Names {
    pub build: Symbol,
    pub foldr: Symbol,
    pub literal: Symbol,
    pub literal_onto: Symbol,
    pub append: Symbol,
}

impl Names {
    pub fn new() -> Names {
        Names {
            build: "Base.build".into(),
            foldr: "Base.listFoldr".into(),
            literal: "Base.unpackString".into(),
            literal_onto: "Base.unpackOnto".into(),
            append: "Base.listAppend".into(),
        }
    }
}

/// What a function's companion does with lists.
pub struct Fusible {
    companion: Symbol,
    arity: usize,
    /// The position of the parameter that it folds.
    consumes: Option<usize>,
    produces: bool,
}

impl Fusible {
    pub fn new(companion: Symbol, program: &Program, names: &Names) -> Option<Fusible> {
        let lambda = program.defs.get(&companion)?.lambda()?;
        let (mut consumes, mut produces) = (None, false);
        lambda.body.walk(&mut |expr| match callee(expr) {
            Some((name, [_, _, list, ..])) if name == names.foldr => {
                consumes =
                    consumes.or(lambda.params.iter().position(|param| Atom::Var(*param) == *list));
            }
            Some((name, _)) => produces |= name == names.build,
            None => {}
        });
        Some(Fusible { companion, arity: lambda.params.len(), consumes, produces })
    }
}

/// What to do with the list bound to a variable.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// Switch both ends to their companions.
    Prepare,
    /// Bind the producer's function in place of the list, and call it in place of the fold.
    Fuse,
    /// Unpack this string literal straight onto the list that it is appended to.
    Prepend(Atom),
}

struct Use {
    /// How many lambdas and loops enclose the binding.
    depth: usize,
    count: usize,
    /// The function that consumes it, if it does so at most once for each binding.
    consumer: Option<Symbol>,
}

struct Finder<'a> {
    names: &'a Names,
    fusible: &'a FxHashMap<Symbol, Fusible>,
    /// The functions given to `build`, which calls them once.
    builders: FxHashSet<Var>,
    uses: FxHashMap<Var, Use>,
    /// The fields of each constructor that is bound and has two.
    cells: FxHashMap<Var, [Atom; 2]>,
}

/// A longer list written out in full is folded by a loop.
const MAX_UNROLLED: usize = 12;

/// Takes one step on each pipe in `body`, and says whether there was any. `allow` is told whether
/// the step removes a list.
pub fn connect(
    body: &mut Expr,
    names: &Names,
    has_onto: bool,
    fusible: &FxHashMap<Symbol, Fusible>,
    allow: &mut impl FnMut(bool) -> bool,
) -> bool {
    let mut finder = Finder {
        names,
        fusible,
        builders: FxHashSet::default(),
        uses: FxHashMap::default(),
        cells: FxHashMap::default(),
    };
    body.walk(&mut |expr| {
        if let Expr::Let(var, rhs, rest) = expr
            && matches!(**rhs, Expr::Lam(_))
            && callee(rest)
                .is_some_and(|(name, args)| name == names.build && args == [Atom::Var(*var)])
        {
            finder.builders.insert(*var);
        }
    });
    finder.visit(body, 0);
    let mut steps: FxHashMap<Var, Step> = FxHashMap::default();
    body.walk_mut(&mut |expr| match expr {
        Expr::Let(var, rhs, _) => {
            if let Some(step) =
                finder.step(*var, rhs, has_onto).filter(|step| allow(*step != Step::Prepare))
            {
                finder.rewrite_producer(rhs, step);
                steps.insert(*var, step);
            }
        }
        Expr::App(Atom::Global(name), args) => {
            let list =
                finder.consumed(*name, args).and_then(|list| Some((list, *steps.get(&list)?)));
            match list {
                Some((_, Step::Prepare)) => {
                    *name = fusible.get(name).map_or(*name, |f| f.companion)
                }
                Some((list, Step::Fuse)) => {
                    args.remove(2);
                    *expr = Expr::App(list.into(), std::mem::take(args));
                }
                Some((_, Step::Prepend(text))) => (*name, args[0]) = (names.literal_onto, text),
                None => {}
            }
        }
        _ => {}
    });
    !steps.is_empty()
}

impl Finder<'_> {
    fn consumed(&self, function: Symbol, args: &[Atom]) -> Option<Var> {
        let position = match self.fusible.get(&function) {
            _ if function == self.names.foldr => 2,
            fusible => fusible?.consumes?,
        };
        args.get(position)?.as_var()
    }

    fn visit(&mut self, expr: &Expr, depth: usize) {
        expr.for_each_atom(|atom| {
            if let Some(used) = atom.as_var().and_then(|var| self.uses.get_mut(&var)) {
                used.count += 1;
            }
        });
        match expr {
            Expr::App(Atom::Global(name), args) => {
                let saturated =
                    self.fusible.get(name).is_none_or(|fusible| args.len() >= fusible.arity);
                if let Some(used) =
                    self.consumed(*name, args).and_then(|list| self.uses.get_mut(&list))
                {
                    used.consumer = (used.depth == depth && saturated).then_some(*name);
                }
            }
            Expr::Let(var, rhs, body) => {
                self.uses.insert(*var, Use { depth, count: 0, consumer: None });
                if let Expr::Con(_, fields) = &**rhs {
                    self.cells.extend(fields[..].try_into().map(|cell| (*var, cell)));
                }
                match &**rhs {
                    Expr::Lam(lambda) if self.builders.contains(var) => {
                        self.visit(&lambda.body, depth)
                    }
                    rhs => self.visit(rhs, depth),
                }
                self.visit(body, depth);
            }
            Expr::Lam(lambda) => {
                let repeats = !lambda.params.iter().all(|param| param.is_one_shot());
                self.visit(&lambda.body, depth + usize::from(repeats));
            }
            Expr::JoinRec(points, body) => {
                points.iter().for_each(|point| self.visit(&point.body, depth + 1));
                self.visit(body, depth);
            }
            _ => expr.for_each_child(|child| self.visit(child, depth)),
        }
    }

    fn step(&self, var: Var, rhs: &mut Expr, has_onto: bool) -> Option<Step> {
        let consumer = self.uses.get(&var).filter(|used| used.count == 1)?.consumer?;
        if var.inline == Inline::Never {
            return None;
        }
        if let Some((name, &[text])) = callee(rhs)
            && name == self.names.literal
        {
            return (consumer == self.names.append && has_onto).then_some(Step::Prepend(text));
        }
        let (mut all_fit, mut any_list, mut ready) = (true, false, consumer == self.names.foldr);
        rhs.for_each_tail_mut(&mut |tail| match (callee(tail), &*tail) {
            (Some((name, [_])), _) if name == self.names.build => any_list = true,
            (Some((name, args)), _)
                if self.fusible.get(&name).is_some_and(|f| f.produces && f.arity == args.len()) =>
            {
                (any_list, ready) = (true, false);
            }
            (_, Expr::Atom(Atom::Con(_))) => {}
            (_, Expr::Con(_, fields)) if self.elements(fields).is_some() => any_list = true,
            _ => all_fit = false,
        });
        (all_fit && any_list).then_some(if ready { Step::Fuse } else { Step::Prepare })
    }

    /// The elements of a short list that starts with this cell and is written out in full.
    fn elements(&self, cell: &[Atom]) -> Option<Vec<Atom>> {
        let mut cell: [Atom; 2] = cell.try_into().ok()?;
        let mut elements = vec![cell[0]];
        while let Atom::Var(rest) = cell[1] {
            cell = *self.cells.get(&rest).filter(|_| elements.len() < MAX_UNROLLED)?;
            elements.push(cell[0]);
        }
        matches!(cell[1], Atom::Con(_)).then_some(elements)
    }

    fn rewrite_producer(&self, rhs: &mut Expr, step: Step) {
        rhs.for_each_tail_mut(&mut |tail| match (step, &mut *tail) {
            (Step::Prepare, Expr::App(Atom::Global(name), _)) => {
                *name = self.fusible.get(name).map_or(*name, |fusible| fusible.companion);
            }
            (Step::Fuse, Expr::App(_, args)) => *tail = Expr::Atom(args[0]),
            (Step::Fuse, short) => {
                let [cons, nil] = ["cons", "nil"].map(|name| Var::fresh(name, Rep::Lazy));
                let elements =
                    if let Expr::Con(_, cell) = short { self.elements(cell) } else { None };
                let folded =
                    elements.into_iter().flatten().rfold(Expr::var(nil), |rest, element| {
                        let var = Var::fresh("rest", Rep::Lazy);
                        Expr::let_in(var, rest, Expr::App(cons.into(), vec![element, var.into()]))
                    });
                *tail = Expr::lam(vec![cons, nil], folded);
            }
            _ => {}
        });
    }
}
