//! Function values: closures, partial applications, and the code that adapts a function to the
//! convention of unknown calls, in which every argument is a pointer.

use super::expr::Next;
use super::{Known, Lowering, held};
use crate::core::{Con, Constructor, Data, DataType, Field, Inline, Lambda, Rep, Ty, Var};
use crate::grin::*;
use crate::symbol::Symbol;

impl Known {
    pub(super) fn new(function: Symbol, environment: Vec<Var>, lambda: &Lambda) -> Known {
        Known { function, environment, params: lambda.params.iter().map(|p| p.rep).collect() }
    }
}

impl Lowering {
    /// Makes the function `name`, which takes `pointer` first, and gives the node that holds its
    /// free variables. That is a plain record if no unknown call can reach it.
    pub(super) fn closure(
        &mut self,
        name: Symbol,
        var: Var,
        pointer: Var,
        lambda: &Lambda,
    ) -> Node {
        let params = [vec![pointer], held(&lambda.params)].concat();
        let mut body = self.block(&lambda.body, Next::Return);
        let free = body.free_vars(&params);
        let reps: Vec<Rep> = free.iter().map(|var| var.rep).collect();
        let only_called = self.scope.usage.get(&var).is_some_and(|usage| !usage.escapes);
        let tag = if only_called && !free.is_empty() {
            Tag::Con(record(&format!("{name}$free"), &reps))
        } else {
            let known = Known::new(name, vec![pointer], lambda);
            let fits = without_trailing_void(&known.params).iter().all(|rep| *rep == Rep::Lazy);
            let function = if fits { name } else { self.adapter(&known, 0) };
            Tag::Closure(Closure { function, arity: known.params.len(), fields: reps[..].into() })
        };
        let node = Node::new(tag, atoms(&free));
        if !free.is_empty() {
            body.stmts.insert(0, Stmt::new(free, Op::Fetch(pointer.into(), tag)));
        }
        self.add_function(name, params, body, var.inline);
        node
    }

    pub(super) fn partial_application(
        &mut self,
        known: &Known,
        args: &[Atom],
        stmts: &mut Vec<Stmt>,
    ) -> Atom {
        let tag = partial_tag(known, self.adapter(known, args.len()), args.len());
        let args = args.iter().filter(|arg| arg.rep() != Rep::Void).map(|arg| self.atom(*arg));
        let fields = atoms(&known.environment).into_iter().chain(args).collect();
        self.allocate("partial".into(), Node::new(tag, fields), stmts)
    }

    /// The code of a closure that holds the first `supplied` arguments of a known function.
    pub(super) fn adapter(&mut self, known: &Known, supplied: usize) -> Symbol {
        if let Some(name) = self.adapters.get(&(known.function, supplied)) {
            return *name;
        }
        let name = self.unique_name(&format!("{}$after{supplied}", known.function));
        self.adapters.insert((known.function, supplied), name);
        let pointer = Var::fresh("self", Rep::Value);
        let mut params = vec![pointer];
        let body = self.scoped(|this, stmts| {
            let mut args: Vec<Var> = known.environment.iter().map(|_| pointer).collect();
            if supplied > 0 {
                let tag = partial_tag(known, name, supplied);
                args = this.program.fields(tag).iter().map(|rep| Var::fresh("x", *rep)).collect();
                if !args.is_empty() {
                    stmts.push(Stmt::new(args.clone(), Op::Fetch(pointer.into(), tag)));
                }
            }
            for &rep in without_trailing_void(&known.params[supplied..]) {
                let param =
                    Var::fresh("x", if box_of(rep).is_some() { Rep::Value } else { Rep::Lazy });
                params.push(param);
                if let Some(tag) = box_of(rep) {
                    let contents = Var::fresh("x", rep);
                    stmts.push(Stmt::new(vec![contents], Op::Fetch(param.into(), tag)));
                    args.push(contents);
                } else if rep != Rep::Void {
                    args.push(param);
                }
            }
            let places = known.environment.iter().map(|var| var.rep).chain(known.params.clone());
            let places: Vec<Rep> = places.filter(|rep| *rep != Rep::Void).collect();
            Exit::Tail(Call::Direct(known.function, this.arguments(&atoms(&args), &places, stmts)))
        });
        self.add_function(name, params, body, Inline::Auto);
        name
    }

    /// `atom` as an unknown call passes it.
    pub(super) fn boxed(&mut self, atom: Atom, stmts: &mut Vec<Stmt>) -> Atom {
        let Some(tag) = box_of(atom.rep()) else { return atom };
        self.allocate("boxed".into(), Node::new(tag, vec![atom]), stmts)
    }
}

/// Arguments of `Value` parameters are held lazily, since only a saturated call evaluates them.
pub(super) fn partial_tag(known: &Known, function: Symbol, supplied: usize) -> Tag {
    let held = known.params[..supplied].iter().filter(|rep| **rep != Rep::Void);
    let held = held.map(|rep| if rep.is_pointer() { Rep::Lazy } else { *rep });
    let fields: Vec<Rep> = known.environment.iter().map(|var| var.rep).chain(held).collect();
    Tag::Closure(Closure {
        function,
        arity: known.params.len() - supplied,
        fields: fields[..].into(),
    })
}

fn without_trailing_void(reps: &[Rep]) -> &[Rep] {
    &reps[..reps.iter().rposition(|rep| *rep != Rep::Void).map_or(0, |last| last + 1)]
}

fn box_of(rep: Rep) -> Option<Tag> {
    let is_unboxed = matches!(rep, Rep::Word | Rep::Double | Rep::Float);
    is_unboxed.then(|| Tag::Con(record(&format!("$box{rep:?}"), &[rep])))
}

/// The constructor of a type that the source does not declare.
fn record(name: &str, reps: &[Rep]) -> Con {
    let name = Symbol::new(name);
    let fields = reps.iter().map(|&rep| Field { rep, ty: Ty::UNKNOWN }).collect();
    let constructors = vec![Constructor { name, fields }];
    Con { data: Data::new(DataType { name, constructors }), index: 0 }
}
