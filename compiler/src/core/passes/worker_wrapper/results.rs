//! Both ends of returning a result unboxed.
//!
//! A worker returns an unboxed tuple, unless it has one result and that is evaluated (§3.1). A sum
//! is its constructor's position followed by slots that the constructors share.

use crate::core::{Alt, Atom, Binding, Con, Expr, Pattern, Rep, Returns, Var};

/// The worker's result, from an expression for the original one.
pub fn unbox(tail: Expr, returns: &Returns) -> Expr {
    let fields_of = |con: Con, fields: &[Atom]| match returns {
        Returns::Product(_, parts) => flatten(fields, parts.iter(), is_bare(returns)),
        Returns::Sum(cons) => tagged(con, fields, cons),
        _ => Expr::con(con, fields.to_vec()),
    };
    let alternative = |con: &Con| {
        let vars = con.field_vars("result".into());
        Alt { body: fields_of(*con, &Atom::vars(&vars)), pattern: Pattern::Con(*con, vars) }
    };
    let binder = Var::fresh("box", Rep::Value);
    match (returns, tail) {
        (Returns::Unknown, tail) => tail,
        (Returns::Tuple(parts), Expr::Tuple(atoms)) => {
            flatten(&atoms, parts.iter().map(|part| &part.1), false)
        }
        (Returns::Tuple(parts), tail) => {
            let vars: Vec<Var> = parts.iter().map(|(rep, _)| Var::fresh("result", *rep)).collect();
            let body = flatten(&Atom::vars(&vars), parts.iter().map(|part| &part.1), false);
            Expr::untuple(tail, vars, body)
        }
        (_, Expr::Con(con, fields)) => fields_of(con, &fields),
        (Returns::Sum(_), Expr::Atom(Atom::Con(con))) => fields_of(con, &[]),
        (Returns::Product(con, _), tail) => Expr::case(tail, binder, vec![alternative(con)]),
        (Returns::Sum(cons), tail) => {
            Expr::case(tail, binder, cons.iter().map(alternative).collect())
        }
    }
}

/// The original result, from a call of the worker.
pub fn rebox(call: Expr, returns: &Returns) -> Expr {
    let (mut flat, mut boxes) = (Vec::new(), Vec::new());
    let result = match returns {
        Returns::Unknown => return call,
        Returns::Product(con, parts) => Expr::Con(*con, fields(*con, parts, &mut flat, &mut boxes)),
        Returns::Tuple(parts) => {
            let part = |(rep, part): &(Rep, Returns)| {
                component(Var::fresh("result", *rep), part, &mut flat, &mut boxes)
            };
            Expr::Tuple(parts.iter().map(part).collect())
        }
        Returns::Sum(cons) => {
            let tag = Var::fresh("tag", Rep::Word);
            let slots = Returns::slots(cons);
            let vars: Vec<Var> = slots.iter().map(|rep| Var::fresh("result", *rep)).collect();
            let alternative = |con: &Con| {
                let fields =
                    places(*con, &slots).into_iter().map(|slot| vars[slot].into()).collect();
                Alt { pattern: Pattern::Word(con.index as i64), body: Expr::con(*con, fields) }
            };
            let alts = cons.iter().map(alternative).collect();
            flat.extend(std::iter::once(tag).chain(vars));
            Expr::case(Expr::var(tag), tag.refresh(), alts)
        }
    };
    let result = Expr::lets(boxes, result);
    if is_bare(returns) {
        Expr::force(call, flat[0], result)
    } else {
        Expr::untuple(call, flat, result)
    }
}

fn is_bare(returns: &Returns) -> bool {
    match returns {
        Returns::Product(con, parts) => match &parts[..] {
            [Returns::Unknown] => con.fields()[0].rep != Rep::Lazy,
            [only] => is_bare(only),
            _ => false,
        },
        _ => false,
    }
}

fn flatten<'a>(atoms: &[Atom], parts: impl Iterator<Item = &'a Returns>, bare: bool) -> Expr {
    let mut pending: Vec<(Atom, &Returns)> = atoms.iter().copied().zip(parts).collect();
    pending.reverse();
    let (mut flat, mut opened) = (Vec::new(), Vec::new());
    while let Some((atom, part)) = pending.pop() {
        if let Returns::Product(con, inner) = part {
            let vars = con.field_vars("result".into());
            pending.extend(Atom::vars(&vars).into_iter().zip(inner).rev());
            opened.push((atom, *con, vars));
        } else {
            flat.push(atom);
        }
    }
    let result = if bare { Expr::Atom(flat[0]) } else { Expr::Tuple(flat) };
    opened
        .into_iter()
        .rfold(result, |body, (atom, con, vars)| Expr::unpack(Expr::Atom(atom), con, vars, body))
}

fn fields(con: Con, parts: &[Returns], flat: &mut Vec<Var>, boxes: &mut Vec<Binding>) -> Vec<Atom> {
    let vars = con.field_vars("result".into()).into_iter().zip(parts);
    vars.map(|(var, part)| component(var, part, flat, boxes)).collect()
}

fn component(var: Var, part: &Returns, flat: &mut Vec<Var>, boxes: &mut Vec<Binding>) -> Atom {
    let Returns::Product(con, parts) = part else {
        flat.push(var);
        return var.into();
    };
    let (value, built) =
        (var.with_rep(Rep::Value), Expr::Con(*con, fields(*con, parts, flat, boxes)));
    boxes.push(Binding::One(value, built));
    value.into()
}

fn tagged(con: Con, fields: &[Atom], cons: &[Con]) -> Expr {
    let slots = Returns::slots(cons);
    let mut atoms: Vec<Atom> = slots.iter().copied().map(Atom::absent).collect();
    for (slot, field) in places(con, &slots).into_iter().zip(fields) {
        atoms[slot] = *field;
    }
    atoms.insert(0, Atom::word(con.index as i64));
    Expr::Tuple(atoms)
}

/// The slot of each field: the first free one of its representation.
fn places(con: Con, slots: &[Rep]) -> Vec<usize> {
    let mut taken = Vec::new();
    for field in con.fields() {
        let free = (0..slots.len()).find(|slot| slots[*slot] == field.rep && !taken.contains(slot));
        taken.extend(free);
    }
    taken
}
