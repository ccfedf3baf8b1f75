//! Generic traversals of GRIN, and what is built on them: free variables, renaming and size.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Block, Call, Exit, Function, Node, Op, Pattern, Stmt, Tag};
use crate::core::Var;
use crate::symbol::Symbol;

/// Defines each traversal once for shared and for mutable references.
macro_rules! traversals {
    ($atoms:ident, $children:ident, $binders:ident $(, $mut:tt)?) => {
        impl Call {
            pub fn $atoms(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Atom)) {
                match self {
                    Call::Direct(_, args) => args.into_iter().for_each(visit),
                    Call::Eval(pointer) => visit(pointer),
                    Call::Apply(function, args) => {
                        visit(function);
                        args.into_iter().for_each(visit);
                    }
                }
            }
        }

        impl Op {
            pub fn $atoms(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Atom)) {
                match self {
                    Op::Unit(atom) | Op::Fetch(atom, _) | Op::Spend(atom) => visit(atom),
                    Op::Store(nodes) => {
                        nodes.into_iter().flat_map(|node| &$($mut)? node.fields).for_each(visit);
                    }
                    Op::Call(call) => call.$atoms(visit),
                    Op::Enter(thunk, _, atoms) | Op::Overwrite(thunk, _, atoms) => {
                        visit(thunk);
                        atoms.into_iter().for_each(visit);
                    }
                    Op::Update(thunk, value) => {
                        visit(thunk);
                        visit(value);
                    }
                    Op::Prim(_, operands) => operands.into_iter().for_each(visit),
                }
            }
        }

        impl Exit {
            /// Visits the atoms of the exit itself. A jump's label is not one.
            pub fn $atoms(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Atom)) {
                match self {
                    Exit::Return(atoms) | Exit::Jump(_, atoms) => atoms.into_iter().for_each(visit),
                    Exit::Tail(call) => call.$atoms(visit),
                    Exit::Case(scrutinee, _) => visit(scrutinee),
                    Exit::Join(..) | Exit::Trap(_) | Exit::Unreachable => {}
                }
            }
        }

        impl Block {
            /// Visits the atoms of this block, but not of those inside it.
            pub fn $atoms(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Atom)) {
                (&$($mut)? self.stmts).into_iter().for_each(|stmt| stmt.op.$atoms(&mut visit));
                self.exit.$atoms(visit);
            }

            pub fn $children<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Block)) {
                match &$($mut)? self.exit {
                    Exit::Case(_, arms) => arms.into_iter().for_each(|arm| visit(&$($mut)? arm.body)),
                    Exit::Join(points, body) => {
                        visit(body);
                        points.into_iter().for_each(|point| visit(&$($mut)? point.body));
                    }
                    _ => {}
                }
            }

            /// Visits the variables and labels that this block binds, but not those inside it.
            pub fn $binders(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Var)) {
                let stmts = (&$($mut)? self.stmts).into_iter();
                stmts.flat_map(|stmt| &$($mut)? stmt.vars).for_each(&mut visit);
                if let Exit::Join(points, _) = &$($mut)? self.exit {
                    for point in points {
                        visit(&$($mut)? point.label);
                        (&$($mut)? point.params).into_iter().for_each(&mut visit);
                    }
                }
            }
        }
    };
}

traversals!(for_each_atom, for_each_child, for_each_binder);
traversals!(for_each_atom_mut, for_each_child_mut, for_each_binder_mut, mut);

impl Block {
    /// Visits every block, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits every block, parents first, and goes on into whatever `visit` leaves there.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        visit(self);
        self.for_each_child_mut(|child| child.walk_mut(visit));
    }

    /// Visits every block, children first, so what `visit` leaves there is not visited again.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Block)) {
        self.for_each_child_mut(|child| child.rewrite(visit));
        visit(self);
    }

    /// Visits every operation, here and inside.
    pub fn for_each_op<'a>(&'a self, mut visit: impl FnMut(&'a Op)) {
        self.walk(&mut |block| block.stmts.iter().for_each(|stmt| visit(&stmt.op)));
    }

    /// Visits every call, here and inside, tail calls included.
    pub fn for_each_call<'a>(&'a self, mut visit: impl FnMut(&'a Call)) {
        self.walk(&mut |block| {
            for stmt in &block.stmts {
                if let Op::Call(call) = &stmt.op {
                    visit(call);
                }
            }
            if let Exit::Tail(call) = &block.exit {
                visit(call);
            }
        });
    }

    /// Visits every tag that code here and inside tests for or takes apart.
    pub fn for_each_opened_tag(&self, mut visit: impl FnMut(Tag)) {
        self.for_each_op(|op| match op {
            Op::Fetch(_, tag) => visit(*tag),
            Op::Enter(_, thunk, _) => visit(Tag::Thunk(*thunk)),
            _ => {}
        });
        self.walk(&mut |block| {
            let Exit::Case(_, arms) = &block.exit else { return };
            for arm in arms {
                if let Pattern::Node(tag) = arm.pattern {
                    visit(tag);
                }
            }
        });
    }

    /// Visits every mention of a tag, here and inside.
    pub fn for_each_tag(&self, mut visit: impl FnMut(Tag)) {
        self.for_each_op(|op| {
            if let Op::Store(nodes) = op {
                nodes.iter().for_each(|node| visit(node.tag));
            }
        });
        self.for_each_opened_tag(visit);
    }

    /// Visits the function of every direct call, here and inside.
    pub fn for_each_callee(&self, mut visit: impl FnMut(Symbol)) {
        self.for_each_call(|call| {
            if let Call::Direct(name, _) = call {
                visit(*name);
            }
        });
    }

    /// Visits every occurrence of a variable, here and inside.
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        self.walk(&mut |block| {
            block.for_each_atom(|atom| atom.as_var().into_iter().for_each(&mut visit));
        });
    }

    /// In order of first use, and without `bound`. Labels are not included.
    pub fn free_vars(&self, bound: &[Var]) -> Vec<Var> {
        let mut seen: FxHashSet<Var> = bound.iter().copied().collect();
        let mut free = Vec::new();
        self.walk(&mut |block| {
            block.for_each_binder(|binder| {
                seen.insert(*binder);
            });
            block.for_each_atom(|atom| free.extend(atom.as_var().filter(|var| seen.insert(*var))));
        });
        free
    }

    /// Makes every binder new, and replaces the free variables that `renamed` holds.
    pub fn rename(&mut self, mut renamed: FxHashMap<Var, Atom>) {
        self.walk_mut(&mut |block| {
            block.for_each_binder_mut(|binder| {
                let fresh = binder.refresh();
                renamed.insert(std::mem::replace(binder, fresh), fresh.into());
            });
            let new = |atom: Atom| atom.as_var().and_then(|var| renamed.get(&var).copied());
            block.for_each_atom_mut(|atom| *atom = new(*atom).unwrap_or(*atom));
            if let Exit::Jump(label, _) = &mut block.exit {
                *label = new((*label).into()).and_then(Atom::as_var).unwrap_or(*label);
            }
        });
    }

    /// Makes every binder new, and `params` too.
    pub fn rename_with(&mut self, params: &mut [Var]) {
        let refresh =
            |param: &mut Var| (std::mem::replace(param, param.refresh()), (*param).into());
        self.rename(params.iter_mut().map(refresh).collect());
    }

    /// A rough measure of the machine code that this becomes; a call with one argument is 3.
    pub fn size(&self) -> usize {
        let mut total = 0;
        self.walk(&mut |block| {
            total += block.stmts.iter().map(|stmt| stmt.op.size()).sum::<usize>();
            total += match &block.exit {
                Exit::Tail(call) => call.size(),
                Exit::Case(_, arms) => arms.len() - 1,
                _ => 0,
            };
        });
        total
    }
}

impl Call {
    pub fn size(&self) -> usize {
        let mut total = 2;
        self.for_each_atom(|_| total += 1);
        total
    }
}

impl Op {
    pub fn size(&self) -> usize {
        match self {
            Op::Unit(_) => 0,
            Op::Store(nodes) => nodes.iter().map(|node| 2 + node.fields.len()).sum(),
            Op::Call(call) => call.size(),
            Op::Enter(_, _, atoms) | Op::Overwrite(_, _, atoms) => 3 + atoms.len(),
            Op::Update(..) => 2,
            Op::Fetch(..) | Op::Spend(_) | Op::Prim(..) => 1,
        }
    }
}

impl Stmt {
    /// The constructor nodes that this stores, each with its variable.
    pub fn constructors(&self) -> impl Iterator<Item = (Var, &Node)> {
        let nodes = if let Op::Store(nodes) = &self.op { &nodes[..] } else { &[] };
        self.vars.iter().copied().zip(nodes).filter(|(_, node)| matches!(node.tag, Tag::Con(_)))
    }
}

impl Function {
    /// A copy of the body, with arguments for the parameters.
    pub fn instantiate(&self, args: &[Atom]) -> Block {
        let mut body = self.body.clone();
        body.rename(self.params.iter().copied().zip(args.iter().copied()).collect());
        body
    }

    /// The same function with new variables.
    pub fn refreshed(mut self) -> Function {
        self.body.rename_with(&mut self.params);
        self
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::Var).collect()
}
