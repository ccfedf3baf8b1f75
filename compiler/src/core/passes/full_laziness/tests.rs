use crate::core::passes::cse::tests::{becomes, on_long_chain, stays};

const PASS: &str = "full-laziness";

#[test]
fn a_let_leaves_the_lambdas_it_does_not_depend_on() {
    becomes(
        PASS,
        r"def main = \n -> let k = \x -> let t = f n in let m = \y -> let u = h t x in h u y in g m in g k",
        r"def main = \n -> let t = f n in let k = \x -> let u = h t x in let m = \y -> h u y in g m in g k",
    );
}

#[test]
fn a_maximal_free_expression_moves_whole() {
    becomes(
        PASS,
        r"def main = \n -> let k = \x -> case (let l = f n in sum l) of I# s -> g x in g k",
        r"def main = \n -> let shared::Int = (let l = f n in sum l) in
          let k = \x -> case shared of I# s -> g x in g k",
    );
}

#[test]
fn something_cheap_moves_only_with_its_user() {
    stays(
        PASS,
        r"def main = \n -> let k = \x -> let b = Just n in let p = h n in upto b p x in g k",
    );
    stays(
        PASS,
        r"def main = \n -> let k = \x -> let a = (case n of Pair p q -> p) in Pair a x in g k",
    );
    becomes(
        PASS,
        r"def main = \n -> let k = \x -> let b = Just n in let t = f b in h t x in g k",
        r"def main = \n -> let b = Just n in let t = f b in let k = \x -> h t x in g k",
    );
}

#[test]
fn a_loop_is_left_only_by_what_it_repeats() {
    let program = |before: &str, test: &str| {
        format!(
            r"def main = \n -> {before} joinrec {{ go l = case l of {{
                Nil -> case g n of I# r -> l;
                Cons x r -> case {test} of I# k -> jump go r }} }} in jump go n"
        )
    };
    becomes(PASS, &program("", "f n"), &program("let shared::Int = f n in", "shared"));
    stays("full-laziness full-laziness.loops=false", &program("", "f n"));
    stays(PASS, &program("", "n"));
}

#[test]
fn actions_effects_and_unboxed_results_stay() {
    stays(PASS, r"def main = \n -> let k = \s:state -> let t = f n in act t s in g k");
    stays(PASS, r"def main = \n -> \x -> let t = f n in h t x");
    stays(PASS, r"def main = \n -> let k = \x -> case f n as w:word of _ -> x in g k");
    stays(PASS, r"def main = \n -> let k = \x -> w n in g k def w = \y -> case y of I# i -> i");
    for token in ["s", "void"] {
        stays(
            PASS,
            &format!(
                r"def main = \n s:state -> joinrec {{ go l =
                    let t = (case act n {token} of (# u:state, r #) -> r) in jump go t }} in jump go n"
            ),
        );
    }
}

#[test]
fn a_whole_state_thread_moves() {
    let thread = "let t = (case %newWorld# n as w:state of _ -> case act n void of (# s:state, r #) -> r) in";
    becomes(
        PASS,
        &format!(r"def main = \n -> let k = \x -> {thread} h t x in g k"),
        &format!(r"def main = \n -> {thread} let k = \x -> h t x in g k"),
    );
}

#[test]
fn what_uses_a_recursive_group_joins_it() {
    becomes(
        PASS,
        r"def main = \n -> letrec { go = \x -> let t = go n in h t x } in go n",
        r"def main = \n -> letrec { go = \x -> h t x; t = go n } in go n",
    );
    stays(
        PASS,
        r"def main = \n -> letrec { go = \x -> case x of { Nil -> go n; _ -> x } } in go n",
    );
}

#[test]
fn a_constant_list_goes_to_top_level_unless_an_option_forbids_it() {
    let before = r"def main = \n -> let l::List = upto Nil Nil in h l n";
    becomes(PASS, before, r"def main = \n -> h main$l1 n def main$l1::List = upto Nil Nil");
    stays("full-laziness full-laziness.constants=false", before);
    stays("full-laziness full-laziness.safe-types=true", before);
}

#[test]
fn closed_functions_and_failures_go_to_top_level() {
    becomes(
        PASS,
        r"def main = \s:state -> letrec { go = \x -> go x } in act go s",
        r"def main = \s:state -> act main$go1 s def main$go1 = \x -> main$go1 x",
    );
    becomes(
        PASS,
        r"def main = \n:word -> case n of { 0 -> let m = f Nil in error m; _ -> n }",
        r"def main = \n:word -> case n of { 0 -> case main$failure1 of {}; _ -> n }
          def main$failure1 = let m = f Nil in error m",
    );
}

#[test]
fn a_long_chain_is_one_traversal() {
    let step = |i| match i {
        1 => r"let x1 = \y -> let x1 = f x0 in ".to_owned(),
        _ => format!("let x{i} = f x{} in\n", i - 1),
    };
    assert_eq!(on_long_chain(PASS, step, "h x10000 y in g x1").counter("lets"), 10_000);
}
