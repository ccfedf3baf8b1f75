//! Generic traversals of Core, and what is built on them: free variables, substitution and size.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Expr, Literal, Pattern, Var};
use crate::symbol::Symbol;

/// Defines a traversal once for `&Expr` and `&mut Expr`.
macro_rules! traversals {
    ($children:ident, $atoms:ident, $binders:ident $(, $mut:tt)?) => {
        /// Visits the immediate subexpressions, in source order.
        pub fn $children<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
            match self {
                Expr::Atom(_) | Expr::App(..) | Expr::Con(..) | Expr::Tuple(_) => {}
                Expr::Prim(..) | Expr::Jump(..) => {}
                Expr::Lam(lambda) => visit(&$($mut)? lambda.body),
                Expr::Let(_, rhs, body) => {
                    visit(rhs);
                    visit(body);
                }
                Expr::LetRec(bindings, body) => {
                    bindings.into_iter().for_each(|(_, rhs)| visit(rhs));
                    visit(body);
                }
                Expr::Join(point, body) => {
                    visit(&$($mut)? point.body);
                    visit(body);
                }
                Expr::JoinRec(points, body) => {
                    points.into_iter().for_each(|point| visit(&$($mut)? point.body));
                    visit(body);
                }
                Expr::Case(scrutinee, _, alts) => {
                    visit(scrutinee);
                    alts.into_iter().for_each(|alt| visit(&$($mut)? alt.body));
                }
            }
        }

        /// Visits the atoms of this node alone. A jump's label is not one.
        pub fn $atoms(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Atom)) {
            match self {
                Expr::Atom(atom) => visit(atom),
                Expr::App(function, args) => {
                    visit(function);
                    args.into_iter().for_each(visit);
                }
                Expr::Con(_, atoms) | Expr::Tuple(atoms) => atoms.into_iter().for_each(visit),
                Expr::Prim(_, atoms) | Expr::Jump(_, atoms) => atoms.into_iter().for_each(visit),
                _ => {}
            }
        }

        /// Visits the variables and labels that this node alone binds.
        pub fn $binders(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Var)) {
            match self {
                Expr::Lam(lambda) => (&$($mut)? lambda.params).into_iter().for_each(visit),
                Expr::Let(var, ..) => visit(var),
                Expr::LetRec(bindings, _) => bindings.into_iter().for_each(|(var, _)| visit(var)),
                Expr::Join(point, _) => {
                    visit(&$($mut)? point.label);
                    (&$($mut)? point.params).into_iter().for_each(visit);
                }
                Expr::JoinRec(points, _) => {
                    for point in points {
                        visit(&$($mut)? point.label);
                        (&$($mut)? point.params).into_iter().for_each(&mut visit);
                    }
                }
                Expr::Case(_, binder, alts) => {
                    visit(binder);
                    for alt in alts {
                        if let Pattern::Con(_, vars) | Pattern::Tuple(vars) = &$($mut)? alt.pattern {
                            vars.into_iter().for_each(&mut visit);
                        }
                    }
                }
                _ => {}
            }
        }
    };
}

impl Expr {
    traversals!(for_each_child, for_each_atom, for_each_binder);
    traversals!(for_each_child_mut, for_each_atom_mut, for_each_binder_mut, mut);

    /// Visits every subexpression, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits every subexpression, parents first, and goes on into whatever `visit` leaves there.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        visit(self);
        self.for_each_child_mut(|child| child.walk_mut(visit));
    }

    /// Visits the expressions whose result is this one's, other than jumps.
    pub fn for_each_tail_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            Expr::Let(_, _, body) | Expr::LetRec(_, body) => body.for_each_tail_mut(visit),
            Expr::Join(..) | Expr::JoinRec(..) => {
                self.for_each_child_mut(|child| child.for_each_tail_mut(visit));
            }
            Expr::Case(_, _, alts) => {
                alts.iter_mut().for_each(|alt| alt.body.for_each_tail_mut(visit));
            }
            Expr::Jump(..) => {}
            _ => visit(self),
        }
    }

    /// Visits the name, parameters and body of every let-bound function and join point.
    pub fn for_each_function<'a>(&'a self, visit: &mut impl FnMut(Var, &'a [Var], &'a Expr)) {
        self.walk(&mut |expr| {
            let mut binding = |var: &Var, rhs: &'a Expr| {
                if let Expr::Lam(lambda) = rhs {
                    visit(*var, &lambda.params, &lambda.body);
                }
            };
            match expr {
                Expr::Let(var, rhs, _) => binding(var, rhs),
                Expr::LetRec(group, _) => group.iter().for_each(|(var, rhs)| binding(var, rhs)),
                Expr::Join(point, _) => visit(point.label, &point.params, &point.body),
                Expr::JoinRec(all, _) => {
                    all.iter().for_each(|p| visit(p.label, &p.params, &p.body))
                }
                _ => {}
            }
        });
    }

    /// Moves the expression out, leaving a placeholder.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::Atom(Atom::Lit(Literal::Void)))
    }

    pub fn for_each_global(&self, visit: &mut impl FnMut(Symbol)) {
        self.walk(&mut |expr| {
            expr.for_each_atom(|atom| {
                if let Atom::Global(name) = atom {
                    visit(*name);
                }
            });
        });
    }

    /// Visits every occurrence of a variable, bound here or not.
    pub fn for_each_use(&self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |expr| {
            expr.for_each_atom(|atom| atom.as_var().into_iter().for_each(&mut *visit));
        });
    }

    /// In order of first use. Join labels are not included.
    pub fn free_vars(&self) -> Vec<Var> {
        let mut seen = FxHashSet::default();
        let mut free = Vec::new();
        self.walk(&mut |expr| {
            expr.for_each_binder(|binder| {
                seen.insert(*binder);
            });
            expr.for_each_atom(|atom| free.extend(atom.as_var().filter(|var| seen.insert(*var))));
        });
        free
    }

    /// Changes the chosen variables to `Value`s, where they are bound and where they are used.
    pub fn mark_evaluated(&mut self, is_evaluated: &impl Fn(Var) -> bool) {
        let mark = |var: &mut Var| {
            if var.rep == super::Rep::Lazy && is_evaluated(*var) {
                var.rep = super::Rep::Value;
            }
        };
        self.walk_mut(&mut |expr| {
            expr.for_each_binder_mut(mark);
            expr.for_each_atom_mut(|atom| {
                if let Atom::Var(var) = atom {
                    mark(var);
                }
            });
        });
    }

    pub fn substitute(&mut self, replacements: &FxHashMap<Var, Atom>) {
        self.walk_mut(&mut |expr| {
            expr.for_each_atom_mut(|atom| {
                *atom = atom.as_var().and_then(|v| replacements.get(&v).copied()).unwrap_or(*atom);
            });
        });
    }

    /// A copy whose binders are all new.
    pub fn duplicate(&self) -> Expr {
        let mut copy = self.clone();
        let mut renamed: FxHashMap<Var, Var> = FxHashMap::default();
        copy.walk_mut(&mut |expr| {
            expr.for_each_binder_mut(|binder| {
                let fresh = binder.refresh();
                renamed.insert(std::mem::replace(binder, fresh), fresh);
            });
            let rename = |var: &mut Var| *var = renamed.get(var).copied().unwrap_or(*var);
            if let Expr::Jump(label, _) = expr {
                rename(label);
            }
            expr.for_each_atom_mut(|atom| {
                if let Atom::Var(var) = atom {
                    rename(var);
                }
            });
        });
        copy
    }

    /// A rough measure of the machine code that this becomes; a call with one argument is 3.
    pub fn size(&self) -> usize {
        let mut total = 0;
        self.walk(&mut |expr| total += expr.own_size());
        total
    }

    /// The size, if it is at most `limit`; takes time in proportion to the limit.
    pub fn size_within(&self, limit: usize) -> Option<usize> {
        let mut total = Some(self.own_size()).filter(|size| *size <= limit);
        self.for_each_child(|child| {
            total = total.and_then(|so_far| Some(so_far + child.size_within(limit - so_far)?));
        });
        total
    }

    fn own_size(&self) -> usize {
        let held = |atoms: &[Atom]| atoms.iter().filter(|a| a.rep() != super::Rep::Void).count();
        match self {
            Expr::Atom(atom) => usize::from(atom.rep() == super::Rep::Lazy),
            Expr::App(_, args) => 2 + held(args),
            Expr::Con(_, fields) => 1 + held(fields),
            Expr::Prim(super::Prim::Foreign(_), args) => 2 + held(args),
            Expr::Tuple(_) | Expr::Prim(..) | Expr::Jump(..) | Expr::Lam(_) => 1,
            Expr::Let(_, rhs, _) => 3 * usize::from(!matches!(**rhs, Expr::Con(..))),
            Expr::LetRec(bindings, _) => 2 * bindings.len(),
            Expr::Join(..) | Expr::JoinRec(..) => 0,
            Expr::Case(_, _, alts) => alts.len().saturating_sub(1),
        }
    }
}
