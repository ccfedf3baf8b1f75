//! A second run changes nothing (§4.1), on programs from so few parts that repeats are common.

use proptest::prelude::*;

use super::{CALLEES, run};

struct Generator {
    random: fastrand::Rng,
    /// The names in scope.
    atoms: Vec<String>,
    count: usize,
}

impl Generator {
    fn atom(&mut self) -> String {
        self.random.choice(&self.atoms).unwrap().clone()
    }

    fn fresh(&mut self) -> String {
        self.count += 1;
        format!("v{}", self.count)
    }

    fn within(&mut self, names: &[&String], depth: usize) -> String {
        self.atoms.extend(names.iter().map(|name| (*name).clone()));
        let expr = self.expr(depth);
        self.atoms.truncate(self.atoms.len() - names.len());
        expr
    }

    fn expr(&mut self, depth: usize) -> String {
        let (a, x, y, z) = (self.atom(), self.fresh(), self.fresh(), self.fresh());
        let (rest, part) = (depth.saturating_sub(1), self.random.usize(..=depth / 2));
        let text = match self.random.usize(if depth == 0 { 0..5 } else { 4..16 }) {
            0 => a,
            1 | 2 => format!("f {a}"),
            3 => format!("Just {a}"),
            4 => format!("h {a} {}", self.atom()),
            5..=8 => {
                let ty = self.random.choice(["", "::Int", "::List"]).unwrap();
                format!("let {x}{ty} = {} in {}", self.expr(part), self.within(&[&x], rest))
            }
            9 => format!("case {} as {x} of _ -> {}", self.expr(part), self.within(&[&x], rest)),
            10 => format!(
                "case {} as {x} of {{ Nothing -> {}; Just {y} -> {} }}",
                self.expr(part),
                self.expr(part),
                self.within(&[&x, &y], rest)
            ),
            11 => format!(r"\{x} -> {}", self.within(&[&x], rest)),
            12 => format!(
                r"letrec {{ {x} = \{y} -> {} }} in {}",
                self.within(&[&x, &y], part),
                self.within(&[&x], rest)
            ),
            13 => format!(
                "joinrec {{ {x} {y} = case {} of {{ Nothing -> {}; Just {z} -> jump {x} {z} }} }}
                 in jump {x} {a}",
                self.within(&[&y], part),
                self.within(&[&y], rest)
            ),
            14 => format!(
                "join {x} {y} = {} in case {a} of {{ Nothing -> {}; Just {z} -> jump {x} {z} }}",
                self.within(&[&y], rest),
                self.expr(part)
            ),
            _ => format!(
                "case %newWorld# {a} as {x}:state of _ ->
                 case act {a} {x} of (# {y}:state, {z} #) -> {}",
                self.within(&[&z], rest)
            ),
        };
        format!("({text})")
    }
}

fn program(seed: u64) -> String {
    let atoms = vec!["Nothing".to_owned()];
    let mut generator = Generator { random: fastrand::Rng::with_seed(seed), atoms, count: 0 };
    let mut text = "def main = h d2 d3\n".to_owned();
    for (number, depth) in [1, 1, 8, 8].into_iter().enumerate() {
        text += &format!("def d{number} = {}\n", generator.expr(depth));
        generator.atoms.push(format!("d{number}"));
    }
    text + CALLEES
}

fn options() -> impl Strategy<Value = String> {
    let parts = ("let|case|both", "none|let-rhs|all", "none|safe|all", any::<[bool; 2]>());
    parts.prop_map(|(rules, whnf, top, [safe, swap])| {
        format!("cse.rules={rules} cse.whnf={whnf} cse.top-level={top} cse.safe-types={safe} cse.swap={swap}")
    })
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn cse_is_idempotent(seed: u64, options in options()) {
        let text = program(seed);
        let once = run(&format!("cse {options}"), &text).text();
        let twice = run(&format!("cse cse {options}"), &text).text();
        prop_assert!(once == twice, "once\n{once}\ntwice\n{twice}");
    }

    #[test]
    fn floating_keeps_programs_well_formed(seed: u64, constants: bool, loops: bool) {
        let options = format!("full-laziness.constants={constants} full-laziness.loops={loops}");
        run(&format!("float-in full-laziness flatten cse float-in {options}"), &program(seed));
    }
}
