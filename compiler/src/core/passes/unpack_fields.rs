//! Stores a strict field of a type like `Int` or `Double` in its constructor, without the box.
//!
//! ```text
//! data Point = Point(value::Int);  Point x
//!   ==>  data Point = Point(word);  case x of I# n -> Point n
//! ```

use rustc_hash::FxHashMap;

use crate::core::{Atom, Con, Expr, Field, Head, Origin, Pattern, Program, Rep, Var};
use crate::pass::{Context, Pass, Run};

pub static PASS: Pass = Pass {
    name: "unpack-fields",
    summary: "Stores strict numbers and characters in their constructor, without their box",
    paper: "",
    needs: &[],
    options: &[],
    counters: &[("constructions", "constructor applications with a field unpacked")],
    run: Run::Core(unpack),
};

fn unpack(program: &mut Program, context: &mut Context<'_>) {
    let mut boxes = FxHashMap::default();
    for con in program.types.values().flat_map(|data| Con::all(*data)) {
        for (index, field) in con.fields().iter().enumerate() {
            boxes.extend(box_of(*field, program).map(|wrapper| ((con, index), wrapper)));
        }
    }
    if boxes.is_empty() || !context.spend() {
        return;
    }
    let constant =
        |(name, def): (&_, &crate::core::Def)| Some((Atom::Global(*name), content(&def.body)?));
    let contents = program.defs.iter().filter_map(constant).collect();
    let mut unpacker = Unpacker { boxes: &boxes, contents, context, origin: Origin::Program };
    for def in program.defs.values_mut() {
        unpacker.origin = def.origin;
        unpacker.rewrite(&mut def.body);
    }
    program.change_fields(|con, index| {
        boxes.get(&(con, index)).map_or(con.fields()[index], |wrapper| wrapper.fields()[0])
    });
}

/// The constructor that a strict field always holds, if that only wraps an unboxed value.
fn box_of(field: Field, program: &Program) -> Option<Con> {
    let Head::Data(name) = field.ty.head else { return None };
    let con = Con::all(*program.types.get(&name)?).next()?;
    let wraps = con.is_product() && matches!(con.fields(), [only] if !only.rep.is_pointer());
    (field.rep == Rep::Value && !field.ty.function && wraps).then_some(con)
}

fn content(rhs: &Expr) -> Option<Atom> {
    if let Expr::Con(_, fields) = rhs { fields.first().copied() } else { None }
}

struct Unpacker<'a, 'b> {
    boxes: &'a FxHashMap<(Con, usize), Con>,
    /// What is in the boxes that cannot be opened before their use: constants and `letrec` members.
    contents: FxHashMap<Atom, Atom>,
    context: &'a mut Context<'b>,
    origin: Origin,
}

/// A box to open, and the variable for what is in it.
type Opening = (Atom, Con, Var);

impl Unpacker<'_, '_> {
    fn rewrite(&mut self, expr: &mut Expr) {
        let mut openings = Vec::new();
        match expr {
            Expr::Con(..) => self.right_side(expr, &mut openings),
            // The boxes are opened outside the binding, so that it is still a value.
            Expr::Let(_, rhs, body) => {
                self.right_side(rhs, &mut openings);
                self.rewrite(body);
            }
            Expr::LetRec(bindings, body) => {
                self.contents.extend(
                    bindings.iter().filter_map(|(var, rhs)| Some((Atom::Var(*var), content(rhs)?))),
                );
                bindings.iter_mut().for_each(|(_, rhs)| self.right_side(rhs, &mut openings));
                self.rewrite(body);
            }
            _ => expr.for_each_child_mut(|child| self.rewrite(child)),
        }
        if let Expr::Case(_, _, alts) = expr {
            for alt in alts {
                let Pattern::Con(con, vars) = &mut alt.pattern else { continue };
                for (index, var) in vars.iter_mut().enumerate() {
                    let Some(&wrapper) = self.boxes.get(&(*con, index)) else { continue };
                    let boxed = std::mem::replace(var, wrapper.field_vars(var.name)[0]);
                    alt.body = Expr::let_in(
                        boxed,
                        Expr::Con(wrapper, vec![(*var).into()]),
                        alt.body.take(),
                    );
                }
            }
        }
        for (boxed, wrapper, content) in openings {
            *expr = Expr::unpack(Expr::Atom(boxed), wrapper, vec![content], expr.take());
        }
    }

    fn right_side(&mut self, rhs: &mut Expr, openings: &mut Vec<Opening>) {
        let Expr::Con(con, fields) = rhs else { return self.rewrite(rhs) };
        let mut unpacked = false;
        for (index, field) in fields.iter_mut().enumerate() {
            let Some(&wrapper) = self.boxes.get(&(*con, index)) else { continue };
            unpacked = true;
            *field = match (*field, self.contents.get(field)) {
                (_, Some(content)) => *content,
                (Atom::Var(boxed), None) => {
                    let content = wrapper.field_vars(boxed.name)[0];
                    openings.push((*field, wrapper, content));
                    content.into()
                }
                _ => Atom::absent(wrapper.fields()[0].rep),
            };
        }
        self.context.count("constructions", self.origin, u64::from(unpacked));
    }
}

#[cfg(test)]
mod tests {
    use crate::core::testing::run;

    #[test]
    fn strict_numbers_lose_their_box_and_lazy_ones_keep_it() {
        let outcome = run(
            "unpack-fields",
            "data P = P(value::Int, lazy::Int)
             def swap = \\p -> case p of P x y -> case y as v of _ -> let q = P v x in Just q
             def one = I# 1
             def origin = P one one",
        );
        insta::assert_snapshot!(outcome.text(), @r"
        def swap = \p ->
          case p of P x y ->
          let x1:value = I# x in
          case y as v of _ ->
          case v of I# v1 ->
          let q = P v1 x1 in
          Just q

        def one = I# 1

        def origin = P 1 one
        ");
    }
}
