//! Lets: constructors, thunks, and recursive groups.

use indexmap::IndexSet;

use super::expr::Next;
use super::{Known, Lowering, held};
use crate::core::{Con, Expr, Inline, Origin, Rep, Var};
use crate::grin::*;
use crate::symbol::Symbol;

/// A function with more parameters than this passes some in memory, so it is not worth lifting.
const REGISTER_ARGUMENTS: usize = 6;

impl Lowering {
    pub(super) fn bind(&mut self, var: Var, rhs: &Expr, stmts: &mut Vec<Stmt>) {
        let atom = match rhs {
            Expr::Lam(_) if self.scope.usage.get(&var).is_some_and(|usage| usage.called) => {
                return self.bind_group(&[(var, rhs)], stmts);
            }
            Expr::Lam(lambda) => {
                let name = self.numbered_name('f');
                let node = self.closure(name, var, Var::fresh("self", Rep::Value), lambda);
                self.allocate(var.name, node, stmts)
            }
            Expr::Con(con, fields) => {
                let node = self.constructor(*con, fields, stmts);
                self.allocate(var.name, node, stmts)
            }
            _ => {
                let body = self.block(rhs, Next::Return);
                match (&body.stmts[..], &body.exit) {
                    ([], Exit::Tail(Call::Eval(same))) => *same,
                    // A constant, or a partial application.
                    ([] | [Stmt { op: Op::Store(_), .. }], Exit::Return(value))
                        if value.len() == 1 =>
                    {
                        stmts.extend(body.stmts);
                        value[0]
                    }
                    _ => {
                        let node = self.thunk(body, var.inline);
                        self.allocate(var.name, node, stmts)
                    }
                }
            }
        };
        self.scope.atoms.insert(var, atom);
    }

    /// Bindings that are in scope in one another.
    pub(super) fn bind_group(&mut self, group: &[(Var, &Expr)], stmts: &mut Vec<Stmt>) {
        let free = self.free_in(group);
        if free.is_empty() && group.iter().all(|(_, rhs)| rhs.is_value()) {
            self.bind_static(group);
        } else if group.iter().all(|(var, rhs)| self.is_worth_lifting(*var, rhs, free.len())) {
            self.lift(group, &free);
        } else {
            self.store_group(group, stmts);
        }
    }

    /// The GRIN variables that the code of a group needs from outside.
    fn free_in(&self, group: &[(Var, &Expr)]) -> Vec<Var> {
        let members: IndexSet<Var> = group.iter().map(|(var, _)| *var).collect();
        let mut free = IndexSet::new();
        let outside = group.iter().flat_map(|(_, rhs)| rhs.free_vars());
        for atom in outside.filter(|var| !members.contains(var)).map(|var| self.atom(var.into())) {
            let needed =
                self.known.get(&atom).map_or(vec![atom], |known| atoms(&known.environment));
            free.extend(needed.into_iter().filter_map(|atom| self.latest(atom).as_var()));
        }
        free.into_iter().collect()
    }

    /// Lifting saves the closure, but every thunk that calls the function holds its free variables.
    fn is_worth_lifting(&self, var: Var, rhs: &Expr, free: usize) -> bool {
        let (Expr::Lam(lambda), Some(usage)) = (rhs, self.scope.usage.get(&var)) else {
            return false;
        };
        let fits = free + held(&lambda.params).len() <= REGISTER_ARGUMENTS;
        !usage.escapes && (free == 1 || fits && !usage.captured)
    }

    /// Makes top-level functions that take the free variables first.
    fn lift(&mut self, group: &[(Var, &Expr)], free: &[Var]) {
        let names: Vec<_> =
            group.iter().map(|(var, rhs)| self.declare(*var, rhs, Some(free))).collect();
        for ((var, rhs), (_, name)) in group.iter().zip(names) {
            if let (Expr::Lam(lambda), Some(name)) = (rhs, name) {
                let body = self.block(&lambda.body, Next::Return);
                self.add_function(name, [free, &held(&lambda.params)].concat(), body, var.inline);
            }
        }
    }

    fn store_group(&mut self, group: &[(Var, &Expr)], stmts: &mut Vec<Stmt>) {
        let declared: Vec<_> =
            group.iter().map(|(var, rhs)| self.declare(*var, rhs, None)).collect();
        let (mut pointers, mut nodes) = (Vec::new(), Vec::new());
        for ((var, rhs), (pointer, name)) in group.iter().zip(declared) {
            nodes.push(match (rhs, name) {
                (Expr::Atom(Atom::Con(_)), _) => continue,
                (Expr::Lam(lambda), Some(name)) => self.closure(name, *var, pointer, lambda),
                (Expr::Con(con, fields), _) => self.constructor(*con, fields, stmts),
                _ => {
                    let body = self.block(rhs, Next::Return);
                    self.thunk(body, var.inline)
                }
            });
            pointers.push(pointer);
        }
        stmts.push(Stmt::new(pointers, Op::Store(nodes)));
    }

    /// Brings a member of a group into scope. Gives its pointer, and its name if it is a function.
    /// The pointer of a function that is `lifted` over its free variables only identifies it.
    fn declare(&mut self, var: Var, rhs: &Expr, lifted: Option<&[Var]>) -> (Var, Option<Symbol>) {
        let pointer = Var::fresh(var.name, if rhs.is_value() { Rep::Value } else { Rep::Lazy });
        let atom = if let Expr::Atom(con @ Atom::Con(_)) = rhs { *con } else { pointer.into() };
        self.scope.atoms.insert(var, atom);
        let Expr::Lam(lambda) = rhs else { return (pointer, None) };
        let function = self.name_after(var);
        let environment = lifted.map_or(vec![pointer], <[Var]>::to_vec);
        self.known.insert(atom, Known::new(function, environment, lambda));
        (pointer, Some(function))
    }

    pub(super) fn constructor(&mut self, con: Con, fields: &[Atom], stmts: &mut Vec<Stmt>) -> Node {
        let tag = Tag::Con(con);
        Node::new(tag, self.arguments(fields, &self.program.fields(tag), stmts))
    }

    /// A suspended call that runs `body`. Where it can, it shares its code with other thunks.
    pub(super) fn thunk(&mut self, body: Block, inline: Inline) -> Node {
        let (function, fields) = match (&body.stmts[..], &body.exit, selection(&body)) {
            _ if inline == Inline::Never => self.own_thunk_code(body, inline),
            ([], Exit::Tail(Call::Direct(function, args)), _) => (*function, args.clone()),
            ([], Exit::Tail(Call::Apply(function, args)), _) => {
                (self.apply_code(args.len()), [&[*function], &args[..]].concat())
            }
            (.., Some((product, con, field))) => (self.select_code(con, field), vec![product]),
            _ => self.own_thunk_code(body, inline),
        };
        Node::new(Tag::Thunk(Thunk { function, update: Update::Indirect }), fields)
    }

    fn own_thunk_code(&mut self, body: Block, inline: Inline) -> (Symbol, Vec<Atom>) {
        let (name, free) = (self.numbered_name('t'), body.free_vars(&[]));
        let fields = atoms(&free);
        self.add_function(name, free, body, inline);
        (name, fields)
    }

    fn apply_code(&mut self, args: usize) -> Symbol {
        self.shared_code(format!("$apply{args}"), Role::Apply, || {
            let params: Vec<Var> = (0..=args).map(|_| Var::fresh("x", Rep::Lazy)).collect();
            let call = Call::Apply(params[0].into(), atoms(&params[1..]));
            (params, Exit::Tail(call).into())
        })
    }

    fn select_code(&mut self, con: Con, field: usize) -> Symbol {
        self.shared_code(format!("$select{field}${}", con.name()), Role::Select(con, field), || {
            let (lazy, value) = (Var::fresh("x", Rep::Lazy), Var::fresh("value", Rep::Value));
            let fields: Vec<Var> =
                con.fields().iter().map(|f| Var::fresh("field", f.rep)).collect();
            let exit = Exit::Tail(Call::Eval(fields[field].into()));
            let stmts = vec![
                Stmt::new(vec![value], Op::Call(Call::Eval(lazy.into()))),
                Stmt::new(fields, Op::Fetch(value.into(), Tag::Con(con))),
            ];
            (vec![lazy], Block::new(stmts, exit))
        })
    }

    fn shared_code(
        &mut self,
        name: String,
        role: Role,
        build: impl FnOnce() -> (Vec<Var>, Block),
    ) -> Symbol {
        let name = Symbol::from(name);
        self.program.functions.entry(name).or_insert_with(|| {
            let (params, body) = build();
            Function { role, ..Function::new(params, body, Origin::Library) }
        });
        name
    }
}

/// The product, its constructor and the field, if all that `body` does is to select that field.
fn selection(body: &Block) -> Option<(Atom, Con, usize)> {
    let (Stmt { vars, op: Op::Fetch(value, Tag::Con(con)) }, before) = body.stmts.split_last()?
    else {
        return None;
    };
    let product = match before {
        [] => value,
        [Stmt { vars, op: Op::Call(Call::Eval(lazy)) }] if atoms(vars) == [*value] => lazy,
        _ => return None,
    };
    let result = match &body.exit {
        Exit::Tail(Call::Eval(result)) => result,
        Exit::Return(results) => results.first()?,
        _ => return None,
    };
    let field = vars.iter().position(|var| result.as_var() == Some(*var))?;
    (con.family_size() == 1 && vars[field].rep.is_pointer()).then_some((*product, *con, field))
}
