//! How each let-bound function is used, which decides whether it needs a closure.

use rustc_hash::FxHashMap;

use crate::core::{Atom, Expr, Var};

#[derive(Clone, Copy, Default)]
pub struct Usage {
    arity: usize,
    /// How many lambdas and thunks enclose the binding.
    depth: usize,
    /// It is given arguments somewhere.
    pub called: bool,
    /// It is used somewhere without all its arguments.
    pub escapes: bool,
    /// It is free in a thunk, or in a lambda that is not of its own group.
    pub captured: bool,
}

pub fn analyse(body: &Expr) -> FxHashMap<Var, Usage> {
    let mut usage = FxHashMap::default();
    visit(body, 0, &[], &mut usage);
    usage
}

/// `group` is the recursive group of which `expr` is directly inside a member function.
fn visit(expr: &Expr, depth: usize, group: &[Var], all: &mut FxHashMap<Var, Usage>) {
    let mut args = if let Expr::App(_, args) = expr { args.len() } else { 0 };
    expr.for_each_atom(|atom| {
        // The function of an application is its first atom.
        let args = std::mem::take(&mut args);
        if let Atom::Var(var) = atom
            && let Some(usage) = all.get_mut(var)
        {
            usage.called |= args > 0;
            usage.escapes |= args < usage.arity;
            usage.captured |= depth != usage.depth && !group.contains(var);
        }
    });
    let (bindings, body): (Vec<(Var, &Expr)>, _) = match expr {
        Expr::Let(var, rhs, body) => (vec![(*var, rhs)], body),
        Expr::LetRec(bindings, body) => (bindings.iter().map(|(v, rhs)| (*v, rhs)).collect(), body),
        Expr::Lam(lambda) => return visit(&lambda.body, depth + 1, &[], all),
        _ => return expr.for_each_child(|child| visit(child, depth, group, all)),
    };
    for (var, rhs) in &bindings {
        if let Expr::Lam(lambda) = rhs {
            all.insert(*var, Usage { arity: lambda.params.len(), depth, ..Usage::default() });
        }
    }
    let members: Vec<Var> = bindings.iter().map(|(var, _)| *var).collect();
    for (_, rhs) in bindings {
        match rhs {
            Expr::Lam(lambda) => visit(&lambda.body, depth + 1, &members, all),
            _ => visit(rhs, depth + 1, &[], all),
        }
    }
    visit(body, depth, group, all);
}
