//! Top-level definitions: those that were written, and the selectors, dictionaries and wrappers.

use super::bindings::{Unpacked, field_alternative, selection};
use super::{Desugarer, Unit};
use crate::core::{self, Alt, Atom, Def, Expr, Head, Origin, Rep, Ty, Var};
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::Name;
use crate::types::env::{Global, GlobalKind, Item, global};
use crate::types::store::Type;
use crate::types::typed::{Binding, Term, TermKind};
use crate::types::wired::{WIRED, unqualified};
use crate::types::{Checked, not_in_library};

fn origin(is_library: bool) -> Origin {
    if is_library { Origin::Library } else { Origin::Program }
}

fn typed(body: Expr, ty: Ty, is_library: bool) -> Def {
    Def { ty, ..Def::new(body, origin(is_library)) }
}

impl Desugarer<'_> {
    pub(super) fn define(&mut self, unit: Unit) -> Checked<Def> {
        self.operands.clear();
        let env = &self.checker.env;
        match unit {
            Unit::Item(Item::Value(name)) => self.value(name),
            Unit::Item(item @ Item::Entry) => self.function(item, true),
            Unit::Item(item @ Item::Default(class, _)) => {
                self.function(item, env.classes[&class].module.is_library)
            }
            Unit::Item(item @ Item::InstanceField(id, _)) => {
                self.function(item, env.instances[id.0].module.is_library)
            }
            Unit::Dictionary(id) => {
                let instance = env.instances[id.0].clone();
                let field = |position| self.demand(Unit::Item(Item::InstanceField(id, position)));
                let fields: Vec<Symbol> = (0..instance.class.size()).map(field).collect();
                let con = self.dictionary_con(instance.class.name);
                let origin = origin(instance.module.is_library);
                Ok(Def::instance(con, instance.context.len(), &fields, origin))
            }
            Unit::Superclass(class, position) => Ok(self.class_selector(class, position)),
            Unit::Constructor(name) => {
                let constructor = env.constructors[&name].clone();
                let is_library = env.data_types[&constructor.data].is_library;
                let parameters: Vec<Type> = constructor.contents().collect();
                let result = constructor.result;
                self.wrapper(TermKind::Con(constructor), &parameters, result, is_library)
            }
        }
    }

    fn value(&mut self, name: Symbol) -> Checked<Def> {
        let Some(&Global { kind, module }) = self.checker.env.globals.get(&name) else {
            return Err(not_in_library(name, Span::NOWHERE));
        };
        let arity = match kind {
            GlobalKind::Function | GlobalKind::Deferred(..) => {
                return self.function(Item::Value(name), module.is_library);
            }
            GlobalKind::Pattern(first) => {
                if !self.selectors.contains_key(&name) {
                    self.top_level_pattern(first, module.is_library)?;
                }
                return Ok(self.selectors.remove(&name).expect("its pattern binds it"));
            }
            GlobalKind::Method(class, position) => return Ok(self.class_selector(class, position)),
            GlobalKind::Field(data) => return Ok(self.field_selector(data, name)),
            GlobalKind::Foreign(decl) => self.foreign(decl)?.arity(),
            GlobalKind::Seq => 2,
            GlobalKind::RealWorld => 0,
        };
        let ty = self.checker.type_of(Name::Global(name), Span::NOWHERE)?;
        let (parameters, result) = self.checker.store.signature_parts(ty);
        let (parameters, rest) = parameters.split_at(arity.min(parameters.len()));
        let result = self.checker.store.functions(rest, result);
        self.wrapper(TermKind::Var(Name::Global(name)), parameters, result, module.is_library)
    }

    fn function(&mut self, item: Item, is_library: bool) -> Checked<Def> {
        let Binding::Function(function) = self.checker.take(item)? else {
            unreachable!("{item:?} is a function")
        };
        let (body, ty) = (self.expr(function.term)?, self.shape(function.ty));
        Ok(Def { inline: function.inline, ..typed(body, ty, is_library) })
    }

    /// A function for something that Core can only apply to all of its arguments.
    fn wrapper(
        &mut self,
        head: TermKind,
        parameters: &[Type],
        result: Type,
        is_library: bool,
    ) -> Checked<Def> {
        let span = Span::NOWHERE;
        let (patterns, args) =
            parameters.iter().map(|&ty| self.checker.temporary("x", ty, span)).unzip();
        let ty = self.checker.store.functions(parameters, result);
        let body = self.expr(Term::lambda(ty, patterns, Term::call(span, result, head, args)))?;
        Ok(typed(body, self.shape(ty), is_library))
    }

    /// Fills `selectors` for the variables of the pattern that begins with `first`.
    fn top_level_pattern(&mut self, first: Symbol, is_library: bool) -> Checked<()> {
        let Binding::Pattern(pattern, term) = self.checker.take(Item::Value(first))? else {
            unreachable!("`{first}` is bound by a pattern")
        };
        let variables = pattern.variables();
        let Unpacked { shared, fields } = self.unpack(pattern, term)?;
        let bodies = match fields {
            None => vec![shared],
            Some((con, positions)) => {
                let name = Symbol::from(format!("{first}@pattern"));
                self.defs.insert(name, typed(shared, Ty::data(con.data.name), is_library));
                positions.into_iter().map(|it| selection(Atom::Global(name), con, it)).collect()
            }
        };
        for ((name, ty), body) in variables.into_iter().zip(bodies) {
            let def = typed(body, self.shape(ty), is_library);
            self.selectors.insert(global(name), def);
        }
        Ok(())
    }

    fn class_selector(&mut self, class: Symbol, position: usize) -> Def {
        let con = self.dictionary_con(class);
        let dictionary = Var::fresh("d", Rep::Lazy).with_ty(Ty::DICTIONARY);
        let body = Expr::lam(vec![dictionary], selection(dictionary.into(), con, position));
        let ty = Ty { function: true, ..con.fields()[position].ty };
        typed(body, ty, self.checker.env.classes[&class].module.is_library)
    }

    fn field_selector(&mut self, data: Symbol, label: Symbol) -> Def {
        let data = self.checker.env.data_types[&data].clone();
        let record =
            Var::fresh("record", Rep::Lazy).with_ty(self.shape(data.constructors[0].result));
        let mut result = Ty { head: Head::Unknown, function: true };
        let mut alts = Vec::new();
        for constructor in &data.constructors {
            let Some(position) = constructor.position_of(label) else { continue };
            result.head = self.shape(constructor.fields[position].ty).head;
            if constructor.is_newtype {
                return typed(Expr::lam(vec![record], Expr::var(record)), result, data.is_library);
            }
            let con = self.con(constructor);
            alts.push(field_alternative(con, constructor.context.len() + position));
        }
        if alts.len() < data.constructors.len() {
            let body = self.failure(WIRED.selector_fail, unqualified(label));
            alts.push(Alt { pattern: core::Pattern::Default, body });
        }
        let body = Expr::case(Expr::var(record), record.refresh().with_rep(Rep::Value), alts);
        typed(Expr::lam(vec![record], body), result, data.is_library)
    }
}
