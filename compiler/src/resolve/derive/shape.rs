//! Where a data type's last parameter occurs in the type of a field.

use std::rc::Rc;

use crate::resolve::entities::{Entities, global};
use crate::resolve::types::spine;
use crate::symbol::Symbol;
use crate::syntax::ast::{DataDecl, Type, TypeKind};

/// `None` if the parameter does not occur.
pub type Shape = Option<Rc<Occurrence>>;

pub enum Occurrence {
    Parameter,
    /// In the last argument of a type constructor.
    Inside(Rc<Occurrence>),
    Tuple(Vec<Shape>),
    Function(Shape, Shape),
}

/// Cyclic synonyms are only found later, by the type checker.
const MAX_EXPANSIONS: usize = 1_000;

/// For each constructor, the shape of each field.
pub fn shapes(data: &DataDecl, entities: &Entities) -> Result<Vec<Vec<Shape>>, String> {
    let parameter = data.params.last().ok_or("it has no type parameter")?.name;
    let scope = [(parameter, Some(Rc::new(Occurrence::Parameter)))];
    let shape = |ty| Walk { entities, expansions: 0 }.shape(ty, &scope);
    data.constructors
        .iter()
        .map(|c| c.fields.iter().map(|field| shape(&field.ty)).collect())
        .collect()
}

/// Whether a newtype is declared as `N .. a = N (t a)`, so that `t` can stand for `N ..`.
pub fn ends_in_parameter(data: &DataDecl) -> bool {
    let last_argument = spine(&data.constructors[0].fields[0].ty).1.last();
    let is_parameter = |name| data.params.last().is_some_and(|param| param.name == name);
    matches!(last_argument, Some(&Type { kind: TypeKind::Var(name), .. }) if is_parameter(name))
}

struct Walk<'a> {
    entities: &'a Entities,
    expansions: usize,
}

impl Walk<'_> {
    fn shape(&mut self, ty: &Type, scope: &[(Symbol, Shape)]) -> Result<Shape, String> {
        let occurrence = match &ty.kind {
            TypeKind::Var(name) => {
                return Ok(scope.iter().rfind(|entry| entry.0 == *name).and_then(|e| e.1.clone()));
            }
            TypeKind::Con(_) => None,
            TypeKind::Qualified(_, body) => return self.shape(body, scope),
            TypeKind::Forall(params, body) => {
                let shadowed = params.iter().map(|param| (param.name, None));
                return self
                    .shape(body, &scope.iter().cloned().chain(shadowed).collect::<Vec<_>>());
            }
            TypeKind::App(head, args) => return self.application(head, args, scope),
            TypeKind::List(element) => self.shape(element, scope)?.map(Occurrence::Inside),
            TypeKind::Function(from, to) => {
                let (from, to) = (self.shape(from, scope)?, self.shape(to, scope)?);
                (from.is_some() || to.is_some()).then_some(Occurrence::Function(from, to))
            }
            TypeKind::Tuple(parts) | TypeKind::UnboxedTuple(parts) => {
                let parts = self.each(parts, scope)?;
                parts.iter().any(Option::is_some).then_some(Occurrence::Tuple(parts))
            }
        };
        Ok(occurrence.map(Rc::new))
    }

    fn each(&mut self, types: &[Type], scope: &[(Symbol, Shape)]) -> Result<Vec<Shape>, String> {
        types.iter().map(|ty| self.shape(ty, scope)).collect()
    }

    fn application(
        &mut self,
        head: &Type,
        args: &[Type],
        scope: &[(Symbol, Shape)],
    ) -> Result<Shape, String> {
        let mut args = self.each(args, scope)?;
        let mut head_shape = self.shape(head, scope)?;
        if let TypeKind::Con(name) = head.kind
            && let Some(synonym) = global(name).and_then(|name| self.entities.synonyms.get(&name))
            && synonym.params.len() <= args.len()
            && args.iter().any(Option::is_some)
        {
            self.expansions += 1;
            if self.expansions > MAX_EXPANSIONS {
                return Err("a type synonym in it expands without end".to_owned());
            }
            let params = synonym.params.iter().map(|param| param.name);
            let inner: Vec<_> = params.zip(args.drain(..synonym.params.len())).collect();
            head_shape = self.shape(&synonym.body, &inner)?;
        }
        let Some(last) = args.pop() else { return Ok(head_shape) };
        if head_shape.is_some() || args.iter().any(Option::is_some) {
            return Err(
                "its last parameter is used other than as the last argument of a type".into()
            );
        }
        Ok(last.map(|inner| Rc::new(Occurrence::Inside(inner))))
    }
}
