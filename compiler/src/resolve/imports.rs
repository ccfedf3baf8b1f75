//! What an import brings into scope.

use std::rc::Rc;

use super::entities::{Entities, Member};
use super::hints;
use super::scope::{Imported, Names, Namespace};
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::ast::{Entity, Ident, Import};
use crate::syntax::names::{self, plain, quoted};

pub fn import(
    import: &Import,
    exported: &Rc<Names>,
    entities: &Entities,
    errors: &mut Vec<Diagnostic>,
) -> Imported {
    let names = match &import.entities {
        None => Rc::clone(exported),
        Some(list) => {
            let mut selection = Selection { import, exported, entities, chosen: Names::default() };
            let failures = list.iter().filter_map(|entity| selection.entity(entity).err());
            // As in GHC, hiding a name that is not there is harmless.
            errors.extend(failures.filter(|_| !import.hiding));
            Rc::new(selection.finish())
        }
    };
    Imported {
        module: import.module,
        qualifier: import.alias.unwrap_or(import.module),
        only_qualified: import.qualified,
        names,
        exported: Rc::clone(exported),
    }
}

struct Selection<'a> {
    import: &'a Import,
    exported: &'a Names,
    entities: &'a Entities,
    chosen: Names,
}

impl<'a> Selection<'a> {
    fn entity(&mut self, entity: &Entity) -> Result<(), Diagnostic> {
        match entity {
            Entity::Value(ident) => drop(self.choose(Namespace::Value, *ident)?),
            Entity::Type(ident, listed) => {
                let text = plain(ident.name);
                if self.import.hiding
                    && listed.is_empty()
                    && let Some(&constructor) = self.exported[Namespace::Value].get(&text)
                {
                    self.chosen[Namespace::Value].insert(text, constructor);
                }
                let parent = self.choose(Namespace::Type, *ident)?;
                for &member in listed {
                    let global = self.choose(Namespace::Value, member)?;
                    if !self.members(parent).any(|known| known.global == global) {
                        return Err(hints::not_a_member(member, *ident));
                    }
                }
            }
            Entity::TypeWithAll(ident) => {
                let parent = self.choose(Namespace::Type, *ident)?;
                let members = self.members(parent).map(|member| (member.text, member.global));
                self.chosen[Namespace::Value].extend(members);
            }
            Entity::Module(..) => {}
        }
        Ok(())
    }

    /// Those that the module exports.
    fn members(&self, parent: Symbol) -> impl Iterator<Item = &'a Member> + use<'a> {
        let values = &self.exported[Namespace::Value];
        let members = self.entities.members_of(parent).iter();
        members.filter(|member| values.get(&member.text) == Some(&member.global))
    }

    fn choose(&mut self, space: Namespace, ident: Ident) -> Result<Symbol, Diagnostic> {
        let text = plain(ident.name);
        let global = *self.exported[space].get(&text).ok_or_else(|| self.absent(space, ident))?;
        self.chosen[space].insert(text, global);
        Ok(global)
    }

    fn absent(&self, space: Namespace, ident: Ident) -> Diagnostic {
        let text = plain(ident.name);
        let title =
            format!("the module `{}` does not export {}", self.import.module, quoted(ident));
        let error = Diagnostic::new(title, ident.span);
        let parent = self.exported[Namespace::Type]
            .iter()
            .find(|(_, parent)| self.members(**parent).any(|member| member.text == text));
        if let Some((parent, _)) = parent.filter(|_| names::is_constructor(&text)) {
            return error
                .hint(format!("import this constructor with its type: `{parent}({text})`"));
        }
        match hints::nearest(&text, self.exported[space].keys().map(|name| name.as_str())) {
            Some(near) => error.hint(format!("did you mean `{near}`?")),
            None => error,
        }
    }

    fn finish(self) -> Names {
        if !self.import.hiding {
            return self.chosen;
        }
        let mut kept = self.exported.clone();
        for (space, text, _) in self.chosen.iter() {
            kept[space].swap_remove(&text);
        }
        kept
    }
}
