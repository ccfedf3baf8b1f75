use crate::core::passes::cse::tests::{becomes, on_long_chain, stays};

#[test]
fn let_from_let_needs_a_value_or_a_strict_use() {
    becomes(
        "flatten",
        r"def main = \n -> let x = (let y = f n in Just y) in g x",
        r"def main = \n -> let y = f n in let x = Just y in g x",
    );
    becomes(
        "flatten",
        r"def main = \n -> let x = (let y = f n in g y) in case x of _ -> n",
        r"def main = \n -> let y = f n in let x = g y in case x of _ -> n",
    );
    stays("flatten", r"def main = \n -> let x = (let y = f n in g y) in g x");
}

#[test]
fn case_from_let_needs_a_strict_use() {
    becomes(
        "flatten",
        r"def main = \n -> let x = (case n of Pair a b -> f a) in case x of _ -> n",
        r"def main = \n -> case n of Pair a b -> let x = f a in case x of _ -> n",
    );
    stays("flatten", r"def main = \n -> let x = (case n of Pair a b -> f a) in Just x");
    stays("flatten", r"def main = \n -> let x = (case n of Pair a b -> f a) in case g n of _ -> x");
}

#[test]
fn case_from_let_shares_the_body_by_a_join_point() {
    becomes(
        "flatten",
        r"def main = \n -> let x = (case n of { True -> f n; False -> g n }) in x n",
        r"def main = \n -> join rest x = x n in
          case n of { True -> let x = f n in jump rest x; False -> let x = g n in jump rest x }",
    );
}

#[test]
fn let_from_case() {
    becomes(
        "flatten",
        r"def main = \n -> case (let l = f n in sum l) of I# s -> n",
        r"def main = \n -> let l = f n in case sum l of I# s -> n",
    );
}

#[test]
fn case_from_case_shares_the_alternatives_by_join_points() {
    becomes(
        "flatten",
        r"def main = \n -> case (case n of { True -> f n; False -> g n }) as v of
            { Nothing -> n; Just a -> h a v }",
        r"def main = \n -> join alternative v:value = n in join alternative1 a v:value = h a v in
          case n of {
            True -> case f n as v of { Nothing -> jump alternative v; Just a -> jump alternative1 a v };
            False -> case g n as v of { Nothing -> jump alternative v; Just a -> jump alternative1 a v } }",
    );
}

#[test]
fn a_case_goes_to_the_exits_of_a_loop() {
    becomes(
        "flatten",
        r"def main = \n -> case (joinrec { go l = case l of { Nil -> n; Cons x r -> jump go r } }
            in jump go n) of _ -> f n",
        r"def main = \n -> join alternative = f n in
          joinrec { go l = case l of { Nil -> case n of _ -> jump alternative; Cons x r -> jump go r } }
          in jump go n",
    );
}

#[test]
fn a_long_chain_is_one_traversal() {
    let step = |i| format!("case (let y = f x{} in g y) as x{i} of _ ->\n", i - 1);
    assert_eq!(on_long_chain("flatten", step, "x0").counter("let-from-case"), 10_000);
}
