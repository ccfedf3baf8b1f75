//! A module: its header, imports and top-level declarations.

use super::binding::Group;
use super::{Parsed, Parser};
use crate::source::Diagnostic;
use crate::symbol::Symbol;
use crate::syntax::Extension;
use crate::syntax::ast::{Bindings, Decl, Entity, ForeignDecl, Import, Literal, Module};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn module(&mut self) -> Parsed<Module> {
        let mut module = Module {
            name: Symbol::new("Main"),
            span: self.span(),
            is_library: false,
            extensions: Vec::new(),
            exports: None,
            imports: Vec::new(),
            decls: Vec::new(),
            bindings: Bindings::default(),
        };
        if self.eat(Kind::Module) {
            module.name = self.module_name()?;
            module.span = self.since(module.span);
            module.exports = self.entities(true)?;
            self.expect(Kind::Where, "`where`")?;
        }
        let mut group = Group::default();
        let mut past_imports = false;
        self.block(|parser| {
            if parser.peek() != Kind::Import {
                past_imports = true;
                module.decls.extend(parser.top_declaration(&mut group)?);
            } else if past_imports {
                let title = "imports must come before every other declaration";
                return Err(Diagnostic::new(title, parser.span()));
            } else {
                module.imports.push(parser.import()?);
            }
            Ok(())
        })?;
        if self.peek() != Kind::EndOfFile {
            return Err(self.unexpected());
        }
        module.bindings = group.bindings;
        Ok(module)
    }

    fn import(&mut self) -> Parsed<Import> {
        let start = self.bump();
        let mut qualified = self.eat_word("qualified");
        if self.peek() == Kind::Literal {
            return Err(self.unsupported("a package name in an import", "PackageImports"));
        }
        let module = self.module_name()?;
        let span = self.since(start);
        if !qualified && self.is("qualified") {
            let what = "`qualified` after the module's name";
            self.require(Extension::ImportQualifiedPost, what, self.span())?;
            qualified = self.eat_word("qualified");
        }
        let alias = if self.eat_word("as") { Some(self.module_name()?) } else { None };
        let hiding = self.eat_word("hiding");
        let entities = self.entities(false)?;
        if hiding && entities.is_none() {
            return Err(self.expected("a list of names in parentheses"));
        }
        Ok(Import { span, module, qualified, alias, hiding, entities })
    }

    /// An export or import list, if one comes next. Spare commas are allowed.
    fn entities(&mut self, is_export: bool) -> Parsed<Option<Vec<Entity>>> {
        if self.peek() != Kind::OpenParen {
            return Ok(None);
        }
        let entities = self.bracketed_list(|parser| match parser.peek() {
            Kind::Comma | Kind::CloseParen => Ok(None),
            _ => parser.entity(is_export).map(Some),
        })?;
        Ok(Some(entities.into_iter().flatten().collect()))
    }

    fn entity(&mut self, is_export: bool) -> Parsed<Entity> {
        let start = self.span();
        if is_export && self.eat(Kind::Module) {
            return Ok(Entity::Module(self.module_name()?, self.since(start)));
        }
        if !self.at_constructor() {
            return self.variable().map(Entity::Value);
        }
        let name = self.prefix_name();
        if self.peek() != Kind::OpenParen {
            return Ok(Entity::Type(name, Vec::new()));
        }
        if self.ahead(1).kind == Kind::DotDot {
            self.bracketed(|parser| Ok(parser.bump()))?;
            return Ok(Entity::TypeWithAll(name));
        }
        let members = self.bracketed_list(|parser| {
            if parser.at_constructor() { parser.constructor() } else { parser.variable() }
        })?;
        Ok(Entity::Type(name, members))
    }

    /// Bindings, signatures and fixities go into `group`.
    fn top_declaration(&mut self, group: &mut Group) -> Parsed<Option<Decl>> {
        let start = self.span();
        let decl = match self.peek() {
            Kind::Data | Kind::Newtype => Decl::Data(self.data()?),
            Kind::Type => Decl::Synonym(self.synonym()?),
            Kind::Class => Decl::Class(self.class()?),
            Kind::Instance => Decl::Instance(self.instance()?),
            Kind::Deriving => Decl::Instance(self.standalone_deriving()?),
            Kind::Foreign => Decl::Foreign(self.foreign()?),
            Kind::Default => {
                self.bump();
                if self.peek() != Kind::OpenParen {
                    return Err(self.expected("a list of types in parentheses"));
                }
                let types = self.bracketed_list(Self::ty)?;
                Decl::Default(self.since(start), types)
            }
            _ => return self.declaration(group).map(|()| None),
        };
        group.interrupt();
        Ok(Some(decl))
    }

    fn foreign(&mut self) -> Parsed<ForeignDecl> {
        let start = self.bump();
        let is_import = self.eat(Kind::Import);
        let is_primitive = self.eat_word("prim");
        let is_known = is_import && (is_primitive || self.eat_word("ccall"));
        let _ = self.eat_word("unsafe") || self.eat_word("safe");
        let entity = (is_known && self.peek() == Kind::Literal).then(|| self.literal());
        let Some(Literal::String(entity)) = entity else {
            return Err(Diagnostic::new("the foreign function interface is not supported", start));
        };
        let entity: String = entity.into_iter().filter_map(char::from_u32).collect();
        let name = self.variable()?;
        self.expect(Kind::DoubleColon, "`::`")?;
        let ty = self.signature_type()?;
        Ok(ForeignDecl { is_primitive, entity: entity.into(), name: self.binder(name)?, ty })
    }
}
