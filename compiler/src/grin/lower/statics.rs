//! Top-level definitions, and everything else that needs no allocation.

use super::closure::partial_tag;
use super::expr::Next;
use super::{Known, Lowering, Scope, held, usage};
use crate::core::{self, Expr, Inline, Var};
use crate::grin::*;
use crate::symbol::Symbol;

impl Lowering {
    pub(super) fn definitions(&mut self, source: &core::Program) {
        for (name, def) in &source.defs {
            self.declare_static(*name, &def.body);
        }
        for name in source.defs.keys() {
            self.aliases.extend(alias_of(source, *name).map(|same| (*name, same)));
        }
        for (name, def) in &source.defs {
            if !self.aliases.contains_key(name) {
                self.scope =
                    Scope { usage: usage::analyse(&def.body), ..Scope::new(*name, def.origin) };
                self.define_static(*name, &def.body, def.inline);
            }
        }
    }

    /// Makes static nodes of bindings without free variables.
    pub(super) fn bind_static(&mut self, group: &[(Var, &Expr)]) {
        let mut members = Vec::new();
        for &(var, rhs) in group {
            let atom = if let Expr::Atom(con @ Atom::Con(_)) = rhs {
                *con
            } else {
                let name = self.name_after(var);
                self.declare_static(name, rhs);
                members.push((name, rhs, var.inline));
                Atom::Global(name)
            };
            self.scope.atoms.insert(var, atom);
        }
        members.into_iter().for_each(|(name, rhs, inline)| self.define_static(name, rhs, inline));
    }

    fn declare_static(&mut self, name: Symbol, rhs: &Expr) {
        match after_lets(rhs) {
            Expr::Lam(lambda) => {
                self.known.insert(Atom::Global(name), Known::new(name, Vec::new(), lambda));
            }
            Expr::Con(..) => {}
            _ => return,
        }
        self.static_values.insert(name);
    }

    /// A value is built at compile time. The lets before it would run once, so they are static too.
    fn define_static(&mut self, name: Symbol, mut rhs: &Expr, inline: Inline) {
        let node = loop {
            rhs = match rhs {
                _ if !self.static_values.contains(&name) => break self.caf(name, rhs, inline),
                Expr::Let(var, rhs, body) => {
                    self.bind_static(&[(*var, rhs)]);
                    body
                }
                Expr::LetRec(bindings, body) => {
                    self.bind_static(
                        &bindings.iter().map(|(v, rhs)| (*v, rhs)).collect::<Vec<_>>(),
                    );
                    body
                }
                Expr::Lam(lambda) => {
                    let body = self.block(&lambda.body, Next::Return);
                    self.add_function(name, held(&lambda.params), body, inline);
                    let known = Known::new(name, Vec::new(), lambda);
                    break Node::new(partial_tag(&known, self.adapter(&known, 0), 0), Vec::new());
                }
                Expr::Con(con, fields) => break self.constructor(*con, fields, &mut Vec::new()),
                _ => unreachable!("`declare_static` found a value after the lets"),
            };
        };
        if inline == Inline::Never {
            self.program.opaque.insert(name);
        }
        self.program.statics.insert(name, node);
    }

    fn caf(&mut self, name: Symbol, rhs: &Expr, inline: Inline) -> Node {
        let body = self.block(rhs, Next::Return);
        // Such as a string, which then needs no code of its own.
        if let ([], Exit::Tail(Call::Direct(_, args))) = (&body.stmts[..], &body.exit)
            && args.iter().all(|arg| !arg.rep().is_pointer())
        {
            return self.thunk(body, inline);
        }
        self.add_function(name, Vec::new(), body, inline);
        Node::new(Tag::Thunk(Thunk { function: name, update: Update::Indirect }), Vec::new())
    }

    /// Stores a node, unless it is a value without variables, which is static.
    pub(super) fn allocate(&mut self, name: Symbol, node: Node, stmts: &mut Vec<Stmt>) -> Atom {
        if matches!(node.tag, Tag::Thunk(_)) || node.fields.iter().any(|f| f.as_var().is_some()) {
            let pointer = Var::fresh(name, node.tag.rep());
            stmts.push(Stmt::new(vec![pointer], Op::Store(vec![node])));
            return pointer.into();
        }
        let contents = (node.tag, node.fields.clone());
        if let Some(name) = self.constants.get(&contents) {
            return Atom::Global(*name);
        }
        let name = self.numbered_name('c');
        self.constants.insert(contents, name);
        self.static_values.insert(name);
        self.program.statics.insert(name, node);
        Atom::Global(name)
    }
}

fn after_lets(mut expr: &Expr) -> &Expr {
    while let Expr::Let(_, _, body) | Expr::LetRec(_, body) = expr {
        expr = body;
    }
    expr
}

/// What a definition is only another name for. A cycle of names is left to loop at run time.
fn alias_of(source: &core::Program, name: Symbol) -> Option<Atom> {
    let mut chain = vec![name];
    loop {
        let last = chain[chain.len() - 1];
        let def = &source.defs[&last];
        match def.body {
            Expr::Atom(con @ Atom::Con(_)) => return Some(con),
            Expr::Atom(Atom::Global(next)) if chain.contains(&next) => return None,
            Expr::Atom(Atom::Global(next)) if def.inline != Inline::Never => chain.push(next),
            _ => return (last != name).then_some(Atom::Global(last)),
        }
    }
}
