//! Default methods, and the fields of instances' dictionaries.

use super::env::{Equations, Instance, InstanceBody, InstanceId, Method};
use super::scope::dictionary_patterns;
use super::solve::Cause;
use super::store::{Substitution, Type, pair_up};
use super::typed::{Function, Pattern, Solution, Term, TermKind};
use super::wired::{WIRED, unqualified};
use super::{Checked, Checker};
use crate::core::Inline;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{Bindings, Literal, Name};

impl<'a> Checker<'a> {
    pub(super) fn check_default(&mut self, class: Symbol, position: usize) -> Checked<Function> {
        let class = self.env.classes[&class].clone();
        self.module = class.module;
        let method = class.method(position).expect("only methods have defaults");
        let equations = Equations::find(class.body, method.name).expect("it has a default");
        let rigid = self.make_rigid(&class.params, self.has_scoped_variables());
        let head = self.store.apply(class.name, &class.params);
        let head = self.store.substitute(head, &rigid);
        let dictionaries = self.assume(&[head]);
        let ty = self.store.substitute(method.ty, &rigid);
        let function = self.check_function(equations, ty)?;
        Ok(self.taking(&dictionaries, function))
    }

    /// A superclass or a method, as a function of the dictionaries of the instance's context.
    pub(super) fn check_field(&mut self, id: InstanceId, position: usize) -> Checked<Function> {
        let instance = self.env.instances[id.0].clone();
        let (class, span) = (&instance.class, instance.span);
        self.module = instance.module;
        let is_written = matches!(instance.body, InstanceBody::Written(_));
        let rigid = self.make_rigid(&instance.variables, is_written && self.has_scoped_variables());
        let context = self.store.substitute_all(&instance.context, &rigid);
        let dictionaries = self.assume(&context);
        let head = self.store.substitute(instance.head, &rigid);

        let function = match class.method(position) {
            Some(method) => {
                let own = (id, head, &dictionaries[..]);
                self.check_method(&instance, own, method, position, &rigid)?
            }
            None => {
                let superclass = self.superclasses(head)[position];
                let cause = Cause::Other("this instance, as a superclass");
                let evidence = self.want(superclass, cause, span);
                generated(class.name, self.dictionary(evidence, span))
            }
        };
        if !is_written {
            self.wanted.iter_mut().for_each(|wanted| wanted.cause = Cause::Deriving);
        }
        Ok(self.taking(&dictionaries, function))
    }

    fn check_method(
        &mut self,
        instance: &Instance<'a>,
        (id, head, dictionaries): (InstanceId, Type, &[(Name, Type)]),
        method: &Method,
        position: usize,
        rigid: &Substitution,
    ) -> Checked<Function> {
        let (class, span) = (&instance.class, instance.span);
        let ty = self.store.substitute(method.ty, &pair_up(&class.params, &self.store.args(head)));
        let term = match instance.body {
            InstanceBody::Written(body) | InstanceBody::Derived(body) => {
                if let Some(equations) = Equations::find(body, method.name) {
                    return self.check_written_method(equations, body, ty);
                } else if Equations::find(class.body, method.name).is_some() {
                    let context = dictionaries.iter().map(|&(name, constraint)| {
                        self.add_evidence(constraint, Some(Solution::Parameter(name)))
                    });
                    let own = Solution::Instance(id, context.collect());
                    let own = self.add_evidence(head, Some(own));
                    let default = TermKind::Default(class.name, position);
                    Term::call(span, ty, default, vec![self.dictionary(own, span)])
                } else {
                    let (at, name) = (self.sources.position(span), unqualified(method.name));
                    Term::new(span, ty, TermKind::Fail(WIRED.no_method, format!("{at}|{name}")))
                }
            }
            InstanceBody::Newtype(source) => {
                let source = self.store.substitute(source, rigid);
                let evidence = self.want(source, Cause::Deriving, span);
                self.call_method((method.name, evidence), Vec::new(), ty, span)
            }
            InstanceBody::Typeable(name) => {
                self.type_representation(name, dictionaries, ty, span)?
            }
        };
        Ok(generated(method.name, term))
    }

    /// A signature in the instance may be more general than the type that the class asks for.
    fn check_written_method(
        &mut self,
        equations: Equations<'a>,
        body: &'a Bindings,
        ty: Type,
    ) -> Checked<Function> {
        let name = equations.name.name;
        let Some(signature) = body.signatures.iter().find(|it| it.name.name == name) else {
            return self.check_function(equations, ty);
        };
        let declared = self.signature(&signature.ty)?;
        let function = self.check_function(equations, declared)?;
        let general = Term { span: signature.ty.span, ty: declared, ..function.term };
        Ok(Function { ty, term: self.specialise(general, ty)?, ..function })
    }

    /// `\_ -> TypeRep "name"# [typeRep# d Proxy, ..]`
    fn type_representation(
        &mut self,
        name: Symbol,
        dictionaries: &[(Name, Type)],
        ty: Type,
        span: Span,
    ) -> Checked<Term> {
        let (proxy, result) = self.store.as_function(ty).expect("`typeRep#` is a function");
        let mut arguments = Vec::new();
        for &(dictionary, constraint) in dictionaries {
            let dictionary = Term::new(span, constraint, TermKind::Var(dictionary));
            let proxy = Term::new(span, proxy, TermKind::Con(self.constructor(WIRED.proxy, span)?));
            let args = vec![dictionary, proxy];
            arguments.push(Term::call_global(span, result, WIRED.type_rep_of, args));
        }
        let name = TermKind::Literal(Literal::UnboxedString(name.as_bytes().to_vec()));
        let fields = vec![
            Term::new(span, self.store.con(WIRED.addr), name),
            Term::new(span, self.store.list(result), TermKind::List(arguments)),
        ];
        let constructor = TermKind::Con(self.constructor(WIRED.type_rep, span)?);
        let body = Term::call(span, result, constructor, fields);
        Ok(Term::lambda(ty, vec![Pattern::wildcard(span, proxy)], body))
    }

    fn taking(&mut self, dictionaries: &[(Name, Type)], function: Function) -> Function {
        let context = dictionaries.iter().map(|pair| pair.1).collect();
        let ty = self.store.forall(Vec::new(), context, function.ty);
        let patterns = dictionary_patterns(dictionaries, function.term.span);
        Function { ty, term: Term::lambda(ty, patterns, function.term), ..function }
    }
}

fn generated(name: Symbol, term: Term) -> Function {
    Function { name: Name::Global(name), ty: term.ty, inline: Inline::Auto, term }
}
