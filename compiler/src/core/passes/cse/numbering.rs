//! Gives equal numbers to expressions that are equal but for the names of their variables.
//!
//! A variable has the number of what it is bound to, so `sum a` equals `sum b` when `a` and `b`
//! have equal definitions, whether or not `b` is eliminated (§4.1).

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::heights::Heights;
use super::{Settings, top_level};
use crate::core::{Alt, Atom, Con, Expr, Inline, JoinPoint, Literal, Pattern, Prim, Program};
use crate::core::{Rep, Var};
use crate::graph::Component;
use crate::symbol::Symbol;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Number(usize);

/// What is known about one subexpression.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub number: Number,
    /// It has no effect, makes no jump out of itself, and does not plainly fail. Something that
    /// fails may stand for a result of any representation.
    pub shareable: bool,
    /// The position of the first node that is not part of it.
    pub end: usize,
}

pub struct Numbered {
    /// For each definition, its subexpressions in the order of `Expr::walk`.
    pub nodes: Vec<Vec<Node>>,
    /// The positions and numbers of the definitions that may be shared, each after those it uses.
    pub shared: Vec<(usize, Number)>,
}

pub fn number(program: &Program, settings: &Settings) -> Numbered {
    let mut numbering = Numbering {
        program,
        terms: IndexSet::default(),
        heights: Heights::default(),
        globals: FxHashMap::default(),
        locals: FxHashMap::default(),
        bound_at: FxHashMap::default(),
        nodes: Vec::new(),
    };
    let mut numbered = Numbered { nodes: vec![Vec::new(); program.defs.len()], shared: Vec::new() };
    for group in program.components() {
        let is_shared = |index: &usize| top_level::is_shared(program, *index, settings);
        let shared = group.members.iter().all(is_shared);
        numbering.top_level(&group, shared, &mut numbered);
    }
    numbered
}

/// The outermost layer of a term; its parts are numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Unique(usize),
    Atom(Atom),
    /// A function or recursive group of this height.
    Scope(u32),
    Param(usize, Rep),
    /// The result of an effect, given the effect before it.
    After,
    Field(Option<Con>, usize),
    Member(usize),
    /// An atom in an unboxed tuple, whose receiver may rely on its being evaluated.
    Evaluated,
    App,
    Con(Con),
    Tuple,
    Prim(Prim),
    Lam,
    Group,
    Jump,
    Case,
    ConAlt(Con),
    WordAlt(i64),
}

#[derive(Clone, Copy)]
struct Place {
    /// The height of the innermost function or group.
    height: u32,
    /// Stands for the effects since that function was entered.
    world: Number,
    /// Where the innermost action or `runST` begins.
    action: Position,
}

/// A position in `nodes`; `None`, which is least, is outside the definition.
type Position = Option<usize>;

const NOWHERE: Position = Some(usize::MAX);

#[derive(Clone, Copy)]
struct Summary {
    number: Number,
    /// Where the outermost state token or label that it uses is bound.
    tied_to: Position,
    returns: bool,
}

struct Numbering<'a> {
    program: &'a Program,
    terms: IndexSet<(Shape, Vec<Number>), FxBuildHasher>,
    heights: Heights,
    globals: FxHashMap<Symbol, Number>,
    locals: FxHashMap<Var, Number>,
    bound_at: FxHashMap<Var, usize>,
    nodes: Vec<Node>,
}

impl Numbering<'_> {
    fn term(&mut self, shape: Shape, parts: Vec<Number>) -> Number {
        Number(self.terms.insert_full((shape, parts)).0)
    }

    fn unique(&mut self) -> Number {
        self.term(Shape::Unique(self.terms.len()), Vec::new())
    }

    fn top_level(&mut self, group: &Component, shared: bool, numbered: &mut Numbered) {
        let defs = &self.program.defs;
        let members: Vec<_> = group.members.iter().filter_map(|at| defs.get_index(*at)).collect();
        let world = self.term(Shape::After, Vec::new());
        let mut place = Place { height: u32::MAX, world, action: None };
        let mut height = 0;
        if shared && group.recursive {
            let bodies = members.iter().map(|(_, def)| self.heights.definition(&def.body));
            height = 1 + bodies.fold(0, u32::max);
            place = self.enter(height, place);
            for (position, (name, _)) in members.iter().enumerate() {
                let number = self.term(Shape::Param(position, Rep::Lazy), vec![place.world]);
                self.globals.insert(**name, number);
            }
        }
        let mut bodies = Vec::new();
        for (&index, (_, def)) in group.members.iter().zip(&members) {
            height = height.max(self.heights.definition(&def.body));
            let body = self.visit(&def.body, place);
            bodies.push(if body.tied_to.is_some() { body.number } else { self.unique() });
            numbered.nodes[index] = std::mem::take(&mut self.nodes);
        }
        if shared {
            let numbers = if group.recursive { self.members(place, bodies) } else { bodies };
            for ((&index, (name, _)), number) in group.members.iter().zip(members).zip(numbers) {
                self.globals.insert(*name, number);
                self.heights.globals.insert(*name, height);
                numbered.shared.push((index, number));
            }
        }
    }

    /// The place inside a function or group. Only unused code can be as high as what encloses it.
    fn enter(&mut self, height: u32, outside: Place) -> Place {
        if height < outside.height {
            Place { height, world: self.term(Shape::Scope(height), Vec::new()), ..outside }
        } else {
            Place { world: self.unique(), ..outside }
        }
    }

    fn visit(&mut self, expr: &Expr, place: Place) -> Summary {
        let at = self.nodes.len();
        self.nodes.push(Node::default());
        let is_label = matches!(expr, Expr::Join(..) | Expr::JoinRec(..));
        expr.for_each_binder(|var| {
            self.bound_at.extend((is_label || var.rep == Rep::Void).then_some((*var, at)));
        });
        let summary = match expr {
            Expr::Lam(lambda) => {
                let is_action = lambda.params.iter().any(|param| param.rep == Rep::Void);
                let place =
                    Place { action: if is_action { Some(at) } else { place.action }, ..place };
                let function = self.function(lambda.params[0], &lambda.params, &lambda.body, place);
                Summary { returns: true, ..function }
            }
            Expr::Let(var, rhs, body) => {
                let rhs = self.visit(rhs, place);
                let opaque = var.inline == Inline::Never || rhs.tied_to <= Some(at);
                let number = if opaque { self.unique() } else { rhs.number };
                self.locals.insert(*var, number);
                self.body(body, rhs.tied_to, place)
            }
            Expr::Join(point, body) => {
                let target = self.join_point(point, place);
                self.locals.insert(point.label, target.number);
                let body = self.body(body, target.tied_to, place);
                Summary { returns: body.returns || target.returns, ..body }
            }
            Expr::LetRec(group, body) => {
                let vars: Vec<Var> = group.iter().map(|(var, _)| *var).collect();
                let all =
                    self.group(&vars, place, |this, i, inside| this.visit(&group[i].1, inside));
                self.body(body, all.tied_to, place)
            }
            Expr::JoinRec(points, body) => {
                let labels: Vec<Var> = points.iter().map(|point| point.label).collect();
                let all = self.group(&labels, place, |this, i, at| this.join_point(&points[i], at));
                let body = self.body(body, all.tied_to, place);
                Summary { returns: body.returns || all.returns, ..body }
            }
            Expr::Case(scrutinee, binder, alts) => self.case(scrutinee, *binder, alts, at, place),
            _ => self.leaf(expr, place),
        };
        let shareable = summary.returns && summary.tied_to >= Some(at);
        self.nodes[at] = Node { number: summary.number, shareable, end: self.nodes.len() };
        summary
    }

    fn body(&mut self, body: &Expr, tied_to: Position, place: Place) -> Summary {
        let body = self.visit(body, place);
        Summary { tied_to: body.tied_to.min(tied_to), ..body }
    }

    fn join_point(&mut self, point: &JoinPoint, place: Place) -> Summary {
        self.function(point.label, &point.params, &point.body, place)
    }

    fn function(&mut self, key: Var, params: &[Var], body: &Expr, place: Place) -> Summary {
        let inside = self.enter(self.heights.of_function(key), place);
        let mut parts = self.params(params, |param| param.rep, inside);
        let body = self.visit(body, inside);
        parts.extend([inside.world, body.number]);
        Summary { number: self.term(Shape::Lam, parts), ..body }
    }

    fn params(&mut self, vars: &[Var], rep: fn(&Var) -> Rep, inside: Place) -> Vec<Number> {
        let bind = |(position, var): (usize, &Var)| {
            let number = self.term(Shape::Param(position, rep(var)), vec![inside.world]);
            self.locals.insert(*var, number);
            number
        };
        vars.iter().enumerate().map(bind).collect()
    }

    fn group(
        &mut self,
        vars: &[Var],
        place: Place,
        mut member: impl FnMut(&mut Self, usize, Place) -> Summary,
    ) -> Summary {
        let start = Some(self.nodes.len() - 1);
        let inside = self.enter(vars.first().map_or(0, |var| self.heights.of_var(*var)), place);
        self.params(vars, |_| Rep::Lazy, inside);
        let all: Vec<Summary> = (0..vars.len()).map(|index| member(self, index, inside)).collect();
        let tied_to = all.iter().map(|each| each.tied_to).fold(NOWHERE, Position::min);
        let mut bodies: Vec<Number> = all.iter().map(|each| each.number).collect();
        if tied_to < start || vars.iter().any(|var| var.inline == Inline::Never) {
            bodies.push(self.unique());
        }
        let numbers = self.members(inside, bodies);
        self.locals.extend(vars.iter().copied().zip(numbers));
        Summary { number: inside.world, tied_to, returns: all.iter().any(|each| each.returns) }
    }

    /// The numbers that the members of a recursive group have outside it.
    fn members(&mut self, inside: Place, mut bodies: Vec<Number>) -> Vec<Number> {
        let count = bodies.len();
        bodies.push(inside.world);
        let group = self.term(Shape::Group, bodies);
        (0..count).map(|position| self.term(Shape::Member(position), vec![group])).collect()
    }

    fn case(
        &mut self,
        scrutinee: &Expr,
        binder: Var,
        alts: &[Alt],
        at: usize,
        mut place: Place,
    ) -> Summary {
        let Summary { mut number, mut tied_to, .. } = self.visit(scrutinee, place);
        let gives_token = alts.iter().any(|alt| match &alt.pattern {
            Pattern::Tuple(vars) => vars.iter().any(|var| var.rep == Rep::Void),
            _ => binder.rep == Rep::Void,
        });
        if gives_token || tied_to <= Some(at) {
            number = self.term(Shape::After, vec![place.world, number]);
            place.world = number;
            self.nodes[at + 1] = Node { number, shareable: false, ..self.nodes[at + 1] };
        }
        if let Expr::Prim(Prim::NewWorld, _) = scrutinee {
            (place.action, tied_to) = (Some(at), Some(at));
        }
        self.locals.insert(binder, number);
        let (mut parts, mut returns) = (vec![number], false);
        for Alt { pattern, body } in alts {
            let con = if let Pattern::Con(con, _) = pattern { Some(*con) } else { None };
            for (position, var) in pattern.vars().iter().enumerate() {
                let field = self.term(Shape::Field(con, position), vec![number]);
                self.locals.insert(*var, field);
            }
            let body = self.visit(body, place);
            parts.push(match pattern {
                Pattern::Con(con, _) => self.term(Shape::ConAlt(*con), vec![body.number]),
                Pattern::Word(word) => self.term(Shape::WordAlt(*word), vec![body.number]),
                Pattern::Tuple(_) | Pattern::Default => body.number,
            });
            tied_to = tied_to.min(body.tied_to);
            returns |= body.returns;
        }
        Summary { number: self.term(Shape::Case, parts), tied_to, returns }
    }

    fn leaf(&mut self, expr: &Expr, place: Place) -> Summary {
        let (mut parts, mut tied_to, mut returns) = (Vec::new(), NOWHERE, true);
        expr.for_each_atom(|&atom| {
            if atom.rep() == Rep::Void {
                let bound_at = atom.as_var().and_then(|token| self.bound_at.get(&token).copied());
                tied_to = tied_to.min(bound_at.or(place.action));
            }
            let number = self.atom(atom);
            let marked = matches!(expr, Expr::Tuple(_)) && self.program.is_evaluated(atom);
            parts.push(if marked { self.term(Shape::Evaluated, vec![number]) } else { number });
        });
        let number = match expr {
            Expr::App(..) => self.term(Shape::App, parts),
            Expr::Con(con, _) => match self.rebuilt(*con, &parts) {
                Some(matched) => matched,
                None => self.term(Shape::Con(*con), parts),
            },
            Expr::Tuple(_) => self.term(Shape::Tuple, parts),
            Expr::Prim(prim, _) => {
                returns = !prim.results().is_empty();
                tied_to = tied_to.filter(|_| *prim != Prim::NewWorld);
                self.term(Shape::Prim(*prim), parts)
            }
            Expr::Jump(label, _) => {
                returns = false;
                tied_to = tied_to.min(self.bound_at.get(label).copied());
                parts.push(self.locals[label]);
                self.term(Shape::Jump, parts)
            }
            _ => parts[0],
        };
        Summary { number, tied_to, returns }
    }

    fn atom(&mut self, atom: Atom) -> Number {
        match atom {
            Atom::Var(var) if var.rep == Rep::Void => self.atom(Atom::Lit(Literal::Void)),
            Atom::Var(var) => self.locals[&var],
            Atom::Global(name) if self.globals.contains_key(&name) => self.globals[&name],
            _ => self.term(Shape::Atom(atom), Vec::new()),
        }
    }

    /// The value that these are the fields of, in order.
    fn rebuilt(&self, con: Con, fields: &[Number]) -> Option<Number> {
        let whole = *self.terms[fields.first()?.0].1.first()?;
        let in_place = |(position, field): (usize, &Number)| {
            let (shape, parts) = &self.terms[field.0];
            *shape == Shape::Field(Some(con), position) && parts[0] == whole
        };
        fields.iter().enumerate().all(in_place).then_some(whole)
    }
}
