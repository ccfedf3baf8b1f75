//! The rows of the paper's Table 1, for top-level and for local bindings.

use super::length;
use crate::core::{Atom, Con, Expr, Head, Origin, Program, Returns, Ty};
use crate::graph::Component;
use crate::pass::Context;

/// Each row is two counters: top-level, then local.
macro_rules! rows {
    ($($row:ident $name:literal $meaning:literal;)*) => {
        #[derive(Clone, Copy)]
        enum Row { $($row,)* }

        pub const COUNTERS: &[(&str, &str)] = &[$(
            (concat!("top-", $name), concat!("top-level ", $meaning)),
            (concat!("local-", $name), concat!("local ", $meaning)),
        )*];
    };
}

rows! {
    Bindings "bindings" "bindings";
    Functions "functions" "bindings of functions";
    Products "product-functions" "manifest functions whose result has a product type";
    Cpr "cpr-functions" "functions with the CPR property";
    Length1 "length-1" "CPR functions that return one value";
    Length2 "length-2" "CPR functions that return two values";
    Length3 "length-3" "CPR functions that return three values";
    Length4 "length-4-or-more" "CPR functions that return four or more values";
    NonRecursive "non-recursive" "bindings that are not recursive";
    Recursive "recursive" "bindings that are recursive";
    Groups "recursive-groups" "recursive groups";
}

pub fn count(program: &Program, groups: &[Component], context: &mut Context<'_>) {
    for group in groups {
        let defs = group.members.iter().filter_map(|index| program.defs.get_index(*index));
        for (position, (name, def)) in defs.enumerate() {
            let mut tally = Tally { program, context, origin: def.origin, local: false };
            tally.binding(
                Atom::Global(*name),
                def.ty,
                &def.body,
                group.recursive.then_some(position),
            );
            tally.local = true;
            def.body.walk(&mut |expr| match expr {
                Expr::Let(var, rhs, _) => tally.binding((*var).into(), var.ty, rhs, None),
                Expr::LetRec(bindings, _) => {
                    for (position, (var, rhs)) in bindings.iter().enumerate() {
                        tally.binding((*var).into(), var.ty, rhs, Some(position));
                    }
                }
                _ => {}
            });
        }
    }
}

struct Tally<'a, 'b> {
    program: &'a Program,
    context: &'a mut Context<'b>,
    origin: Origin,
    local: bool,
}

impl Tally<'_, '_> {
    fn add(&mut self, row: Row, applies: bool) {
        let (name, _) = COUNTERS[2 * row as usize + usize::from(self.local)];
        if applies {
            self.context.count(name, self.origin, 1);
        }
    }

    /// `member` is the position in a recursive group.
    fn binding(&mut self, name: Atom, ty: Ty, rhs: &Expr, member: Option<usize>) {
        let manifest = matches!(rhs, Expr::Lam(_));
        let returns = self.program.signatures.get(name).map_or(&Returns::Unknown, |s| &s.returns);
        let product_type = matches!(ty.head, Head::Data(data)
            if self.program.types.get(&data).is_some_and(|data| Con::all(*data).any(Con::is_product)));
        self.add(Row::Bindings, true);
        self.add(if member.is_some() { Row::Recursive } else { Row::NonRecursive }, true);
        self.add(Row::Groups, member == Some(0));
        self.add(Row::Functions, manifest || ty.function);
        self.add(
            Row::Products,
            manifest && (product_type || matches!(returns, Returns::Product(..))),
        );
        let lengths = [Row::Length1, Row::Length2, Row::Length3, Row::Length4];
        for row in [Row::Cpr, lengths[length(returns).clamp(1, 4) - 1]] {
            self.add(row, *returns != Returns::Unknown);
        }
    }
}
