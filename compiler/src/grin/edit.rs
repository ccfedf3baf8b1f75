//! Ways of changing a program that several passes share.

use rustc_hash::FxHashSet;

use super::*;
use crate::core::{Origin, Rep, Var};
use crate::graph::components;
use crate::symbol::Symbol;

impl Program {
    /// Lets `edit` change the body of a function that passes may change, while it sees the rest.
    pub fn edit(&mut self, name: Symbol, edit: impl FnOnce(&Program, &mut Block, Origin)) {
        let function = &mut self.functions[&name];
        if function.role == Role::Plain {
            let (mut body, origin) = (std::mem::take(&mut function.body), function.origin);
            edit(self, &mut body, origin);
            self.functions[&name].body = body;
        }
    }

    pub fn edit_all(&mut self, mut edit: impl FnMut(&Program, &mut Block, Origin)) {
        self.names().into_iter().for_each(|name| self.edit(name, &mut edit));
    }

    pub fn names(&self) -> Vec<Symbol> {
        self.functions.keys().copied().collect()
    }

    pub fn indices(&self, names: &[Symbol]) -> Vec<usize> {
        names.iter().filter_map(|name| self.functions.get_index_of(name)).collect()
    }

    /// Each function after those that it calls, as far as recursion allows.
    pub fn callees_first(&self) -> Vec<Symbol> {
        let callees = |function: &Function| {
            let mut names = Vec::new();
            function.body.for_each_callee(|name| names.push(name));
            self.indices(&names)
        };
        let (edges, names): (Vec<_>, _) =
            (self.functions.values().map(callees).collect(), self.names());
        components(&edges).into_iter().flat_map(|group| group.members).map(|at| names[at]).collect()
    }

    /// Whether a thunk could do without its update if it were unshared. The collector does the
    /// work of a selector, and so must find it as it was.
    pub fn may_drop_update(&self, thunk: Thunk) -> bool {
        thunk.update == Update::Indirect
            && !matches!(self.functions[&thunk.function].role, Role::Select(..))
    }

    /// Code that applies `pointer`, which has this tag, to at least as many arguments as it takes.
    pub fn enter_closure(&self, closure: Closure, pointer: Var, args: &[Atom]) -> Block {
        let ((now, later), mut stmts) = (args.split_at(closure.arity), Vec::new());
        let params = &self.functions[&closure.function].params;
        let now = self.coerce_all(&[&[pointer.into()], now].concat(), params, &mut stmts);
        let call = Call::Direct(closure.function, now);
        if later.is_empty() {
            return Block::new(stmts, Exit::Tail(call));
        }
        let result = Var::fresh("function", Rep::Value);
        stmts.push(Stmt::new(vec![result], Op::Call(call)));
        Block::new(stmts, Exit::Tail(Call::Apply(result.into(), later.to_vec())))
    }

    /// The names `stem`, `stem2`, `stem3` and so on that no function has.
    pub fn unused_names(&self, stem: String) -> impl Iterator<Item = Symbol> {
        let numbered = move |n: usize| if n == 1 { stem.clone() } else { format!("{stem}{n}") };
        (1..).map(numbered).map(Symbol::from).filter(|name| !self.functions.contains_key(name))
    }

    /// The thunks that inlined evals look for. An eval may rely on finding nothing else, so a
    /// node with such a tag must keep it.
    pub fn opened_thunks(&self) -> FxHashSet<Thunk> {
        let mut opened = FxHashSet::default();
        for function in self.functions.values() {
            function.body.for_each_opened_tag(|tag| opened.extend(tag.as_thunk()));
        }
        opened
    }

    /// Offers each stored thunk, with its variable and its function's origin, for a new tag.
    pub fn retag_thunks(&mut self, mut retag: impl FnMut(Var, Thunk, Origin) -> Option<Thunk>) {
        for Function { body, origin, .. } in self.functions.values_mut() {
            body.walk_mut(&mut |block| {
                for Stmt { vars, op } in &mut block.stmts {
                    let Op::Store(nodes) = op else { continue };
                    for (var, node) in vars.iter().zip(nodes) {
                        let new = node.tag.as_thunk().and_then(|thunk| retag(*var, thunk, *origin));
                        node.tag = new.map_or(node.tag, Tag::Thunk);
                    }
                }
            });
        }
    }

    /// Replaces each operation or tail call for which `expansion` gives code that returns the same.
    /// That code is not expanded again. Says whether anything changed.
    pub fn expand(
        &self,
        body: &mut Block,
        mut expansion: impl FnMut(&Op) -> Option<Block>,
    ) -> bool {
        let mut changed = false;
        body.rewrite(&mut |block| {
            if let Exit::Tail(call) = &block.exit
                && let Some(code) = expansion(&Op::Call(call.clone()))
            {
                block.stmts.extend(code.stmts);
                (block.exit, changed) = (code.exit, true);
            }
            for index in (0..block.stmts.len()).rev() {
                let Some(mut code) = expansion(&block.stmts[index].op) else { continue };
                let rest =
                    Block::new(block.stmts.split_off(index + 1), std::mem::take(&mut block.exit));
                let params = block.stmts.remove(index).vars;
                let point = JoinPoint { label: Var::fresh("then", Rep::Lazy), params, body: rest };
                self.return_to(&mut code, &point);
                (block.exit, changed) = (Exit::Join(vec![point], Box::new(code)), true);
            }
        });
        changed
    }

    fn return_to(&self, code: &mut Block, point: &JoinPoint) {
        code.walk_mut(&mut |Block { stmts, exit }| {
            let results: Vec<Atom> = match exit {
                Exit::Return(results) => self.coerce_all(results, &point.params, stmts),
                Exit::Tail(call) => {
                    let vars: Vec<Var> = point.params.iter().map(|param| param.refresh()).collect();
                    stmts.push(Stmt::new(vars.clone(), Op::Call(call.clone())));
                    atoms(&vars)
                }
                _ => return,
            };
            *exit = Exit::Jump(point.label, results);
        });
    }
}
