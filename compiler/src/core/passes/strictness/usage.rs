//! Which parts of each value may be used at all, and whether its box is needed.
//!
//! Where `projects` is set, absent arguments and fields are replaced by stand-ins and bindings
//! that only fed them are dropped, so that an absent variable has no occurrence left.

use rustc_hash::FxHashMap;

use super::formula::Path;
use super::interpret::Interpreter;
use crate::core::{Atom, Con, Expr, Inline, Pattern, Program, Rep, Var};

const MAX_DEPTH: usize = 3;

/// A product that is returned as it came may be rebuilt there if it has at most this many fields.
const MAX_REBUILT_FIELDS: usize = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    #[default]
    Absent,
    /// Evaluated, and used through `Usage::fields` alone.
    Opened,
    /// Returned, so every part may be used.
    Returned,
    /// Stored or passed on in its box.
    Boxed,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Usage {
    level: Level,
    /// Present if it is taken apart as a product somewhere.
    fields: Option<(Con, Vec<Usage>)>,
}

const BOXED: Usage = Usage { level: Level::Boxed, fields: None };
const RETURNED: Usage = Usage { level: Level::Returned, fields: None };
const OPENED: Usage = Usage { level: Level::Opened, fields: None };
static ABSENT: Usage = Usage { level: Level::Absent, fields: None };

impl Usage {
    pub fn is_absent(&self) -> bool {
        self.level == Level::Absent
    }

    /// The constructor and the use of each field, unless unboxing would mostly mean reboxing.
    pub fn worth_unboxing(&self) -> Option<(Con, Vec<Usage>)> {
        let con = self.fields.as_ref()?.0;
        let worth = match self.level {
            Level::Absent | Level::Opened => true,
            Level::Returned => con.fields().len() <= MAX_REBUILT_FIELDS,
            Level::Boxed => matches!(con.fields(), [only] if !only.rep.is_pointer()),
        };
        worth.then(|| (con, (0..con.fields().len()).map(|index| self.field(index)).collect()))
    }

    fn field(&self, index: usize) -> Usage {
        let mut usage =
            self.fields.as_ref().and_then(|(_, all)| all.get(index)).cloned().unwrap_or_default();
        if self.level > Level::Opened {
            usage.level = usage.level.max(self.level);
        }
        usage
    }

    /// Returns whether anything was added.
    fn add(&mut self, other: &Usage, depth: usize) -> bool {
        let mut level = other.level;
        let mut grew = false;
        if let Some((con, theirs)) = &other.fields {
            if depth == MAX_DEPTH || self.fields.as_ref().is_some_and(|(ours, _)| ours != con) {
                level = Level::Boxed;
            } else {
                grew = self.fields.is_none();
                let (_, ours) =
                    self.fields.get_or_insert_with(|| (*con, vec![Usage::default(); theirs.len()]));
                for (ours, theirs) in ours.iter_mut().zip(theirs) {
                    grew |= ours.add(theirs, depth + 1);
                }
            }
        }
        grew |= level > self.level;
        self.level = self.level.max(level);
        grew
    }
}

pub struct Usages {
    projects: bool,
    table: FxHashMap<Var, Usage>,
    /// Each known function's parameters, with whether it is strict in them.
    functions: FxHashMap<Atom, Vec<(Var, bool)>>,
    grew: bool,
    rewriting: bool,
}

impl Usages {
    pub fn new(projects: bool) -> Usages {
        Usages {
            projects,
            table: FxHashMap::default(),
            functions: FxHashMap::default(),
            grew: false,
            rewriting: false,
        }
    }

    pub fn of(&self, var: Var) -> &Usage {
        self.table.get(&var).unwrap_or(&ABSENT)
    }

    pub fn top_level(&mut self, program: &mut Program, group: &[usize], strictness: &Interpreter) {
        for (&name, def) in group.iter().filter_map(|index| program.defs.get_index(*index)) {
            let mut declare = |function, params: &[Var]| self.declare(function, params, strictness);
            def.lambda().into_iter().for_each(|lambda| declare(Atom::Global(name), &lambda.params));
            def.body.for_each_function(&mut |var, params, _| declare(var.into(), params));
        }
        let mut visit_all = |this: &mut Usages| {
            group.iter().for_each(|index| this.visit(&mut program.defs[*index].body, &BOXED));
            std::mem::take(&mut this.grew)
        };
        while visit_all(self) {}
        self.rewriting = self.projects;
        if self.rewriting {
            visit_all(self);
        }
        self.rewriting = false;
    }

    fn declare(&mut self, function: Atom, params: &[Var], strictness: &Interpreter) {
        let Some(summary) = strictness.summary(function) else { return };
        let strict = |param: &Var| (*param, summary.formula.is_strict_in(Path::of(*param)));
        self.functions.insert(function, params.iter().map(strict).collect());
        for param in params.iter().filter(|param| matches!(param.rep, Rep::Value | Rep::Void)) {
            self.record((*param).into(), &OPENED);
        }
    }

    fn record(&mut self, atom: Atom, usage: &Usage) {
        if let Atom::Var(var) = atom {
            self.grew |= self.table.entry(var).or_default().add(usage, 0);
        }
    }

    /// Records an argument or field, or replaces it if nobody looks at it.
    fn pass(&mut self, atom: &mut Atom, usage: &Usage) {
        if !usage.is_absent() {
            self.record(*atom, usage);
        } else if self.rewriting {
            *atom = Atom::absent(atom.rep());
        }
    }

    fn visit(&mut self, expr: &mut Expr, result: &Usage) {
        match expr {
            Expr::Atom(atom) => {
                self.record(*atom, &OPENED);
                self.record(*atom, result);
            }
            Expr::App(function, args) => self.call(*function, args),
            Expr::Jump(label, args) => self.call((*label).into(), args),
            Expr::Con(_, fields) => {
                for (index, field) in fields.iter_mut().enumerate() {
                    self.pass(
                        field,
                        &if result.level > Level::Opened { BOXED } else { result.field(index) },
                    );
                }
            }
            Expr::Tuple(parts) => parts.iter().for_each(|part| self.record(*part, &RETURNED)),
            Expr::Prim(_, args) => args.iter().for_each(|arg| self.record(*arg, &BOXED)),
            Expr::Lam(lambda) => self.visit(&mut lambda.body, &RETURNED),
            // Functions come first, so that their calls see what they use.
            Expr::Let(_, rhs, body) if matches!(**rhs, Expr::Lam(_)) => {
                self.visit(rhs, &BOXED);
                self.visit(body, result);
            }
            Expr::Let(var, rhs, body) => {
                self.visit(body, result);
                let usage = if var.inline == Inline::Never { BOXED } else { self.of(*var).clone() };
                if !usage.is_absent() {
                    self.visit(rhs, &usage);
                } else if self.rewriting {
                    *expr = body.take();
                }
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter_mut().for_each(|(_, rhs)| self.visit(rhs, &BOXED));
                self.visit(body, result);
            }
            Expr::Join(..) | Expr::JoinRec(..) => {
                expr.for_each_child_mut(|child| self.visit(child, result))
            }
            Expr::Case(scrutinee, binder, alts) => {
                alts.iter_mut().for_each(|alt| self.visit(&mut alt.body, result));
                let mut usage = match alts.first().map(|alt| &alt.pattern) {
                    Some(Pattern::Con(con, vars)) if con.is_product() => {
                        let fields = vars.iter().map(|var| self.of(*var).clone()).collect();
                        Usage { level: Level::Opened, fields: Some((*con, fields)) }
                    }
                    Some(Pattern::Default) => OPENED,
                    _ => BOXED,
                };
                usage.add(self.of(*binder), 0);
                self.visit(scrutinee, &usage);
            }
        }
    }

    fn call(&mut self, function: Atom, args: &mut [Atom]) {
        self.record(function, &BOXED);
        let params = self.functions.get(&function).filter(|params| params.len() <= args.len());
        let params = params.cloned().unwrap_or_default();
        for (position, arg) in args.iter_mut().enumerate() {
            let usage = match params.get(position) {
                Some(&(param, strict)) if strict || self.of(param).is_absent() => {
                    self.of(param).clone()
                }
                _ => BOXED,
            };
            self.pass(arg, &usage);
        }
    }
}
