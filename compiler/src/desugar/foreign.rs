//! The library's imports of primitives and of C functions.

use super::Desugarer;
use crate::core::{Prim, Rep};
use crate::source::Diagnostic;
use crate::syntax::ast::ForeignDecl;
use crate::types::Checked;

#[derive(Clone, Copy)]
pub enum Foreign {
    /// `coerce#`, which changes only the type.
    Coercion,
    Prim(Prim),
}

impl Foreign {
    pub fn arity(self) -> usize {
        match self {
            Foreign::Coercion => 1,
            Foreign::Prim(prim) => prim.operands().len(),
        }
    }
}

impl Desugarer<'_> {
    /// What is imported, once the representations of the declared type are seen to suit it.
    pub(super) fn foreign(&mut self, decl: &ForeignDecl) -> Checked<Foreign> {
        if decl.is_primitive && decl.entity.as_str() == "coerce#" {
            return Ok(Foreign::Coercion);
        }
        let span = decl.name.span;
        let ty = self.checker.type_of(decl.name.name, span)?;
        let (parameters, result) = self.checker.store.signature_parts(ty);
        let components = self.components(result);
        let is_tuple = components.is_some();
        let reps = |types: Vec<_>| -> Checked<Vec<Rep>> {
            types.into_iter().map(|ty| self.rep(ty, span)).collect()
        };
        let (operands, results) = (reps(parameters)?, reps(components.unwrap_or(vec![result]))?);

        let prim = if decl.is_primitive {
            let unknown =
                || Diagnostic::new(format!("there is no primitive `{}`", decl.entity), span);
            Prim::by_name(&decl.entity).ok_or_else(unknown)?
        } else {
            Prim::foreign(decl.entity, operands.clone(), results.clone())
        };
        let suit = |declared: &[Rep], actual: &[Rep]| {
            declared.iter().map(|rep| rep.evaluated()).eq(actual.iter().map(|rep| rep.evaluated()))
        };
        let result_suits = prim.results().is_empty()
            || suit(&results, prim.results()) && is_tuple == prim.returns_tuple();
        if !suit(&operands, prim.operands()) || !result_suits {
            let title = format!("this type does not suit `{}`", decl.entity);
            return Err(Diagnostic::new(title, decl.ty.span).label(format!(
                "it takes {:?} and gives {:?}",
                prim.operands(),
                prim.results()
            )));
        }
        Ok(Foreign::Prim(prim))
    }
}
