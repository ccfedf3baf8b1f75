//! A whole Core program.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    Atom, Con, Constructor, Data, DataType, Expr, Field, Head, Inline, Lambda, Pattern, Rep,
    Signatures, Ty, Var,
};
use crate::graph::{self, Component};
use crate::symbol::Symbol;

#[derive(Clone, Debug)]
pub struct Program {
    pub types: IndexMap<Symbol, Data>,
    /// All in scope in one another, under qualified names such as `Main.main`. A definition that
    /// is not a value is a constant, evaluated at most once.
    pub defs: IndexMap<Symbol, Def>,
    /// Running the program applies this definition to one `Void` argument.
    pub entry: Symbol,
    pub signatures: Signatures,
    /// Set while `fusion` has yet to run: a definition then keeps its `companion` alive.
    pub keeps_companions: bool,
}

/// The name of the definition that `fusion` may use in place of a list function.
pub fn companion(function: Symbol) -> Symbol {
    format!("{function}'fused").into()
}

impl Program {
    pub fn new(types: IndexMap<Symbol, Data>, defs: IndexMap<Symbol, Def>, entry: Symbol) -> Self {
        Program { types, defs, entry, signatures: Signatures::default(), keeps_companions: false }
    }

    /// For each definition, the positions of those it mentions.
    pub fn references(&self) -> Vec<Vec<usize>> {
        let mentioned = |def: &Def| {
            let mut found = Vec::new();
            def.body.for_each_global(&mut |name| found.extend(self.defs.get_index_of(&name)));
            found.sort_unstable();
            found.dedup();
            found
        };
        self.defs.values().map(mentioned).collect()
    }

    /// Groups of positions in `defs`, each after those it mentions.
    pub fn components(&self) -> Vec<Component> {
        graph::components(&self.references())
    }

    /// Drops the definitions that the entry cannot reach.
    pub fn prune(&mut self) {
        let mut reached = vec![false; self.defs.len()];
        let mut pending: Vec<usize> = self.defs.get_index_of(&self.entry).into_iter().collect();
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut reached[index], true) {
                let visit = &mut |name| pending.extend(self.defs.get_index_of(&name));
                let (name, def) = self.defs.get_index(index).expect("it was found by name");
                def.body.for_each_global(visit);
                if self.keeps_companions && def.origin == Origin::Library {
                    visit(companion(*name));
                }
            }
        }
        let mut reached = reached.into_iter();
        self.defs.retain(|_, _| reached.next() == Some(true));
    }

    /// `wanted`, numbered if a definition already has that name.
    pub fn unused_name(&self, wanted: &str) -> Symbol {
        let numbered = (2..).map(|number| Symbol::from(format!("{wanted}{number}")));
        let mut candidates = std::iter::once(Symbol::new(wanted)).chain(numbered);
        candidates.find(|name| !self.defs.contains_key(name)).expect("the numbers never end")
    }

    pub fn declare(&mut self, data: Data) {
        self.types.insert(data.name, data);
    }

    /// Changes constructors' fields in the types and wherever the constructors are named. The
    /// caller sees to it that their arguments and pattern variables fit.
    pub fn change_fields(&mut self, change: impl Fn(Con, usize) -> Field) {
        let mut changed: FxHashMap<Data, Data> = FxHashMap::default();
        for data in self.types.values_mut() {
            let constructor = |con: Con| Constructor {
                name: con.name(),
                fields: (0..con.fields().len()).map(|index| change(con, index)).collect(),
            };
            let constructors = Con::all(*data).map(constructor).collect();
            let new = Data::new(DataType { name: data.name, constructors });
            changed.insert(std::mem::replace(data, new), new);
        }
        let update = |con: &mut Con| con.data = changed.get(&con.data).copied().unwrap_or(con.data);
        for def in self.defs.values_mut() {
            def.body.walk_mut(&mut |expr| {
                expr.for_each_atom_mut(|atom| {
                    if let Atom::Con(con) = atom {
                        update(con);
                    }
                });
                match expr {
                    Expr::Con(con, _) => update(con),
                    Expr::Case(_, _, alts) => alts.iter_mut().for_each(|alt| {
                        if let Pattern::Con(con, _) = &mut alt.pattern {
                            update(con);
                        }
                    }),
                    _ => {}
                }
            });
        }
    }

    /// Whether `atom` needs no evaluation.
    pub fn is_evaluated(&self, atom: Atom) -> bool {
        match atom {
            Atom::Global(name) => self.defs.get(&name).is_some_and(|def| def.body.is_value()),
            atom => atom.rep() != Rep::Lazy,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Def {
    pub body: Expr,
    pub ty: Ty,
    pub inline: Inline,
    pub origin: Origin,
    pub role: Role,
}

/// Whose source a definition came from; counters keep the two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Program,
    Library,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Made by `Def::instance`. Passes leave its body alone, so that it keeps that shape.
    Instance,
}

impl Def {
    pub fn new(body: Expr, origin: Origin) -> Def {
        Def { body, ty: Ty::UNKNOWN, inline: Inline::Auto, origin, role: Role::Plain }
    }

    pub fn lambda(&self) -> Option<&Lambda> {
        if let Expr::Lam(lambda) = &self.body { Some(lambda) } else { None }
    }

    /// The dictionary of an instance whose context has `context` constraints. Each superclass and
    /// method is a top-level definition in `fields` that takes those dictionaries first.
    pub fn instance(class: Con, context: usize, fields: &[Symbol], origin: Origin) -> Def {
        let params: Vec<Var> =
            (0..context).map(|_| Var::fresh("d", Rep::Lazy).with_ty(Ty::DICTIONARY)).collect();
        let body = if params.is_empty() {
            Expr::con(class, fields.iter().copied().map(Atom::Global).collect())
        } else {
            let args: Vec<Atom> = params.iter().copied().map(Atom::Var).collect();
            let vars: Vec<Var> = fields.iter().map(|_| Var::fresh("field", Rep::Lazy)).collect();
            let dictionary = Expr::con(class, vars.iter().copied().map(Atom::Var).collect());
            let built = vars.iter().zip(fields).rfold(dictionary, |body, (&var, &field)| {
                Expr::let_in(var, Expr::App(Atom::Global(field), args.clone()), body)
            });
            Expr::lam(params, built)
        };
        let ty = Ty { head: Head::Dictionary, function: context > 0 };
        Def { ty, role: Role::Instance, ..Def::new(body, origin) }
    }
}
