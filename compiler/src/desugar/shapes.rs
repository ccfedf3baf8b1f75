//! What Core keeps of types: representations, heads, and the layouts of data and dictionaries.

use indexmap::IndexMap;

use super::Desugarer;
use crate::core::{Con, Constructor, Data, DataType, Field, Head, Rep, Ty, Var};
use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;
use crate::types::store::{Type, pair_up};
use crate::types::wired::WIRED;
use crate::types::{Checked, env};

/// A newtype can be its own representation.
const MAX_NEWTYPE_DEPTH: usize = 16;

impl Desugarer<'_> {
    /// `ty` without the quantifiers that leave no trace.
    fn erased(&self, ty: Type) -> Type {
        match self.checker.store.as_scheme(ty) {
            Some(scheme) if scheme.context.is_empty() => self.erased(scheme.body),
            _ => ty,
        }
    }

    pub(super) fn is_unlifted(&self, ty: Type) -> bool {
        self.checker.store.is_unlifted(self.erased(ty))
    }

    /// The components of an unboxed tuple type.
    pub(super) fn components(&self, ty: Type) -> Option<Vec<Type>> {
        let (store, ty) = (&self.checker.store, self.erased(ty));
        (store.head(ty) == Some(WIRED.unboxed_tuple)).then(|| store.args(ty))
    }

    pub(super) fn rep(&self, ty: Type, span: Span) -> Checked<Rep> {
        if self.components(ty).is_some() {
            let title = "an unboxed tuple cannot be an argument, or part of another";
            return Err(Diagnostic::new(title, span).hint("take it apart with `case`"));
        }
        Ok(self.single_rep(ty))
    }

    fn single_rep(&self, ty: Type) -> Rep {
        let head = self.checker.store.head(self.erased(ty));
        head.and_then(|head| WIRED.unlifted_rep(head)).unwrap_or(Rep::Lazy)
    }

    pub(super) fn fresh_var(&mut self, name: Symbol, ty: Type, span: Span) -> Checked<Var> {
        Ok(Var::fresh(name, self.rep(ty, span)?).with_ty(self.shape(ty)))
    }

    pub(super) fn shape(&mut self, mut ty: Type) -> Ty {
        let mut function = false;
        let (store, env) = (&mut self.checker.store, &mut self.checker.env);
        for _ in 0..MAX_NEWTYPE_DEPTH {
            let (parameters, result) = store.signature_parts(ty);
            function |= !parameters.is_empty();
            let Some(name) = store.head(result) else { break };
            if env.classes.contains_key(&name) {
                return Ty { head: Head::Dictionary, function };
            }
            env.ensure_tuple(store, name);
            let Some(data) = env.data_types.get(&name) else { break };
            let Some(newtype) = data.constructors.first().filter(|it| it.is_newtype) else {
                self.types.entry(name).or_default();
                return Ty { head: Head::Data(name), function };
            };
            let substitution = pair_up(&data.params, &store.args(result));
            ty = store.substitute(newtype.fields[0].ty, &substitution);
        }
        Ty { head: Head::Unknown, function }
    }

    pub(super) fn con(&mut self, constructor: &env::Constructor) -> Con {
        Con { data: self.layout(constructor.data), index: constructor.index }
    }

    /// A constructor that is built in or that `Base` declares.
    pub(super) fn named_con(&mut self, name: Symbol) -> Checked<Con> {
        let constructor = self.checker.constructor(name, Span::NOWHERE)?;
        Ok(self.con(&constructor))
    }

    pub(super) fn dictionary_con(&mut self, class: Symbol) -> Con {
        Con { data: self.layout(class), index: 0 }
    }

    fn layout(&mut self, name: Symbol) -> Data {
        if let Some(&Some(data)) = self.types.get(&name) {
            return data;
        }
        let constructors = match self.checker.env.classes.get(&name).cloned() {
            Some(class) => {
                let methods = class.methods.iter().map(|method| method.ty);
                let types = class.superclasses.iter().copied().chain(methods);
                let fields = types.map(|ty| Field { rep: Rep::Lazy, ty: self.shape(ty) }).collect();
                vec![Constructor { name: format!("{name}@dictionary").into(), fields }]
            }
            None => {
                let data = self.checker.env.data_types[&name].clone();
                data.constructors.iter().map(|it| self.constructor_layout(it)).collect()
            }
        };
        let data = Data::new(DataType { name, constructors });
        self.types.insert(name, Some(data));
        data
    }

    fn constructor_layout(&mut self, constructor: &env::Constructor) -> Constructor {
        let dictionary = Field { rep: Rep::Lazy, ty: Ty::DICTIONARY };
        let mut fields = vec![dictionary; constructor.context.len()];
        for field in &constructor.fields {
            let rep = self.single_rep(field.ty);
            let rep = if field.strict { rep.evaluated() } else { rep };
            fields.push(Field { rep, ty: self.shape(field.ty) });
        }
        Constructor { name: constructor.name, fields }
    }

    /// Lays out every type that was mentioned, and those that their fields mention.
    pub(super) fn finish_types(&mut self) -> IndexMap<Symbol, Data> {
        let mut finished = IndexMap::new();
        while let Some((&name, _)) = self.types.get_index(finished.len()) {
            finished.insert(name, self.layout(name));
        }
        finished
    }
}
