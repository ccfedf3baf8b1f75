//! GRIN to the flowgraph.

mod body;
mod cases;
mod layout;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Header, LAST_TAG, Object, Operand, Program};
use crate::core::{Atom, Literal};
use crate::grin::{self, Call, Exit, Node, Op, Role, Tag, Thunk, Update};
use crate::symbol::Symbol;
use body::Builder;
use layout::{FILLER, Layout, arrange, con_tag, immediate};

pub fn lower(source: &grin::Program) -> Program {
    let mut lowering = Lowering { source, entries: IndexMap::new(), names: FxHashSet::default() };
    let statics = (source.statics.iter())
        .map(|(&name, node)| {
            (name, lowering.object(node, |lowering, atom| lowering.constant(atom)))
        })
        .collect();
    let absorbed = absorbed_functions(source);
    let mut functions = IndexMap::new();
    for (&name, function) in source.functions.iter().filter(|(name, _)| !absorbed.contains(name)) {
        functions.insert(name, Builder::new(&mut lowering, function.origin).function(name));
    }
    let mut done = 0;
    while let Some((&thunk, &name)) = lowering.entries.get_index(done) {
        let builder = Builder::new(&mut lowering, source.functions[&thunk.function].origin);
        functions.insert(name, builder.entry(thunk, absorbed.contains(&thunk.function)));
        done += 1;
    }
    Program { functions, statics, entry: source.entry }
}

struct Lowering<'a> {
    source: &'a grin::Program,
    /// The function that evaluates each kind of thunk met so far.
    entries: IndexMap<Thunk, Symbol>,
    names: FxHashSet<Symbol>,
}

impl Lowering<'_> {
    fn constant(&self, atom: Atom) -> Operand {
        match atom {
            Atom::Global(name) => {
                Operand::Static(name, pointer_tag(self.source.statics[&name].tag))
            }
            Atom::Con(con) => immediate(con),
            Atom::Lit(Literal::Void) => Operand::word(FILLER),
            Atom::Lit(literal) => Operand::Lit(literal),
            Atom::Var(var) => unreachable!("a static node mentions the variable {}", var.name),
        }
    }

    fn entry_name(&mut self, thunk: Thunk) -> Symbol {
        *self.entries.entry(thunk).or_insert_with(|| {
            let suffix = match thunk.update {
                Update::Indirect => "thunk",
                Update::Never => "once",
                Update::InPlace(_) => "inplace",
            };
            let mut name = Symbol::from(format!("{}${suffix}", thunk.function));
            while self.source.functions.contains_key(&name) || !self.names.insert(name) {
                name = format!("{name}'").into();
            }
            name
        })
    }

    fn layout(&mut self, tag: Tag) -> Layout {
        let (mut shape, positions) = arrange(&self.source.fields(tag));
        let header = match tag {
            Tag::Con(con) => return Layout::of_con(con),
            Tag::Closure(closure) => {
                shape.words += usize::from(closure.arity >= LAST_TAG);
                Header::Code(shape, closure.function)
            }
            Tag::Thunk(thunk) => {
                match (self.source.functions[&thunk.function].role, thunk.update) {
                    (Role::Select(con, field), Update::Indirect) if con.family_size() == 1 => {
                        Header::Selector(
                            Layout::of_con(con).positions[field],
                            self.entry_name(thunk),
                        )
                    }
                    (_, update) => {
                        // Every thunk has room for an exception.
                        let least = match update {
                            Update::InPlace(con) => 2 + con.fields().len(),
                            Update::Indirect | Update::Never => 2,
                        };
                        shape.words = shape.words.max(least);
                        Header::Code(shape, self.entry_name(thunk))
                    }
                }
            }
        };
        Layout { header, tag: pointer_tag(tag), positions }
    }

    fn object(&mut self, node: &Node, operand: impl Fn(&Self, Atom) -> Operand) -> Object {
        let Layout { header, tag, positions } = self.layout(node.tag);
        let mut fields = vec![Operand::word(FILLER); positions.len()];
        for (&atom, position) in node.fields.iter().zip(positions) {
            fields[position - 1] = operand(self, atom);
        }
        if let Tag::Closure(closure) = node.tag
            && closure.arity >= LAST_TAG
        {
            fields.push(Operand::word(closure.arity as i64));
        }
        Object { header, tag, fields }
    }
}

fn pointer_tag(tag: Tag) -> u8 {
    match tag {
        Tag::Con(con) => con_tag(con),
        Tag::Thunk(_) => 0,
        Tag::Closure(closure) => closure.arity.min(LAST_TAG) as u8,
    }
}

/// The functions that are only ever the code of one kind of thunk, and so become its entry.
fn absorbed_functions(source: &grin::Program) -> FxHashSet<Symbol> {
    let mut sole_use: FxHashMap<Symbol, Option<Thunk>> = FxHashMap::default();
    let mut note = |function: Symbol, thunk: Option<Thunk>| {
        let known = sole_use.entry(function).or_insert(thunk);
        *known = known.filter(|_| *known == thunk);
    };
    note(source.entry, None);
    let mut tags: Vec<Tag> = source.statics.values().map(|node| node.tag).collect();
    let mut blocks: Vec<&grin::Block> = source.functions.values().map(|f| &f.body).collect();
    while let Some(block) = blocks.pop() {
        for stmt in &block.stmts {
            match &stmt.op {
                Op::Store(nodes) => tags.extend(nodes.iter().map(|node| node.tag)),
                Op::Fetch(_, tag) => tags.push(*tag),
                Op::Call(Call::Direct(function, _)) | Op::Enter(_, Thunk { function, .. }, _) => {
                    note(*function, None);
                }
                _ => {}
            }
        }
        match &block.exit {
            Exit::Tail(Call::Direct(function, _)) => note(*function, None),
            Exit::Case(_, arms) => {
                blocks.extend(arms.iter().map(|arm| &arm.body));
                tags.extend(arms.iter().filter_map(|arm| cases::node_tag(arm.pattern)));
            }
            Exit::Join(points, body) => {
                blocks.extend(points.iter().map(|point| &point.body).chain([&**body]));
            }
            _ => {}
        }
    }
    for tag in tags {
        match tag {
            Tag::Thunk(thunk) => note(thunk.function, Some(thunk)),
            Tag::Closure(closure) => note(closure.function, None),
            Tag::Con(_) => {}
        }
    }
    sole_use.into_iter().filter_map(|(function, thunk)| thunk.map(|_| function)).collect()
}
