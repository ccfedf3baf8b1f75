//! What is known about the program's types, classes, instances and top-level values.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::store::{Store, Type};
use super::wired::{self, WIRED};
use crate::core::Inline;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Module, Name};

#[derive(Default)]
pub struct Env<'a> {
    /// Of data types, synonyms and classes.
    pub kinds: FxHashMap<Symbol, Type>,
    pub synonyms: FxHashMap<Symbol, Rc<Synonym>>,
    pub data_types: FxHashMap<Symbol, Rc<DataType>>,
    pub constructors: FxHashMap<Symbol, Rc<Constructor>>,
    pub classes: FxHashMap<Symbol, Rc<Class<'a>>>,
    pub instances: Vec<Rc<Instance<'a>>>,
    pub instances_by_class: FxHashMap<Symbol, Vec<InstanceId>>,
    /// By class, and by the constructor of the last argument if it has one.
    pub instances_by_head: FxHashMap<(Symbol, Option<Symbol>), Vec<InstanceId>>,
    pub globals: FxHashMap<Symbol, Global<'a>>,
    /// Binders are unique, so nothing is ever removed.
    pub variables: FxHashMap<Name, Type>,
}

pub struct Synonym {
    pub params: Vec<Type>,
    pub body: Type,
}

pub struct DataType {
    pub params: Vec<Type>,
    /// The datatype context.
    pub context: Vec<Type>,
    pub constructors: Vec<Rc<Constructor>>,
    pub is_library: bool,
}

pub struct Constructor {
    pub name: Symbol,
    pub data: Symbol,
    pub index: usize,
    pub is_newtype: bool,
    /// Those of the data type.
    pub params: Vec<Type>,
    pub existentials: Vec<Type>,
    /// The constraints whose dictionaries it holds.
    pub context: Vec<Type>,
    /// The part of the datatype context that every use must satisfy.
    pub required: Vec<Type>,
    pub fields: Vec<Field>,
    pub result: Type,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub label: Option<Symbol>,
    pub strict: bool,
    pub ty: Type,
}

pub struct Class<'a> {
    pub name: Symbol,
    pub params: Vec<Type>,
    pub superclasses: Vec<Type>,
    pub methods: Vec<Method>,
    /// Positions of the determining and the determined parameters.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    pub body: &'a ast::Bindings,
    pub module: &'a Module,
}

pub struct Method {
    pub name: Symbol,
    /// In terms of the class's parameters, and without its constraint.
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(pub usize);

#[derive(Clone)]
pub struct Instance<'a> {
    /// Of its dictionary, as `Base.Show@Maybe`.
    pub name: Symbol,
    pub span: Span,
    pub class: Rc<Class<'a>>,
    pub variables: Vec<Type>,
    pub context: Vec<Type>,
    /// The class applied to its arguments.
    pub head: Type,
    pub body: InstanceBody<'a>,
    pub module: &'a Module,
}

#[derive(Clone, Copy)]
pub enum InstanceBody<'a> {
    Written(&'a ast::Bindings),
    Derived(&'a ast::Bindings),
    /// Takes its methods from the dictionary for this constraint.
    Newtype(Type),
    /// Made by the solver for this type constructor.
    Typeable(Symbol),
}

#[derive(Clone, Copy)]
pub struct Global<'a> {
    pub kind: GlobalKind<'a>,
    pub module: &'a Module,
}

#[derive(Clone, Copy)]
pub enum GlobalKind<'a> {
    /// A function that is checked along with its module.
    Function,
    /// A library function, whose signature and body are checked when they are needed.
    Deferred(Equations<'a>, &'a ast::Type),
    /// Bound by the pattern whose first variable is this.
    Pattern(Symbol),
    /// The class, and the position in its dictionary.
    Method(Symbol, usize),
    /// A field of this data type.
    Field(Symbol),
    Foreign(&'a ast::ForeignDecl),
    Seq,
    RealWorld,
}

/// A function as written.
#[derive(Clone, Copy)]
pub struct Equations<'a> {
    pub name: ast::Ident,
    pub clauses: &'a [ast::Clause],
    pub inline: Inline,
}

/// Top-level code that is checked and desugared as a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Value(Symbol),
    /// The class, and the position of the method in its dictionary.
    Default(Symbol, usize),
    /// The superclass or method at this position in the dictionary.
    InstanceField(InstanceId, usize),
    /// Runs `main`.
    Entry,
}

impl<'a> Equations<'a> {
    /// The method `name` in the body of a class or an instance.
    pub fn find(body: &'a ast::Bindings, name: Symbol) -> Option<Equations<'a>> {
        let wanted = Name::Global(name);
        let pragma = body.pragmas.iter().find(|(ident, _)| ident.name == wanted);
        let inline = pragma.map_or(Inline::Auto, |&(_, pragma)| inline(pragma));
        body.values.iter().find_map(|binding| match binding {
            ast::Binding::Function(name, clauses) if name.name == wanted => {
                Some(Equations { name: *name, clauses, inline })
            }
            _ => None,
        })
    }
}

pub fn inline(pragma: ast::Pragma) -> Inline {
    match pragma {
        ast::Pragma::Inline => Inline::Always,
        ast::Pragma::NoInline => Inline::Never,
    }
}

/// The symbol of a name that the resolver has made global.
pub fn global(name: Name) -> Symbol {
    match name {
        Name::Global(symbol) => symbol,
        _ => unreachable!("{name:?} is not global"),
    }
}

impl Class<'_> {
    /// The number of fields in its dictionary.
    pub fn size(&self) -> usize {
        self.superclasses.len() + self.methods.len()
    }

    /// The method at this position in the dictionary, unless a superclass is there.
    pub fn method(&self, position: usize) -> Option<&Method> {
        self.methods.get(position.checked_sub(self.superclasses.len())?)
    }
}

impl Constructor {
    pub fn position_of(&self, label: Symbol) -> Option<usize> {
        self.fields.iter().position(|field| field.label == Some(label))
    }

    /// The types of its dictionaries, then of its fields.
    pub fn contents(&self) -> impl Iterator<Item = Type> {
        self.context.iter().copied().chain(self.fields.iter().map(|field| field.ty))
    }
}

impl Env<'_> {
    pub fn add_data_type(&mut self, name: Symbol, data: DataType) {
        for constructor in &data.constructors {
            self.constructors.insert(constructor.name, constructor.clone());
        }
        self.data_types.insert(name, Rc::new(data));
    }

    /// Declares the tuple type of this name, if it is one and has not been used before.
    pub fn ensure_tuple(&mut self, store: &mut Store, name: Symbol) {
        if !self.kinds.contains_key(&name)
            && let Some(width) = wired::tuple_width(name)
        {
            let params: Vec<Type> =
                (0..width).map(|_| store.variable("a".into(), Store::STAR, 0)).collect();
            self.add_builtin(store, name, &params, &[(name, &params)]);
        }
    }

    pub fn add_list(&mut self, store: &mut Store) {
        let element = store.variable("a".into(), Store::STAR, 0);
        let fields = [element, store.list(element)];
        self.add_builtin(
            store,
            WIRED.list,
            &[element],
            &[(WIRED.list, &[]), (WIRED.cons, &fields)],
        );
    }

    fn add_builtin(
        &mut self,
        store: &mut Store,
        data: Symbol,
        params: &[Type],
        constructors: &[(Symbol, &[Type])],
    ) {
        let result = store.apply(data, params);
        let constructors = constructors.iter().enumerate().map(|(index, &(name, fields))| {
            Rc::new(Constructor {
                name,
                data,
                index,
                is_newtype: false,
                params: params.to_vec(),
                existentials: Vec::new(),
                context: Vec::new(),
                required: Vec::new(),
                fields: fields.iter().map(|&ty| Field { label: None, strict: false, ty }).collect(),
                result,
            })
        });
        let constructors = constructors.collect();
        self.kinds.insert(data, store.functions(&vec![Store::STAR; params.len()], Store::STAR));
        let params = params.to_vec();
        let context = Vec::new();
        self.add_data_type(data, DataType { params, context, constructors, is_library: true });
    }
}
