//! Writes GRIN text. Names come from the source, numbered within one function where they clash.

use std::fmt;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::text::{data_type, literal, marks, name, pragma, primitive, rep};
use crate::core::{Con, Data, Literal, Origin, Rep, Var};
use crate::grin::*;
use crate::symbol::Symbol;

/// Deeper code is not indented further, so that the text stays linear in the program.
const MAX_INDENT: usize = 40;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text_with(&|_| String::new()))
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let function = self.function().map(|function| name(&function)).unwrap_or_default();
        match *self {
            Tag::Con(con) => f.write_str(&name(&con.name())),
            Tag::Thunk(Thunk { update: Update::Indirect, .. }) => write!(f, "[thunk {function}]"),
            Tag::Thunk(Thunk { update: Update::Never, .. }) => write!(f, "[unshared {function}]"),
            Tag::Thunk(Thunk { update: Update::InPlace(con), .. }) => {
                write!(f, "[in_place {function} {}]", Tag::Con(con))
            }
            Tag::Closure(Closure { arity, fields, .. }) => {
                let fields: Vec<&str> = fields.iter().copied().map(rep).collect();
                write!(f, "[closure {function} {arity} ({})]", fields.join(", "))
            }
        }
    }
}

impl Program {
    /// The text, with what `note` says of each variable after its binder.
    pub fn text_with(&self, note: &dyn Fn(Var) -> String) -> String {
        let types = self.types();
        let constructors = types.iter().flat_map(|data| Con::all(*data)).map(Con::name).collect();
        let text: String = types.iter().map(|data| data_type(*data) + "\n").collect();
        let names = FxHashMap::default();
        let mut printer = Printer { text, note, constructors, names, taken: FxHashMap::default() };
        printer.text += &format!("entry {}\n", name(&self.entry));
        for (global, node) in &self.statics {
            let marks = marks(&[self.opaque.contains(global).then_some("noinline")]);
            let node = printer.node(node);
            printer.text += &format!("static {}{marks} = {node}\n", name(global));
        }
        self.functions.iter().for_each(|(global, function)| printer.function(*global, function));
        printer.text
    }

    /// The data types that the program mentions.
    fn types(&self) -> IndexSet<Data> {
        let mut tags: Vec<Tag> = self.statics.values().map(|node| node.tag).collect();
        let mut atoms: Vec<Atom> = self.statics.values().flat_map(|n| n.fields.clone()).collect();
        for function in self.functions.values() {
            function.body.for_each_tag(|tag| tags.push(tag));
            function.body.walk(&mut |block| {
                block.for_each_atom(|atom| atoms.push(*atom));
                let Exit::Case(_, arms) = &block.exit else { return };
                for arm in arms {
                    if let Pattern::Con(con) = arm.pattern {
                        tags.push(Tag::Con(con));
                    }
                }
            });
        }
        let of_tag = |tag: Tag| match tag {
            Tag::Con(con) | Tag::Thunk(Thunk { update: Update::InPlace(con), .. }) => {
                Some(con.data)
            }
            _ => None,
        };
        let of_atom = |atom: Atom| if let Atom::Con(con) = atom { Some(con.data) } else { None };
        tags.into_iter().filter_map(of_tag).chain(atoms.into_iter().filter_map(of_atom)).collect()
    }
}

struct Printer<'a> {
    text: String,
    note: &'a dyn Fn(Var) -> String,
    constructors: FxHashSet<Symbol>,
    names: FxHashMap<Var, Symbol>,
    /// Each local name in use, with the last number tried after it.
    taken: FxHashMap<Symbol, usize>,
}

impl Printer<'_> {
    fn line(&mut self, indent: usize, text: &str) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", indent.min(MAX_INDENT)));
        self.text.push_str(text);
    }

    fn function(&mut self, global: Symbol, function: &Function) {
        (self.names, self.taken) = Default::default();
        let library = (function.origin == Origin::Library).then_some("library");
        let marks = marks(&[pragma(function.inline), library]);
        let role = match function.role {
            Role::Plain => String::new(),
            Role::Apply => " as apply".to_owned(),
            Role::Select(con, field) => format!(" as select {} {field}", Tag::Con(con)),
        };
        let params = self.binders(&function.params);
        self.line(0, &format!("def {}({params}){marks}{role}", name(&global)));
        self.braces(&function.body, 1);
        self.text.push('\n');
    }

    fn braces(&mut self, block: &Block, indent: usize) {
        self.text += " {";
        self.block(block, indent);
        self.text += " }";
    }

    fn block(&mut self, block: &Block, indent: usize) {
        for Stmt { vars, op } in &block.stmts {
            let text = match vars[..] {
                [] => self.op(op),
                _ => format!("let {} = {}", self.binders(vars), self.op(op)),
            };
            self.line(indent, &text);
        }
        let text = match &block.exit {
            Exit::Return(results) => format!("return{}", self.atoms(results)),
            Exit::Tail(call) => format!("tail {}", self.call(call)),
            Exit::Jump(label, args) => format!("jump {}{}", self.local(*label), self.atoms(args)),
            Exit::Trap(message) => format!("trap {}", literal(Literal::bytes(message.as_bytes()))),
            Exit::Unreachable => "unreachable".to_owned(),
            Exit::Case(scrutinee, arms) => return self.case(*scrutinee, arms, indent),
            Exit::Join(points, body) => return self.join(points, body, indent),
        };
        self.line(indent, &text);
    }

    fn case(&mut self, scrutinee: Atom, arms: &[Arm], indent: usize) {
        let scrutinee = self.atom(scrutinee);
        self.line(indent, &format!("case {scrutinee} of {{"));
        for arm in arms {
            let pattern = match arm.pattern {
                Pattern::Word(word) => word.to_string(),
                Pattern::Con(con) => Tag::Con(con).to_string(),
                Pattern::Node(tag) => tag.to_string(),
                Pattern::Evaluated => "(evaluated)".to_owned(),
                Pattern::Suspended => "(suspended)".to_owned(),
                Pattern::Default => "_".to_owned(),
            };
            self.line(indent + 1, &pattern);
            self.braces(&arm.body, indent + 2);
        }
        self.text += " }";
    }

    fn join(&mut self, points: &[JoinPoint], body: &Block, indent: usize) {
        self.line(indent, "join");
        for point in points {
            let head = format!("{}({})", self.local(point.label), self.binders(&point.params));
            self.line(indent + 1, &head);
            self.braces(&point.body, indent + 2);
        }
        self.line(indent, "in");
        self.block(body, indent);
    }

    fn op(&mut self, op: &Op) -> String {
        match op {
            Op::Unit(atom) => format!("unit({})", self.atom(*atom)),
            Op::Store(nodes) => {
                let nodes: Vec<String> = nodes.iter().map(|node| self.node(node)).collect();
                format!("store {}", nodes.join(", "))
            }
            Op::Fetch(pointer, tag) => format!("fetch {tag}({})", self.atom(*pointer)),
            Op::Call(call) => self.call(call),
            Op::Enter(pointer, thunk, args) => {
                format!("enter {}{}", Tag::Thunk(*thunk), self.headed(*pointer, args))
            }
            Op::Update(pointer, value) => format!("update{}", self.atoms(&[*pointer, *value])),
            Op::Overwrite(pointer, con, fields) => {
                format!("overwrite {}{}", Tag::Con(*con), self.headed(*pointer, fields))
            }
            Op::Spend(pointer) => format!("spend({})", self.atom(*pointer)),
            Op::Prim(prim, operands) => format!("{} {}", primitive(*prim), self.atoms(operands)),
        }
    }

    fn call(&mut self, call: &Call) -> String {
        match call {
            Call::Direct(function, args) => format!("call {}{}", name(function), self.atoms(args)),
            Call::Eval(pointer) => format!("eval({})", self.atom(*pointer)),
            Call::Apply(function, args) => format!("apply{}", self.headed(*function, args)),
        }
    }

    fn node(&mut self, node: &Node) -> String {
        format!("{}{}", node.tag, self.atoms(&node.fields))
    }

    fn headed(&mut self, first: Atom, rest: &[Atom]) -> String {
        self.atoms(&[&[first], rest].concat())
    }

    fn atoms(&mut self, atoms: &[Atom]) -> String {
        format!("({})", atoms.iter().map(|atom| self.atom(*atom)).collect::<Vec<_>>().join(", "))
    }

    fn atom(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.local(var),
            Atom::Global(global) => format!("@{}", name(&global)),
            Atom::Con(con) => name(&con.name()),
            Atom::Lit(value) => literal(value),
        }
    }

    fn binders(&mut self, vars: &[Var]) -> String {
        let binder = |var: &Var| {
            let held =
                if var.rep == Rep::Lazy { String::new() } else { format!(":{}", rep(var.rep)) };
            format!("{}{held}{}", self.local(*var), (self.note)(*var))
        };
        vars.iter().map(binder).collect::<Vec<_>>().join(", ")
    }

    fn local(&mut self, var: Var) -> String {
        let chosen = self.names.entry(var).or_insert_with(|| {
            let mut chosen = var.name;
            while self.taken.contains_key(&chosen) || self.constructors.contains(&chosen) {
                let number = self.taken.entry(var.name).or_default();
                *number += 1;
                chosen = format!("{}{number}", var.name).into();
            }
            self.taken.insert(chosen, 0);
            chosen
        });
        name(chosen)
    }
}
