mod idempotence;
mod paper;

use crate::core::testing::{Outcome, run};

/// The functions that the examples call. `NOINLINE` keeps each apart from the others.
const CALLEES: &str = r"
def f [noinline] = \x -> x
def g [noinline] = \x -> x
def h [noinline] = \x y -> x
def upto [noinline] = \from to -> Cons from to
def sum [noinline] = \list -> list
def prod [noinline] = \list -> list
def act [noinline] = \x s:state -> (# s, x #)
def error = \message -> %raise# message
";

/// The printed program, without those functions.
fn shown(outcome: &Outcome) -> String {
    let text = outcome.text();
    let callees = run("", &format!("def main = Nil {CALLEES}")).text();
    let own = text.split("\n\n").map(str::trim).filter(|def| !callees.contains(def));
    own.collect::<Vec<_>>().join("\n")
}

#[track_caller]
pub fn becomes(setup: &str, before: &str, after: &str) -> Outcome {
    let outcome = run(setup, &format!("{before}{CALLEES}"));
    let (got, wanted) = (shown(&outcome), shown(&run("", &format!("{after}{CALLEES}"))));
    assert!(got == wanted, "got\n{got}\nbut wanted\n{wanted}");
    outcome
}

#[track_caller]
pub fn stays(setup: &str, program: &str) -> Outcome {
    becomes(setup, program, program)
}

/// Runs a pass on a body of 10,000 steps, where quadratic work would be felt.
pub fn on_long_chain(setup: &'static str, step: fn(usize) -> String, end: &'static str) -> Outcome {
    let work = move || {
        let steps: String = (1..=10_000).map(step).collect();
        let mut outcome = run(setup, &format!(r"def main = \x0 -> {steps}{end}{CALLEES}"));
        // Dropping them recurses too deeply for the test's own stack.
        outcome.program.defs.clear();
        outcome
    };
    std::thread::Builder::new().stack_size(1 << 30).spawn(work).unwrap().join().unwrap()
}

#[test]
fn functions_are_equal_up_to_renaming_at_any_depth() {
    becomes(
        "cse",
        r"def main = \n -> let a = \x -> h x n in \y -> let b = \z -> h z n in h a b",
        r"def main = \n -> let a = \x -> h x n in \y -> h a a",
    );
    stays("cse", r"def main = \n -> let a = \x y -> h x y in let b = \x y -> h y x in h a b");
    stays("cse", r"def main = \n -> let a = \x -> f x in \y -> let b = \z -> f y in h a b");
    stays("cse", r"def main = \n -> let a = \x -> f n in let b = \x:value -> f n in h a b");
}

#[test]
fn loops_are_equal_up_to_renaming() {
    let walk = |name: &str| {
        format!(
            "let {name} = joinrec {{ go l = case l of {{ Nil -> l; Cons x r -> jump go r }} }}
             in jump go n in "
        )
    };
    becomes(
        "cse",
        &format!(r"def main = \n -> {}{} h a b", walk("a"), walk("b")),
        &format!(r"def main = \n -> {} h a a", walk("a")),
    );
}

#[test]
fn a_name_is_not_used_outside_its_scope() {
    stays("cse", r"def main = \c -> case c of { True -> let a = f c in g a; False -> f c }");
    stays("cse", r"def main = \c -> let a = (let b = f c in g b) in let d = f c in h a d");
}

#[test]
fn a_matched_constructor_is_not_rebuilt() {
    becomes(
        "cse",
        r"def main = \x -> case x as v of { Nil -> x; Cons a b -> let c = Cons a b in f c }",
        r"def main = \x -> case x as v of { Nil -> x; Cons a b -> f v }",
    );
    stays("cse", r"def main = \x -> case x of Pair a b -> Pair b a");
    stays("cse", r"def main = \x -> case x of Pair a b -> Cons a b");
}

#[test]
fn pure_primitives_and_unboxed_tuples_are_shared() {
    becomes(
        "cse",
        r"def main = \n:word -> case %+# n 1 as a:word of _ -> case %+# n 1 as b:word of _ -> %*# a b",
        r"def main = \n:word -> case %+# n 1 as a:word of _ -> case a as b:word of _ -> %*# a b",
    );
    becomes(
        "cse",
        r"def main = \n -> case f n of (# a, b #) -> case f n of (# c, d #) -> h a d",
        r"def main = \n -> case f n of (# a, b #) -> case (# a, b #) of (# c, d #) -> h a d",
    );
}

#[test]
fn effects_and_their_results_are_kept_apart() {
    for token in ["s", "void"] {
        stays(
            "cse",
            &format!(
                r"def main = \r s:state ->
                  case %readMutVar# r {token} of (# t:state, a #) -> let x = f a in
                  case %readMutVar# r {token} of (# u:state, b #) -> let y = f b in
                  let p = case act r {token} of (# v:state, c #) -> c in
                  let q = case act r {token} of (# w:state, d #) -> d in
                  (# u, x, y, p, q #)"
            ),
        );
    }
}

#[test]
fn a_whole_state_thread_is_shared_but_not_its_steps() {
    let thread = "case %newWorld# n as w:state of _ -> case act n w of (# s:state, r #) ->";
    becomes(
        "cse",
        &format!(r"def main = \n -> let a = {thread} r in let b = {thread} r in h a b"),
        &format!(r"def main = \n -> let a = {thread} r in h a a"),
    );
    stays(
        "cse",
        &format!(r"def main = \n -> {thread} let a = f r in {thread} let b = f r in h a b"),
    );
}

#[test]
fn a_failure_does_not_stand_for_an_unboxed_result() {
    stays(
        "cse",
        r"def main = \n -> let a = case g n of {} in case (case g n of {}) as w:word of _ -> f a",
    );
}

#[test]
fn a_value_is_not_replaced_by_a_thunk() {
    stays(
        "cse cse.rules=let",
        r"def main = \n -> let a = (let t = f n in Just t) in \m -> let u = f n in
          let b:value = Just u in h a b",
    );
}

#[test]
fn noinline_bindings_are_not_merged() {
    stays("cse", r"def main = \n -> let a [noinline] = f n in let b [noinline] = f n in h a b");
    stays(
        "cse cse.top-level=all",
        "def main = h a b def a [noinline] = f Nil def b [noinline] = f Nil",
    );
}

#[test]
fn equal_definitions_are_merged_even_if_recursive() {
    let outcome = becomes(
        "cse",
        r"def main = h a b
          def a = \l -> case l of { Nil -> l; Cons x r -> a r }
          def b = \m -> case m of { Nil -> m; Cons y s -> b s }",
        r"def main = h b b
          def b = \m -> case m of { Nil -> m; Cons y s -> b s }",
    );
    assert_eq!(outcome.counter("merged-definitions"), 1);
}

#[test]
fn a_definition_is_not_defined_as_itself() {
    stays("cse cse.top-level=all", "def main = h a Nil def a = let x = f Nil in g x");
}

#[test]
fn a_long_chain_is_one_traversal() {
    let outcome = on_long_chain(
        "cse cse.swap=true",
        |i| format!("let x{i} = f x{} in\n", (i - 1) / 2 * 2),
        "x0",
    );
    assert_eq!(outcome.counter("eliminated"), 5_000);
}
