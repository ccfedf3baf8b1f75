//! Derived instances, written as resolved syntax. The type checker infers their contexts.

mod build;
mod compare;
mod enumeration;
mod functor;
mod index;
mod shape;
mod text;

use self::build::Builder;
use super::entities::global;
use super::resolver::Resolver;
use super::types::spine;
use crate::source::Diagnostic;
use crate::syntax::Extension;
use crate::syntax::ast::{
    Binding, Bindings, DataDecl, Decl, Ident, InstanceDecl, InstanceKind, Module, Type, TypeKind,
};
use crate::syntax::names::{self, quoted};

/// The methods of an instance, or why there can be none.
type Methods = Result<Vec<Binding>, String>;

/// A class that can be derived from the shape of a type.
struct Stock {
    class: &'static str,
    methods: fn(&Builder<'_>) -> Methods,
    needs: Option<Extension>,
    /// Whether `GeneralizedNewtypeDeriving` takes the representation's instance instead.
    yields_to_newtype: bool,
}

const fn stock(class: &'static str, methods: fn(&Builder<'_>) -> Methods) -> Stock {
    Stock { class, methods, needs: None, yields_to_newtype: false }
}

const STOCK: [Stock; 10] = [
    stock("Base.Eq", compare::eq),
    stock("Base.Ord", compare::ord),
    stock("Base.Show", text::show),
    stock("Base.Read", text::read),
    stock("Base.Bounded", enumeration::bounded),
    stock("Internal.Ix.Ix", index::ix),
    Stock { yields_to_newtype: true, ..stock("Base.Enum", enumeration::enumerate) },
    Stock {
        needs: Some(Extension::DeriveFunctor),
        yields_to_newtype: true,
        ..stock("Base.Functor", functor::functor)
    },
    Stock {
        needs: Some(Extension::DeriveFoldable),
        yields_to_newtype: true,
        ..stock("Base.Foldable", functor::foldable)
    },
    Stock {
        needs: Some(Extension::DeriveTraversable),
        ..stock("Base.Traversable", functor::traversable)
    },
];

impl Resolver<'_> {
    /// Turns `deriving` lists into instances, and fills in standalone deriving declarations.
    pub fn derive_instances(&mut self, module: &mut Module, earlier: &[Module]) {
        let is_standalone =
            |decl: &mut Decl| matches!(decl, Decl::Instance(i) if i.kind == InstanceKind::Derived);
        let standalone: Vec<Decl> = module.decls.extract_if(.., is_standalone).collect();
        let mut derived = Vec::new();
        for decl in &mut module.decls {
            let Decl::Data(data) = decl else { continue };
            for class in std::mem::take(&mut data.deriving) {
                derived.push(self.derive_listed(data, &class));
            }
        }
        for decl in standalone {
            let Decl::Instance(instance) = decl else { continue };
            let decls = module.decls.iter().chain(earlier.iter().flat_map(|module| &module.decls));
            derived.push(self.derive_standalone(instance, decls));
        }
        for result in derived {
            match result {
                Ok(instance) => module.decls.extend(instance.map(Decl::Instance)),
                Err(error) => self.report(error),
            }
        }
    }

    fn derive_listed(
        &mut self,
        data: &DataDecl,
        class: &Type,
    ) -> Result<Option<InstanceDecl>, Diagnostic> {
        let (head, args) = spine(class);
        let TypeKind::Con(name) = head.kind else {
            return Err(Diagnostic::new("only a class can be derived", class.span));
        };
        if data.constructors.iter().any(|c| !c.existentials.is_empty() || !c.context.is_empty())
            && name != names::base("Typeable")
        {
            let reason = "it has an existential constructor";
            return Err(underivable(Ident { name, span: class.span }, data, reason));
        }
        self.derive(data, Ident { name, span: class.span }, args)
    }

    fn derive_standalone<'d>(
        &mut self,
        written: InstanceDecl,
        mut decls: impl Iterator<Item = &'d Decl>,
    ) -> Result<Option<InstanceDecl>, Diagnostic> {
        let found = written.args.split_last().and_then(|(last, leading)| {
            let TypeKind::Con(name) = spine(last).0.kind else { return None };
            decls.find_map(|decl| match decl {
                Decl::Data(data) if data.name.name == name => Some((data, leading)),
                _ => None,
            })
        });
        let (data, leading) = found.ok_or_else(|| {
            Diagnostic::new(
                "an instance can be derived only for a `data` or `newtype`",
                written.span,
            )
        })?;
        Ok(self.derive(data, written.class, leading)?.map(|instance| match instance.kind {
            InstanceKind::Newtype => instance,
            _ => InstanceDecl { kind: InstanceKind::Written, body: instance.body, ..written },
        }))
    }

    /// `None` for `Typeable`, which every type has.
    fn derive(
        &mut self,
        data: &DataDecl,
        class: Ident,
        leading_args: &[Type],
    ) -> Result<Option<InstanceDecl>, Diagnostic> {
        let span = class.span;
        let class_name = global(class.name).filter(|name| self.entities.classes.contains(name));
        let class_name =
            class_name.ok_or_else(|| underivable(class, data, "that is not a class"))?;
        if &*class_name == "Base.Typeable" {
            return Ok(None);
        }
        let stock = STOCK.iter().find(|stock| stock.class == &*class_name);
        let (kind, values) = match stock {
            Some(stock) if !self.prefers_newtype(stock, data) => {
                (InstanceKind::Derived, self.stock_methods(stock, data, class)?)
            }
            _ if data.is_newtype => {
                self.require_to_derive(Extension::GeneralizedNewtypeDeriving, class)?;
                (InstanceKind::Newtype, Vec::new())
            }
            _ => {
                return Err(underivable(class, data, "the class is not derivable").note(
                    "these are: Eq, Ord, Enum, Bounded, Ix, Show, Read, Functor, Foldable, Traversable",
                ));
            }
        };
        let mut args = leading_args.to_vec();
        args.push(Type { span, kind: TypeKind::Con(data.name.name) });
        let body = Bindings { values, ..Bindings::default() };
        Ok(Some(InstanceDecl { span, kind, context: Vec::new(), class, args, body }))
    }

    fn prefers_newtype(&self, stock: &Stock, data: &DataDecl) -> bool {
        if !data.is_newtype || !stock.yields_to_newtype {
            return false;
        }
        match stock.needs {
            None => true,
            Some(own_extension) => {
                self.extensions.has(Extension::GeneralizedNewtypeDeriving)
                    && (!self.extensions.has(own_extension) || shape::ends_in_parameter(data))
            }
        }
    }

    fn stock_methods(
        &mut self,
        stock: &Stock,
        data: &DataDecl,
        class: Ident,
    ) -> Result<Vec<Binding>, Diagnostic> {
        if let Some(extension) = stock.needs {
            self.require_to_derive(extension, class)?;
        }
        if data.constructors.is_empty() {
            return Err(underivable(class, data, "it has no constructors"));
        }
        let builder = Builder::new(data, class.span, self.entities);
        let methods = (stock.methods)(&builder);
        self.entities.binders = builder.binders();
        methods.map_err(|reason| underivable(class, data, &reason))
    }

    fn require_to_derive(&self, extension: Extension, class: Ident) -> Result<(), Diagnostic> {
        if self.extensions.has(extension) {
            return Ok(());
        }
        Err(extension.needed(&format!("deriving {} for this type", quoted(class)), class.span))
    }
}

fn underivable(class: Ident, data: &DataDecl, reason: &str) -> Diagnostic {
    let title = format!("cannot derive {} for {}: {reason}", quoted(class), quoted(data.name));
    Diagnostic::new(title, class.span)
}
