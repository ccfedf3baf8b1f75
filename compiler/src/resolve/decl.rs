//! The top level of a module: first every name is defined, then every body is resolved.

use super::entities::{Member, global};
use super::hints;
use super::resolver::Resolver;
use super::scope::Namespace;
use crate::source::{Diagnostic, Span};

use crate::syntax::ast::{
    Binding, Bindings, ClassDecl, DataDecl, Decl, Ident, InstanceDecl, Module, Name,
};
use crate::syntax::names::{plain, qualify, quoted};

/// Defined by the type checker, and in scope in `Base`.
const BUILT_IN_TYPES: [&str; 11] = [
    "Int#",
    "Word#",
    "Char#",
    "Addr#",
    "Double#",
    "Float#",
    "State#",
    "RealWorld",
    "Array#",
    "ByteArray#",
    "MutVar#",
];
const BUILT_IN_VALUES: [&str; 2] = ["seq", "realWorld#"];

impl Resolver<'_> {
    /// `earlier` are the modules already resolved.
    pub fn module(&mut self, module: &mut Module, earlier: &[Module]) {
        if earlier.is_empty() {
            self.define_built_ins();
        }
        self.note_fixities(&module.bindings);
        for decl in &mut module.decls {
            match decl {
                Decl::Data(data) => self.define_data(data),
                Decl::Synonym(synonym) => drop(self.define(Namespace::Type, &mut synonym.name)),
                Decl::Class(class) => self.define_class(class),
                Decl::Foreign(foreign) if module.is_library => {
                    self.define(Namespace::Value, &mut foreign.name);
                }
                Decl::Foreign(foreign) => {
                    self.define(Namespace::Value, &mut foreign.name);
                    let title = "the foreign function interface is not supported";
                    self.report(Diagnostic::new(title, foreign.name.span));
                }
                Decl::Instance(_) | Decl::Default(..) => {}
            }
        }
        self.top_level_bindings(&mut module.bindings);
        for decl in &mut module.decls {
            self.declaration(decl);
        }
        if !self.has_failed() {
            self.derive_instances(module, earlier);
        }
    }

    fn define_built_ins(&mut self) {
        for (space, names) in
            [(Namespace::Type, &BUILT_IN_TYPES[..]), (Namespace::Value, &BUILT_IN_VALUES[..])]
        {
            for &text in names {
                let name = Name::Source { qualifier: None, text: text.into() };
                self.define(space, &mut Ident { name, span: Span::NOWHERE });
            }
        }
    }

    /// They are needed to read top-level patterns, before it is known what those define.
    fn note_fixities(&mut self, bindings: &Bindings) {
        for &(operator, fixity) in &bindings.fixities {
            self.entities.fixities.insert(qualify(&self.prefix, &plain(operator.name)), fixity);
        }
    }

    fn define_member(&mut self, ident: &mut Ident) -> Member {
        Member { text: plain(ident.name), global: self.define(Namespace::Value, ident) }
    }

    fn define_data(&mut self, data: &mut DataDecl) {
        let parent = self.define(Namespace::Type, &mut data.name);
        let mut constructors = Vec::new();
        let mut fields: Vec<Member> = Vec::new();
        for constructor in &mut data.constructors {
            let member = self.define_member(&mut constructor.name);
            constructors.push(member);
            let shared = fields.len();
            let mut labels = Vec::new();
            for label in constructor.fields.iter_mut().filter_map(|field| field.label.as_mut()) {
                let text = plain(label.name);
                let earlier = fields[..shared].iter().find(|field| field.text == text).copied();
                let field = earlier.filter(|field| !labels.contains(field)).unwrap_or_else(|| {
                    fields.push(self.define_member(label));
                    fields[fields.len() - 1]
                });
                label.name = Name::Global(field.global);
                labels.push(field);
            }
            self.entities.labels.insert(member.global, labels);
        }
        constructors.extend(fields);
        self.entities.members.insert(parent, constructors);
    }

    fn define_class(&mut self, class: &mut ClassDecl) {
        let parent = self.define(Namespace::Type, &mut class.name);
        self.note_fixities(&class.body);
        let signatures = class.body.signatures.iter_mut();
        let methods = signatures.map(|signature| self.define_member(&mut signature.name)).collect();
        self.entities.members.insert(parent, methods);
        self.entities.classes.insert(parent);
    }

    fn declaration(&mut self, decl: &mut Decl) {
        match decl {
            Decl::Data(data) => {
                self.context(&mut data.context);
                for constructor in &mut data.constructors {
                    self.context(&mut constructor.context);
                    constructor.fields.iter_mut().for_each(|field| self.ty(&mut field.ty));
                }
                data.deriving.iter_mut().for_each(|class| self.ty(class));
            }
            Decl::Synonym(synonym) => {
                self.ty(&mut synonym.body);
                self.entities
                    .synonyms
                    .extend(global(synonym.name.name).map(|g| (g, synonym.clone())));
            }
            Decl::Class(class) => {
                self.context(&mut class.context);
                self.methods(class.name, &mut class.body);
            }
            Decl::Instance(instance) => self.instance(instance),
            Decl::Default(_, types) => types.iter_mut().for_each(|ty| self.ty(ty)),
            Decl::Foreign(foreign) => self.ty(&mut foreign.ty),
        }
    }

    fn instance(&mut self, instance: &mut InstanceDecl) {
        self.instance_context(&mut instance.context);
        self.top_level(Namespace::Type, &mut instance.class.name, instance.class.span);
        instance.args.iter_mut().for_each(|arg| self.instance_argument(arg));
        let Some(class) = global(instance.class.name) else { return };
        if !self.entities.classes.contains(&class) {
            let title = format!("{} is a type, not a class", quoted(instance.class));
            return self.report(Diagnostic::new(title, instance.class.span));
        }
        self.methods(instance.class, &mut instance.body);
    }

    /// The body of a class or of an instance.
    fn methods(&mut self, class: Ident, body: &mut Bindings) {
        let mut defined: Vec<Ident> = Vec::new();
        for binding in &mut body.values {
            match binding {
                Binding::Function(name, _) => {
                    self.method(class, name);
                    if let Some(first) = defined.iter().find(|first| first.name == name.name) {
                        self.duplicate(plain(name.name), first.span, name.span);
                    }
                    defined.push(*name);
                }
                Binding::Pattern(pattern, _) => {
                    let title = "a method is defined by its name, not by a pattern";
                    self.report(Diagnostic::new(title, pattern.span));
                }
            }
        }
        for signature in &mut body.signatures {
            self.method(class, &mut signature.name);
            self.ty(&mut signature.ty);
        }
        let operators = body.fixities.iter_mut().map(|(name, _)| name);
        for name in operators.chain(body.pragmas.iter_mut().map(|(name, _)| name)) {
            self.method(class, name);
        }
        body.pragmas.retain(|(name, _)| defined.iter().any(|method| method.name == name.name));
        self.bodies(body);
    }

    fn method(&mut self, class: Ident, ident: &mut Ident) {
        let Name::Source { text, .. } = ident.name else { return };
        let methods = global(class.name).map_or(&[][..], |class| self.entities.members_of(class));
        if let Some(method) = methods.iter().find(|method| method.text == text) {
            ident.name = Name::Global(method.global);
            return;
        }
        let title = format!("`{text}` is not a method of the class {}", quoted(class));
        let error = Diagnostic::new(title, ident.span);
        let names = methods.iter().map(|method| method.text.as_str());
        self.report(match hints::nearest(&text, names) {
            Some(near) => error.hint(format!("did you mean `{near}`?")),
            None => error,
        });
    }
}
