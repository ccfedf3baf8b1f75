//! Writes Core text. Names come from the source, numbered within one definition where they clash.

use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::implied_rep;
use super::{KEYWORDS, REPS, continues_name, starts_name};
use crate::core::*;
use crate::symbol::Symbol;

/// Deeper code is not indented further, so that the text stays linear in the program.
const MAX_INDENT: usize = 40;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.types.values().try_for_each(|data| writeln!(f, "{}", data_type(*data)))?;
        writeln!(f, "entry {}\n", name(&self.entry))?;
        f.write_str(&self.definitions_text())
    }
}

impl Program {
    /// The text without the types and the entry.
    pub fn definitions_text(&self) -> String {
        let constructors = self.types.values().flat_map(|data| Con::all(*data));
        let constructors: FxHashSet<Symbol> = constructors.map(Con::name).collect();
        let definition = |(name, def): (&Symbol, &Def)| {
            let mut printer = Printer {
                program: self,
                constructors: &constructors,
                text: String::new(),
                names: FxHashMap::default(),
                taken: FxHashMap::default(),
                used: FxHashSet::default(),
            };
            printer.def(*name, def);
            printer.text
        };
        self.defs.iter().map(definition).collect::<Vec<_>>().join("\n")
    }
}

struct Printer<'a> {
    program: &'a Program,
    constructors: &'a FxHashSet<Symbol>,
    text: String,
    names: FxHashMap<Var, Symbol>,
    /// Each local name in use, with the next number to try after it.
    taken: FxHashMap<Symbol, usize>,
    used: FxHashSet<Var>,
}

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", indent.min(MAX_INDENT)));
    }

    fn def(&mut self, global: Symbol, def: &Def) {
        def.body.for_each_use(&mut |var| {
            self.used.insert(var);
        });
        let library = (def.origin == Origin::Library).then_some("library");
        let instance = (def.role == Role::Instance).then_some("instance");
        let marks = marks(&[pragma(def.inline), library, instance]);
        self.signature(Atom::Global(global), 0);
        self.put(&format!("def {}{}{marks} =", name(&global), ty(def.ty)));
        self.right_side(&def.body, 0);
        self.put("\n");
    }

    fn signature(&mut self, function: Atom, indent: usize) {
        if let Some(signature) = self.program.signatures.get(function) {
            self.put(&format!("-- {signature}"));
            self.line(indent);
        }
    }

    /// On the same line if it is short or a lambda, and otherwise indented below.
    fn right_side(&mut self, expr: &Expr, indent: usize) {
        if is_one_line(expr) || matches!(expr, Expr::Lam(_)) {
            self.put(" ");
            self.expr(expr, indent);
        } else {
            self.line(indent + 1);
            self.expr(expr, indent + 1);
        }
    }

    fn expr(&mut self, expr: &Expr, indent: usize) {
        match expr {
            Expr::Atom(atom) => self.atom(*atom),
            Expr::App(function, args) => {
                self.atom(*function);
                self.arguments(args);
            }
            Expr::Con(con, fields) => {
                self.put(&name(&con.name()));
                self.arguments(fields);
            }
            Expr::Tuple(atoms) => self.tuple(atoms, |this, atom| this.atom(*atom)),
            Expr::Prim(prim, args) => {
                self.put(&primitive(*prim));
                self.arguments(args);
            }
            Expr::Jump(label, args) => {
                self.put("jump ");
                self.atom(Atom::Var(*label));
                self.arguments(args);
            }
            Expr::Lam(lambda) => {
                self.put("\\");
                for param in &lambda.params {
                    self.binder(*param, Rep::Lazy);
                    self.put(" ");
                }
                self.put("->");
                self.right_side(&lambda.body, indent);
            }
            Expr::Let(var, rhs, body) => {
                self.binding("let ", *var, &[], rhs, indent);
                self.body(body, indent);
            }
            Expr::Join(point, body) => {
                self.binding("join ", point.label, &point.params, &point.body, indent);
                self.body(body, indent);
            }
            Expr::LetRec(bindings, body) => {
                let members = bindings.iter().map(|(var, rhs)| (*var, &[][..], rhs));
                self.group("letrec", members.collect(), body, indent);
            }
            Expr::JoinRec(points, body) => {
                let members = points.iter().map(|p| (p.label, &p.params[..], &p.body));
                self.group("joinrec", members.collect(), body, indent);
            }
            Expr::Case(scrutinee, binder, alts) => self.case(scrutinee, *binder, alts, indent),
        }
    }

    fn binding(&mut self, keyword: &str, var: Var, params: &[Var], rhs: &Expr, indent: usize) {
        self.signature(Atom::Var(var), indent);
        self.put(keyword);
        self.binder(var, Rep::Lazy);
        for param in params {
            self.put(" ");
            self.binder(*param, Rep::Lazy);
        }
        self.put(" =");
        self.right_side(rhs, indent);
    }

    fn body(&mut self, body: &Expr, indent: usize) {
        self.put(" in");
        self.line(indent);
        self.expr(body, indent);
    }

    fn group(&mut self, word: &str, all: Vec<(Var, &[Var], &Expr)>, body: &Expr, indent: usize) {
        self.put(&format!("{word} {{"));
        for (position, (var, params, rhs)) in all.into_iter().enumerate() {
            self.put(if position > 0 { ";" } else { "" });
            self.line(indent + 1);
            self.binding("", var, params, rhs, indent + 1);
        }
        self.put(" }");
        self.body(body, indent);
    }

    fn case(&mut self, scrutinee: &Expr, binder: Var, alts: &[Alt], indent: usize) {
        if is_one_line(scrutinee) {
            self.put("case ");
            self.expr(scrutinee, indent);
        } else {
            self.put("case (");
            self.line(indent + 2);
            self.expr(scrutinee, indent + 2);
            self.put(")");
        }
        if self.used.contains(&binder) || binder.rep != implied_rep(alts) {
            self.put(" as ");
            self.binder(binder, Rep::Value);
        }
        if let [only] = alts {
            self.put(" of ");
            self.pattern(&only.pattern);
            self.line(indent);
            return self.expr(&only.body, indent);
        }
        self.put(" of {");
        for (position, alt) in alts.iter().enumerate() {
            self.put(if position > 0 { ";" } else { "" });
            self.line(indent + 1);
            self.pattern(&alt.pattern);
            self.right_side(&alt.body, indent + 1);
        }
        self.put(" }");
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Con(con, vars) => {
                self.put(&name(&con.name()));
                for (var, field) in vars.iter().zip(con.fields()) {
                    self.put(" ");
                    self.binder(*var, field.rep);
                }
            }
            Pattern::Word(word) => self.put(&word.to_string()),
            Pattern::Tuple(vars) => self.tuple(vars, |this, var| this.binder(*var, Rep::Lazy)),
            Pattern::Default => self.put("_"),
        }
        self.put(" ->");
    }

    fn tuple<T>(&mut self, items: &[T], item: fn(&mut Self, &T)) {
        self.put("(#");
        for (position, each) in items.iter().enumerate() {
            self.put(if position > 0 { ", " } else { " " });
            item(self, each);
        }
        self.put(" #)");
    }

    fn arguments(&mut self, atoms: &[Atom]) {
        for atom in atoms {
            self.put(" ");
            self.atom(*atom);
        }
    }

    fn atom(&mut self, atom: Atom) {
        let text = match atom {
            Atom::Var(var) => name(&self.local(var)),
            Atom::Global(g) if self.constructors.contains(&g) => format!("@{}", name(&g)),
            Atom::Global(global) => name(&global),
            Atom::Con(con) => name(&con.name()),
            Atom::Lit(value) => literal(value),
        };
        self.put(&text);
    }

    fn binder(&mut self, var: Var, usual: Rep) {
        self.atom(Atom::Var(var));
        if var.rep != usual {
            self.put(&format!(":{}", rep(var.rep)));
        }
        self.put(&format!("{}{}", ty(var.ty), marks(&[pragma(var.inline)])));
    }

    fn local(&mut self, var: Var) -> Symbol {
        if let Some(known) = self.names.get(&var) {
            return *known;
        }
        let mut number = self.taken.get(&var.name).copied().unwrap_or(1);
        let mut chosen = var.name;
        while self.taken.contains_key(&chosen)
            || self.program.defs.contains_key(&chosen)
            || self.constructors.contains(&chosen)
        {
            chosen = format!("{}{number}", var.name).into();
            number += 1;
        }
        self.taken.insert(chosen, 1);
        self.taken.insert(var.name, number);
        self.names.insert(var, chosen);
        chosen
    }
}

fn is_one_line(expr: &Expr) -> bool {
    let mut childless = true;
    expr.for_each_child(|_| childless = false);
    childless
}

pub fn data_type(data: Data) -> String {
    let mut text = format!("data {}", name(&data.name));
    for con in Con::all(data) {
        text += if con.index == 0 { " = " } else { " | " };
        text += &name(&con.name());
        if !con.fields().is_empty() {
            let fields = con.fields().iter().map(|f| format!("{}{}", rep(f.rep), ty(f.ty)));
            text += &format!("({})", fields.collect::<Vec<_>>().join(", "));
        }
    }
    text
}

pub fn primitive(prim: Prim) -> String {
    let reps = |reps: &[Rep]| reps.iter().map(|each| rep(*each)).collect::<Vec<_>>().join(", ");
    match prim {
        Prim::Foreign(_) => {
            format!("%ccall {}({})({})", prim.name(), reps(prim.operands()), reps(prim.results()))
        }
        _ => format!("%{}", prim.name()),
    }
}

pub fn literal(literal: Literal) -> String {
    match literal {
        Literal::Word(word) => word.to_string(),
        Literal::Double(bits) if !f64::from_bits(bits).is_finite() => format!("{bits:#x}##"),
        Literal::Double(bits) => format!("{:?}##", f64::from_bits(bits)),
        Literal::Float(bits) if !f32::from_bits(bits).is_finite() => format!("{bits:#x}#"),
        Literal::Float(bits) => format!("{:?}#", f32::from_bits(bits)),
        Literal::Bytes(bytes) => quoted(&bytes, '"'),
        Literal::Void => "void".to_owned(),
    }
}

pub fn name(text: &str) -> String {
    let plain = text.starts_with(starts_name) && text.chars().all(continues_name);
    if plain && !KEYWORDS.contains(&text) { text.to_owned() } else { quoted(text.as_bytes(), '`') }
}

fn quoted(bytes: &[u8], quote: char) -> String {
    let mut text = String::from(quote);
    for &byte in bytes {
        match char::from(byte) {
            c @ ' '..='~' if c != quote && c != '\\' => text.push(c),
            _ => write!(text, "\\{byte:02x}").expect("a string accepts any text"),
        }
    }
    text.push(quote);
    text
}

pub fn rep(rep: Rep) -> &'static str {
    REPS.iter().find(|(_, each)| *each == rep).expect("every representation is listed").0
}

fn ty(ty: Ty) -> String {
    let head = match ty.head {
        Head::Unknown if !ty.function => return String::new(),
        Head::Unknown => "_".to_owned(),
        Head::Dictionary => "dict".to_owned(),
        Head::Data(data) => name(&data),
    };
    if ty.function { format!("::[{head}]") } else { format!("::{head}") }
}

pub fn pragma(inline: Inline) -> Option<&'static str> {
    match inline {
        Inline::Auto => None,
        Inline::Always => Some("inline"),
        Inline::Never => Some("noinline"),
    }
}

pub fn marks(marks: &[Option<&str>]) -> String {
    let present: Vec<&str> = marks.iter().flatten().copied().collect();
    if present.is_empty() { String::new() } else { format!(" [{}]", present.join(", ")) }
}
