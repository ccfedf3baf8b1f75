//! Types, kinds and constraints, as nodes of one arena with union-find for the unknown ones.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::wired::{self, WIRED};
use crate::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

/// How many signatures, inferred bindings and existential patterns enclose a place.
pub type Level = u32;

#[derive(Clone, Copy)]
pub enum Node {
    Unknown(Unknown),
    /// An unknown that has been found. `Store::node` never returns this.
    Solved(Type),
    Variable(Variable),
    Con(Symbol),
    App(Type, Type),
    Forall(usize),
}

#[derive(Clone, Copy)]
pub struct Unknown {
    pub name: Symbol,
    /// It may not come to mention a variable of a deeper level.
    pub level: Level,
    /// It is the type of an expression and not the value of a type variable, so it may turn out
    /// to be unboxed or of higher rank.
    pub open: bool,
}

/// Bound by a `forall`, or rigid while something is checked against its signature.
#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Symbol,
    pub kind: Type,
    pub level: Level,
    /// May be instantiated at an unboxed type.
    pub open: bool,
}

/// `forall variables. context => body`
pub struct Scheme {
    pub variables: Vec<Type>,
    pub context: Vec<Type>,
    pub body: Type,
    /// The variables' names are in scope in the binding that has this signature.
    pub scoped: bool,
}

pub type Substitution = Vec<(Type, Type)>;

pub struct Store {
    nodes: Vec<Cell<Node>>,
    /// Whether each node was free of unknowns and variables when it was made.
    ground: Vec<bool>,
    schemes: Vec<Rc<Scheme>>,
    constructors: FxHashMap<Symbol, Type>,
}

impl Store {
    /// The kind of the types of values.
    pub const STAR: Type = Type(0);
    pub const CONSTRAINT: Type = Type(1);
    const ARROW: Type = Type(2);

    pub fn new() -> Store {
        let mut store = Store {
            nodes: Vec::new(),
            ground: Vec::new(),
            schemes: Vec::new(),
            constructors: FxHashMap::default(),
        };
        for name in [WIRED.star, WIRED.constraint, WIRED.arrow] {
            store.con(name);
        }
        store
    }

    fn add(&mut self, node: Node, ground: bool) -> Type {
        self.nodes.push(Cell::new(node));
        self.ground.push(ground);
        Type(self.nodes.len() as u32 - 1)
    }

    pub fn con(&mut self, name: Symbol) -> Type {
        if let Some(&known) = self.constructors.get(&name) {
            return known;
        }
        let ty = self.add(Node::Con(name), true);
        self.constructors.insert(name, ty);
        ty
    }

    pub fn unknown(&mut self, unknown: Unknown) -> Type {
        self.add(Node::Unknown(unknown), false)
    }

    pub fn variable(&mut self, name: Symbol, kind: Type, level: Level) -> Type {
        self.add(Node::Variable(Variable { name, kind, level, open: false }), false)
    }

    /// A new variable with the name and kind of `variable`.
    pub fn copy_variable(&mut self, variable: Type, level: Level) -> Type {
        let Variable { name, kind, .. } = self.as_variable(variable);
        self.variable(name, kind, level)
    }

    pub fn app(&mut self, function: Type, argument: Type) -> Type {
        let ground = self.is_ground(function) && self.is_ground(argument);
        self.add(Node::App(function, argument), ground)
    }

    pub fn apply(&mut self, name: Symbol, args: &[Type]) -> Type {
        let head = self.con(name);
        args.iter().fold(head, |function, &arg| self.app(function, arg))
    }

    pub fn function(&mut self, parameter: Type, result: Type) -> Type {
        let partial = self.app(Store::ARROW, parameter);
        self.app(partial, result)
    }

    pub fn functions(&mut self, parameters: &[Type], result: Type) -> Type {
        parameters.iter().rfold(result, |result, &parameter| self.function(parameter, result))
    }

    pub fn list(&mut self, element: Type) -> Type {
        self.apply(WIRED.list, &[element])
    }

    pub fn string(&mut self) -> Type {
        let char = self.con(WIRED.char);
        self.list(char)
    }

    pub fn tuple(&mut self, components: &[Type]) -> Type {
        self.apply(wired::tuple(components.len()), components)
    }

    /// The body itself if nothing is quantified.
    pub fn quantify(&mut self, scheme: Scheme) -> Type {
        if scheme.variables.is_empty() && scheme.context.is_empty() {
            return scheme.body;
        }
        self.schemes.push(Rc::new(scheme));
        self.add(Node::Forall(self.schemes.len() - 1), false)
    }

    pub fn forall(&mut self, variables: Vec<Type>, context: Vec<Type>, body: Type) -> Type {
        self.quantify(Scheme { variables, context, body, scoped: false })
    }

    pub fn is_ground(&self, ty: Type) -> bool {
        self.ground[ty.0 as usize]
    }

    pub fn set(&self, ty: Type, node: Node) {
        self.nodes[ty.0 as usize].set(node);
    }

    /// Follows solved unknowns, and shortens the path.
    pub fn resolve(&self, ty: Type) -> Type {
        let Node::Solved(next) = self.nodes[ty.0 as usize].get() else { return ty };
        let root = self.resolve(next);
        self.set(ty, Node::Solved(root));
        root
    }

    pub fn node(&self, ty: Type) -> Node {
        self.nodes[self.resolve(ty).0 as usize].get()
    }

    pub fn as_variable(&self, ty: Type) -> Variable {
        match self.node(ty) {
            Node::Variable(variable) => variable,
            _ => unreachable!("only variables are quantified"),
        }
    }

    pub fn as_scheme(&self, ty: Type) -> Option<Rc<Scheme>> {
        let Node::Forall(index) = self.node(ty) else { return None };
        Some(self.schemes[index].clone())
    }

    pub fn as_function(&self, ty: Type) -> Option<(Type, Type)> {
        let Node::App(partial, result) = self.node(ty) else { return None };
        let Node::App(head, parameter) = self.node(partial) else { return None };
        (self.resolve(head) == Store::ARROW).then_some((parameter, result))
    }

    /// What is applied, under all the applications.
    pub fn head_node(&self, ty: Type) -> Node {
        match self.node(ty) {
            Node::App(function, _) => self.head_node(function),
            node => node,
        }
    }

    pub fn head(&self, ty: Type) -> Option<Symbol> {
        if let Node::Con(name) = self.head_node(ty) { Some(name) } else { None }
    }

    pub fn args(&self, mut ty: Type) -> Vec<Type> {
        let mut args = Vec::new();
        while let Node::App(function, argument) = self.node(ty) {
            args.push(argument);
            ty = function;
        }
        args.reverse();
        args
    }

    pub fn is_unlifted(&self, ty: Type) -> bool {
        self.head(ty)
            .is_some_and(|head| head == WIRED.unboxed_tuple || WIRED.unlifted_rep(head).is_some())
    }

    /// The dictionaries and arguments that a value of this type takes, and what it then gives.
    pub fn signature_parts(&self, mut ty: Type) -> (Vec<Type>, Type) {
        let mut parameters = Vec::new();
        loop {
            if let Some(scheme) = self.as_scheme(ty) {
                parameters.extend(&scheme.context);
                ty = scheme.body;
            } else if let Some((parameter, result)) = self.as_function(ty) {
                parameters.push(parameter);
                ty = result;
            } else {
                return (parameters, ty);
            }
        }
    }

    /// Calls `visit` on each occurrence of an unknown or a variable, from left to right.
    pub fn visit_leaves(&self, ty: Type, visit: &mut impl FnMut(Type, Node)) {
        let ty = self.resolve(ty);
        match self.node(ty) {
            _ if self.is_ground(ty) => {}
            Node::App(function, argument) => {
                self.visit_leaves(function, visit);
                self.visit_leaves(argument, visit);
            }
            Node::Forall(index) => {
                let scheme = &self.schemes[index];
                for &part in scheme.context.iter().chain([&scheme.body]) {
                    self.visit_leaves(part, visit);
                }
            }
            leaf => visit(ty, leaf),
        }
    }

    pub fn mentions(&self, ty: Type, variable: Type) -> bool {
        let mut found = false;
        self.visit_leaves(ty, &mut |leaf, _| found |= leaf == variable);
        found
    }

    /// The unknowns of at least this level, with repeats.
    pub fn unknowns(&self, ty: Type, level: Level) -> Vec<Type> {
        let mut unknowns = Vec::new();
        self.visit_leaves(ty, &mut |leaf, node| {
            if matches!(node, Node::Unknown(unknown) if unknown.level >= level) {
                unknowns.push(leaf);
            }
        });
        unknowns
    }

    pub fn substitute(&mut self, ty: Type, substitution: &[(Type, Type)]) -> Type {
        let ty = self.resolve(ty);
        match self.node(ty) {
            _ if self.is_ground(ty) || substitution.is_empty() => ty,
            Node::Variable(_) => {
                substitution.iter().rfind(|pair| pair.0 == ty).map_or(ty, |pair| pair.1)
            }
            Node::App(function, argument) => {
                let new_function = self.substitute(function, substitution);
                let new_argument = self.substitute(argument, substitution);
                let same = (new_function, new_argument) == (function, argument);
                if same { ty } else { self.app(new_function, new_argument) }
            }
            Node::Forall(index) => {
                // Renaming keeps a synonym's `forall` from capturing when it is nested in itself.
                let scheme = self.schemes[index].clone();
                let variables: Vec<Type> =
                    scheme.variables.iter().map(|&old| self.copy_variable(old, 0)).collect();
                let inner = [substitution, &pair_up(&scheme.variables, &variables)].concat();
                let context = self.substitute_all(&scheme.context, &inner);
                let body = self.substitute(scheme.body, &inner);
                self.forall(variables, context, body)
            }
            _ => ty,
        }
    }

    pub fn substitute_all(&mut self, types: &[Type], substitution: &[(Type, Type)]) -> Vec<Type> {
        types.iter().map(|&ty| self.substitute(ty, substitution)).collect()
    }
}

pub fn pair_up(variables: &[Type], values: &[Type]) -> Substitution {
    variables.iter().copied().zip(values.iter().copied()).collect()
}
