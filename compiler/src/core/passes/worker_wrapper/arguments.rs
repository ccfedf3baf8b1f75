//! Both ends of passing arguments as their demands say.

use rustc_hash::FxHashMap;

use crate::core::{Atom, Binding, Con, Demand, Expr, Rep, Ty, Var};

/// Whether every argument that the worker would get is a dictionary.
pub fn are_only_dictionaries(types: Vec<Ty>, demands: &[Demand]) -> bool {
    types.into_iter().zip(demands).all(|(ty, demand)| match demand {
        Demand::Absent => true,
        Demand::Lazy | Demand::Strict => ty == Ty::DICTIONARY,
        Demand::Product(con, fields) => {
            are_only_dictionaries(con.fields().iter().map(|field| field.ty).collect(), fields)
        }
    })
}

/// Takes `args` apart, and gives the worker's arguments to `call`.
pub fn send(args: &[Atom], demands: &[Demand], call: impl FnOnce(Vec<Atom>) -> Expr) -> Expr {
    let (mut flat, mut opened) = (Vec::new(), Vec::new());
    flatten(args, demands, &mut flat, &mut opened);
    opened.into_iter().rfold(call(flat), |body, (atom, con, vars)| {
        Expr::unpack(Expr::Atom(atom), con, vars, body)
    })
}

fn flatten(
    args: &[Atom],
    demands: &[Demand],
    flat: &mut Vec<Atom>,
    opened: &mut Vec<(Atom, Con, Vec<Var>)>,
) {
    for (arg, demand) in args.iter().zip(demands) {
        match demand {
            Demand::Absent => {}
            Demand::Lazy | Demand::Strict => flat.push(*arg),
            Demand::Product(con, fields) => {
                let vars =
                    con.field_vars(arg.as_var().map_or_else(|| "field".into(), |var| var.name));
                opened.push((*arg, *con, vars.clone()));
                flatten(&Atom::vars(&vars), fields, flat, opened);
            }
        }
    }
}

/// The worker's parameters, and `body` with the original ones rebuilt from them. Those that need
/// no rebuilding are added to `replaced`.
pub fn receive(
    params: &[Var],
    demands: &[Demand],
    body: Expr,
    replaced: &mut FxHashMap<Var, Atom>,
) -> (Vec<Var>, Expr) {
    let (mut flat, mut boxes) = (Vec::new(), Vec::new());
    for (param, demand) in params.iter().zip(demands) {
        replaced.insert(*param, rebuild(*param, demand, &mut flat, &mut boxes));
    }
    (flat, Expr::lets(boxes, body))
}

fn rebuild(var: Var, demand: &Demand, flat: &mut Vec<Var>, boxes: &mut Vec<Binding>) -> Atom {
    let value = var.with_rep(Rep::Value);
    match demand {
        Demand::Absent => return Atom::absent(var.rep),
        Demand::Lazy => {
            flat.push(var);
            return var.into();
        }
        Demand::Strict => flat.push(value),
        Demand::Product(con, demands) => {
            let fields = con.field_vars(var.name).into_iter().zip(demands);
            let fields =
                fields.map(|(field, demand)| rebuild(field, demand, flat, boxes)).collect();
            boxes.push(Binding::One(value, Expr::Con(*con, fields)));
        }
    }
    value.into()
}
