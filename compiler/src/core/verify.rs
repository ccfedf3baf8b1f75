//! Checks the invariants of Core:
//!
//! - every variable is bound once, is used in scope, and has its binder's representation;
//! - every global is defined, and every constructor belongs to a declared type;
//! - constructors, primitives and jumps are saturated with atoms of the right representation;
//! - a strict field is given an evaluated atom, and `let` binds a `Value` only to a value;
//! - a jump is in tail position with respect to its label;
//! - a case has distinct patterns of one kind that suit its binder, with the default last.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alt, Atom, Con, Expr, JoinPoint, Pattern, Program, Rep, Var};

pub fn verify(program: &Program) -> Result<(), String> {
    if !program.defs.contains_key(&program.entry) {
        return Err(format!("the entry {} is not defined", program.entry));
    }
    program.defs.iter().try_for_each(|(name, def)| {
        let mut verifier = Verifier {
            program,
            bound: FxHashSet::default(),
            scope: FxHashMap::default(),
            labels: FxHashMap::default(),
        };
        verifier.check(&def.body, 0).map_err(|fault| format!("in {name}: {fault}"))
    })
}

type Checked = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

struct Verifier<'a> {
    program: &'a Program,
    bound: FxHashSet<Var>,
    scope: FxHashMap<Var, Rep>,
    /// Each label's parameters, and the depth of non-tail contexts at which it was bound.
    labels: FxHashMap<Var, (&'a [Var], usize)>,
}

impl<'a> Verifier<'a> {
    fn check(&mut self, expr: &'a Expr, depth: usize) -> Checked {
        let mut checked = Ok(());
        expr.for_each_atom(|atom| checked = checked.clone().and_then(|()| self.atom(*atom)));
        checked?;
        match expr {
            Expr::Atom(_) | Expr::Tuple(_) => Ok(()),
            Expr::App(function, args) => self.call(*function, args),
            Expr::Con(con, fields) => self.construction(*con, fields),
            Expr::Prim(prim, args) => passes(prim.name(), args, prim.operands().iter().copied()),
            Expr::Lam(lambda) => {
                require(!lambda.params.is_empty(), || "a lambda has no parameters".into())?;
                self.within(&lambda.params, |this| this.check(&lambda.body, depth + 1))
            }
            Expr::Let(var, rhs, body) => {
                self.binding(*var, rhs, depth)?;
                self.within(&[*var], |this| this.check(body, depth))
            }
            Expr::LetRec(bindings, body) => {
                let vars: Vec<Var> = bindings.iter().map(|(var, _)| *var).collect();
                self.within(&vars, |this| {
                    bindings.iter().try_for_each(|(var, rhs)| this.binding(*var, rhs, depth))?;
                    this.check(body, depth)
                })
            }
            Expr::Join(point, body) => {
                self.within(&point.params, |this| this.check(&point.body, depth))?;
                self.with_labels(std::slice::from_ref(point), depth, |this| this.check(body, depth))
            }
            Expr::JoinRec(points, body) => self.with_labels(points, depth, |this| {
                for point in points {
                    this.within(&point.params, |this| this.check(&point.body, depth))?;
                }
                this.check(body, depth)
            }),
            Expr::Jump(label, args) => match self.labels.get(label) {
                Some((params, bound_at)) if *bound_at == depth => {
                    passes(&label.name, args, params.iter().map(|param| param.rep))
                }
                Some(_) => Err(format!("the jump to {} is not in tail position", label.name)),
                None => Err(format!("the label {} is not in scope", label.name)),
            },
            Expr::Case(scrutinee, binder, alts) => {
                self.check(scrutinee, depth + 1)?;
                self.patterns(scrutinee, *binder, alts)?;
                self.within(&[*binder], |this| {
                    alts.iter().try_for_each(|alt| {
                        this.within(alt.pattern.vars(), |this| this.check(&alt.body, depth))
                    })
                })
            }
        }
    }

    fn bind(&mut self, var: Var) -> Checked {
        require(self.bound.insert(var), || format!("{} is bound twice", var.name))
    }

    fn within(&mut self, vars: &[Var], check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        vars.iter().try_for_each(|var| self.bind(*var))?;
        self.scope.extend(vars.iter().map(|var| (*var, var.rep)));
        check(self)?;
        for var in vars {
            self.scope.remove(var);
        }
        Ok(())
    }

    fn with_labels(
        &mut self,
        points: &'a [JoinPoint],
        depth: usize,
        check: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        points.iter().try_for_each(|point| self.bind(point.label))?;
        self.labels.extend(points.iter().map(|point| (point.label, (&point.params[..], depth))));
        check(self)?;
        for point in points {
            self.labels.remove(&point.label);
        }
        Ok(())
    }

    fn atom(&self, atom: Atom) -> Checked {
        match atom {
            Atom::Var(var) => match self.scope.get(&var) {
                Some(rep) => require(*rep == var.rep, || {
                    format!("{} is bound as {rep:?} and used as {:?}", var.name, var.rep)
                }),
                None => Err(format!("{} is not in scope", var.name)),
            },
            Atom::Global(name) => {
                require(self.program.defs.contains_key(&name), || format!("{name} is not defined"))
            }
            Atom::Con(con) => self.construction(con, &[]),
            Atom::Lit(_) => Ok(()),
        }
    }

    fn call(&self, function: Atom, args: &[Atom]) -> Checked {
        require(!args.is_empty(), || "a call has no arguments".into())?;
        require(function.rep().is_pointer(), || "an unboxed value is called".into())?;
        let Atom::Global(name) = function else { return Ok(()) };
        let Some(lambda) = self.program.defs[&name].lambda() else { return Ok(()) };
        let given = args.len().min(lambda.params.len());
        passes(&name, &args[..given], lambda.params[..given].iter().map(|param| param.rep))
    }

    fn construction(&self, con: Con, fields: &[Atom]) -> Checked {
        require(self.program.types.get(&con.data.name) == Some(&con.data), || {
            format!("the type of {con:?} is not declared")
        })?;
        passes(&con.name(), fields, con.fields().iter().map(|field| field.rep))?;
        let mut strict = fields.iter().zip(con.fields()).filter(|(_, f)| f.rep == Rep::Value);
        require(strict.all(|(atom, _)| self.program.is_evaluated(*atom)), || {
            format!("a strict field of {con:?} may be given a thunk")
        })
    }

    fn binding(&mut self, var: Var, rhs: &'a Expr, depth: usize) -> Checked {
        require(var.rep == Rep::Lazy || var.rep == Rep::Value && rhs.is_value(), || {
            format!("let cannot bind {} as {:?}", var.name, var.rep)
        })?;
        self.check(rhs, depth + 1)
    }

    fn patterns(&self, scrutinee: &Expr, binder: Var, alts: &[Alt]) -> Checked {
        let name = binder.name;
        require(binder.rep != Rep::Lazy, || format!("the case binder {name} is lazy"))?;
        let result = match scrutinee {
            Expr::Atom(atom) => Some(atom.rep().evaluated()),
            Expr::Prim(prim, _) if !prim.returns_tuple() => prim.results().first().copied(),
            _ => None,
        };
        require(alts.is_empty() || result.is_none_or(|rep| rep == binder.rep), || {
            format!("the case binder {name} is {:?} but its scrutinee is not", binder.rep)
        })?;
        let mut seen = FxHashSet::default();
        for (position, alt) in alts.iter().enumerate() {
            let reps = alt.pattern.vars().iter().map(|var| var.rep);
            let fits = match &alt.pattern {
                Pattern::Con(con, _) => {
                    binder.rep == Rep::Value
                        && reps.eq(con.fields().iter().map(|field| field.rep))
                        && matches!(alts[0].pattern, Pattern::Con(c, _) if c.data == con.data)
                        && seen.insert(con.index as i64)
                }
                Pattern::Word(word) => binder.rep == Rep::Word && seen.insert(*word),
                Pattern::Tuple(_) => binder.rep == Rep::Void && alts.len() == 1,
                Pattern::Default => position + 1 == alts.len(),
            };
            require(fits, || {
                format!("alternative {} of the case on {name} is wrong", position + 1)
            })?;
        }
        Ok(())
    }
}

/// Whether `args` suit parameters with these representations. Any pointer suits any other.
fn passes(callee: &str, args: &[Atom], params: impl ExactSizeIterator<Item = Rep>) -> Checked {
    require(args.len() == params.len(), || {
        format!("{callee} takes {} arguments, not {}", params.len(), args.len())
    })?;
    args.iter().zip(params).enumerate().try_for_each(|(position, (arg, rep))| {
        require(arg.rep().evaluated() == rep.evaluated(), || {
            format!("argument {} of {callee} is {:?}, not {rep:?}", position + 1, arg.rep())
        })
    })
}
