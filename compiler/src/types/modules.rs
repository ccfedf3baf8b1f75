//! Checking whole modules, and top-level items on demand.

use rustc_hash::FxHashMap;

use super::bindings::Annotations;
use super::env::{Env, Global, GlobalKind, Item, global};
use super::scope::Scope;
use super::solve::Cause;
use super::store::{Node, Store, Type, Variable};
use super::typed::{Binding, Evidence, Function, Solution, Term};
use super::wired::WIRED;
use super::{Checked, Checker, errors, mentions};
use crate::core::Inline;
use crate::source::{Diagnostic, Sources, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, Ident, Module, Name};

impl<'a> Checker<'a> {
    /// Checks `modules`, of which the first is `Base`, up to the first that has errors.
    pub fn check_program(
        modules: &'a [Module],
        main: Ident,
        sources: &'a Sources,
    ) -> Result<Checker<'a>, Vec<Diagnostic>> {
        let mut checker = Checker::new(&modules[0], sources);
        checker.declare_builtins();
        for (index, module) in modules.iter().enumerate() {
            checker.module = module;
            let main = (index + 1 == modules.len()).then_some(main);
            if let Err(error) = checker.check_module(main) {
                checker.errors.push(error);
            }
            if !checker.errors.is_empty() {
                checker.errors.sort_by_key(|error| error.span().start);
                return Err(checker.errors);
            }
        }
        Ok(checker)
    }

    fn new(base: &'a Module, sources: &'a Sources) -> Checker<'a> {
        Checker {
            store: Store::new(),
            env: Env::default(),
            sources,
            items: Vec::new(),
            evidence: Vec::new(),
            group_dictionaries: Vec::new(),
            checked: FxHashMap::default(),
            instance_names: FxHashMap::default(),
            errors: Vec::new(),
            next_local: u32::MAX,
            module: base,
            scope: Scope::default(),
            type_variables: Vec::new(),
            inferring: FxHashMap::default(),
            wanted: Vec::new(),
            undecided: Vec::new(),
        }
    }

    /// Hands over an item's code, first checking it if it belongs to the library.
    pub fn take(&mut self, item: Item) -> Checked<Binding> {
        if let Some(binding) = self.checked.remove(&item) {
            return Ok(binding);
        }
        let function = self.at_top_level(|checker| checker.check_item(item))?;
        self.apply_defaults()?;
        Ok(Binding::Function(function))
    }

    pub fn solution(&self, evidence: Evidence) -> Solution {
        self.evidence[evidence.0].1.clone().expect("checked code has all its dictionaries")
    }

    pub fn group_dictionaries(&self, group: usize) -> &[Name] {
        &self.group_dictionaries[group]
    }

    fn declare_builtins(&mut self) {
        let w = &*WIRED;
        let nullary = [w.raw_int, w.raw_word, w.raw_char, w.addr, w.raw_double, w.raw_float];
        let others = [
            (w.world, 0),
            (w.bytes, 0),
            (w.state, 1),
            (w.array, 1),
            (w.reference, 2),
            (w.arrow, 2),
        ];
        for (name, arity) in nullary.map(|name| (name, 0)).into_iter().chain(others) {
            let kind = self.store.functions(&vec![Store::STAR; arity], Store::STAR);
            self.env.kinds.insert(name, kind);
        }
        self.env.add_list(&mut self.store);

        let [a, b] = ["a", "b"].map(|name| self.store.variable(name.into(), Store::STAR, 0));
        let body = self.store.functions(&[a, b], b);
        let seq = self.store.forall(vec![a, b], Vec::new(), body);
        self.open_result(seq);
        self.env.variables.insert(Name::Global(w.seq), seq);
        self.add_global(w.seq, GlobalKind::Seq);

        let world = self.store.con(w.world);
        let token = self.store.apply(w.state, &[world]);
        self.env.variables.insert(Name::Global(w.real_world), token);
        self.add_global(w.real_world, GlobalKind::RealWorld);
    }

    /// Lets the variable that is the result of this type stand for unboxed types too.
    fn open_result(&mut self, ty: Type) {
        let (_, result) = self.store.signature_parts(ty);
        if let Node::Variable(variable) = self.store.node(result) {
            self.store.set(result, Node::Variable(Variable { open: true, ..variable }));
        }
    }

    pub(super) fn add_global(&mut self, name: Symbol, kind: GlobalKind<'a>) {
        self.env.globals.insert(name, Global { kind, module: self.module });
        self.items.push(Item::Value(name));
    }

    fn check_module(&mut self, main: Option<Ident>) -> Checked<()> {
        let module = self.module;
        let first_item = self.items.len();
        self.declare_types()?;
        self.declare_instances()?;
        for decl in &module.decls {
            if let Decl::Foreign(foreign) = decl {
                self.add_global(global(foreign.name.name), GlobalKind::Foreign(foreign));
            }
        }
        self.check_top_level_values()?;
        if !module.is_library {
            for index in first_item..self.items.len() {
                let item = self.items[index];
                if !matches!(item, Item::Value(_)) {
                    self.keep(item, |checker| checker.check_item(item));
                }
            }
        }
        if let Some(main) = main {
            self.keep(Item::Entry, |checker| checker.check_entry(main));
        }
        if self.errors.is_empty() { self.apply_defaults() } else { Ok(()) }
    }

    fn check_top_level_values(&mut self) -> Checked<()> {
        let bindings = &self.module.bindings;
        let annotations = Annotations::new(bindings);
        let mut values = Vec::new();
        for value in &bindings.values {
            let binders = mentions::binders(value);
            let kind = match value {
                ast::Binding::Function(name, clauses) => match annotations.signature(name.name) {
                    Some(signature) if self.module.is_library => {
                        GlobalKind::Deferred(annotations.equations(*name, clauses), signature)
                    }
                    _ => GlobalKind::Function,
                },
                ast::Binding::Pattern(..) if binders.is_empty() => GlobalKind::Function,
                ast::Binding::Pattern(..) => GlobalKind::Pattern(global(binders[0].name)),
            };
            binders.iter().for_each(|binder| self.add_global(global(binder.name), kind));
            if !matches!(kind, GlobalKind::Deferred(..)) {
                values.push(value);
            }
        }
        self.declare_signatures(&values, &annotations)?;
        for group in mentions::groups(&values, |name| annotations.signature(name).is_none()) {
            let outcome = self.at_top_level(|checker| {
                let bindings = checker.check_group(&group, &annotations)?;
                checker.require_lifted(&bindings, "at the top level")?;
                Ok(bindings)
            });
            match outcome {
                Ok(bindings) => bindings.into_iter().for_each(|binding| self.keep_value(binding)),
                Err(error) => {
                    self.errors.push(error);
                    self.give_any_type(&group.members, &annotations);
                }
            }
        }
        Ok(())
    }

    fn keep_value(&mut self, binding: Binding) {
        let first = match &binding {
            Binding::Function(function) => Some(function.name),
            Binding::Pattern(pattern, _) => pattern.variables().first().map(|first| first.0),
        };
        self.checked.extend(first.map(|name| (Item::Value(global(name)), binding)));
    }

    /// Keeps the uses of bindings that have an error from causing more errors.
    fn give_any_type(&mut self, values: &[&ast::Binding], annotations: &Annotations<'a>) {
        for binder in values.iter().flat_map(|value| mentions::binders(value)) {
            if annotations.signature(binder.name).is_none() {
                let any = self.store.variable("a".into(), Store::STAR, 0);
                let ty = self.store.forall(vec![any], Vec::new(), any);
                self.env.variables.insert(binder.name, ty);
            }
        }
    }

    fn keep(&mut self, item: Item, check: impl FnOnce(&mut Self) -> Checked<Function>) {
        match self.at_top_level(check) {
            Ok(function) => drop(self.checked.insert(item, Binding::Function(function))),
            Err(error) => self.errors.push(error),
        }
    }

    /// Runs `check`, solves its constraints, and leaves no trace of it in the scope if it fails.
    fn at_top_level<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outcome = check(self).and_then(|checked| self.settle().map(|()| checked));
        self.restore(Scope::default());
        self.wanted.clear();
        self.inferring.clear();
        outcome
    }

    fn check_item(&mut self, item: Item) -> Checked<Function> {
        match item {
            Item::Value(name) => {
                let Global { kind, module } = self.env.globals[&name];
                let GlobalKind::Deferred(equations, _) = kind else {
                    unreachable!("`{name}` was taken twice")
                };
                self.module = module;
                let ty = self.type_of(equations.name.name, equations.name.span)?;
                self.check_function(equations, ty)
            }
            Item::Default(class, position) => self.check_default(class, position),
            Item::InstanceField(instance, position) => self.check_field(instance, position),
            Item::Entry => unreachable!("the entry was taken twice"),
        }
    }

    /// `\s -> runMain main s`
    fn check_entry(&mut self, main: Ident) -> Checked<Function> {
        let span = main.span;
        let run_main = self.variable(Name::Global(WIRED.run_main), span)?;
        let run_main = self.instantiate(run_main, Cause::Use(main.name));
        let (action, ty) = self.split_function(run_main.ty).expect("`runMain` is a function");
        let main_term = self.variable(main.name, span)?;
        let main_term = self.instantiate(main_term, Cause::Use(main.name));
        self.expect(action, main_term.ty, span)
            .map_err(|error| error.note("`main` must be an `IO` action"))?;
        let token = self.env.variables[&Name::Global(WIRED.real_world)];
        let (pattern, state) = self.temporary("s", token, span);
        let result = self.store.apply(WIRED.unboxed_tuple, &[]);
        let term =
            Term::lambda(ty, vec![pattern], run_main.applied(vec![main_term, state], result));
        Ok(Function { name: main.name, ty, inline: Inline::Auto, term })
    }

    /// The type of a variable. A library signature is read when it is first needed.
    pub fn type_of(&mut self, name: Name, span: Span) -> Checked<Type> {
        if let Some(&ty) = self.env.variables.get(&name) {
            return Ok(ty);
        }
        let symbol = global(name);
        let (signature, module) = match self.env.globals.get(&symbol) {
            Some(&Global { kind: GlobalKind::Deferred(_, ty), module }) => (ty, module),
            Some(&Global { kind: GlobalKind::Foreign(foreign), module }) => (&foreign.ty, module),
            Some(Global { kind: GlobalKind::Field(_), .. }) => {
                return Err(errors::existential_field(symbol, span));
            }
            _ => return Err(errors::not_in_library(symbol, span)),
        };
        let user = std::mem::replace(&mut self.module, module);
        let in_scope = std::mem::take(&mut self.type_variables);
        let scope = std::mem::take(&mut self.scope);
        let ty = self.signature(signature);
        (self.module, self.type_variables, self.scope) = (user, in_scope, scope);
        let ty = ty?;
        if WIRED.diverges(symbol) {
            self.open_result(ty);
        }
        self.env.variables.insert(name, ty);
        Ok(ty)
    }
}
