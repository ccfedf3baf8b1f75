use crate::core::passes::cse::tests::{becomes, on_long_chain, stays};

#[test]
fn lets_go_to_the_only_branch_that_uses_them() {
    becomes(
        "float-in",
        r"def main = \c -> let a = f c in let b = Just a in letrec { r = Cons b r } in
          case c of { True -> g r; False -> c }",
        r"def main = \c -> case c of {
            True -> let a = f c in let b = Just a in letrec { r = Cons b r } in g r;
            False -> c }",
    );
}

#[test]
fn a_let_goes_into_a_thunk_or_a_scrutinee() {
    becomes(
        "float-in",
        r"def main = \c -> let a = f c in let b = g a in Just b",
        r"def main = \c -> let b = (let a = f c in g a) in Just b",
    );
    becomes(
        "float-in",
        r"def main = \c -> let a = f c in case g a of _ -> c",
        r"def main = \c -> case (let a = f c in g a) of _ -> c",
    );
}

#[test]
fn nothing_enters_a_lambda_a_loop_or_a_partial_application() {
    stays("float-in", r"def main = \c -> let a = f c in let k = \x -> h a x in g k");
    stays("float-in", r"def main = \c -> let a = f c in \s:state -> act a s");
    stays("float-in", r"def main = \c -> let a = f c in let k = h a in g k");
    stays(
        "float-in",
        r"def main = \c -> let a = f c in
          joinrec { go l = case g a of { Nil -> l; Cons x r -> jump go r } } in jump go c",
    );
}

#[test]
fn a_selector_stays_out_of_other_thunks() {
    stays(
        "float-in",
        r"def main = \p -> let a = (case p of Pair x y -> x) in let b = g a in Just b",
    );
}

#[test]
fn a_box_is_copied_if_that_spares_a_branch() {
    let program = |before: &str, first: &str, second: &str, last: &str| {
        format!(
            r"def main = \n:word -> {before} case n of {{ 0 -> {first} f b; 1 -> {second} g b; _ -> {last} }}"
        )
    };
    let (boxed, thunk) = ("let b = I# n in", "let b = f Nil in");
    becomes("float-in", &program(boxed, "", "", "Nil"), &program("", boxed, boxed, "Nil"));
    stays("float-in", &program(boxed, "", "", "Just b"));
    becomes("float-in", &program(thunk, "", "", "Nil"), &program("", thunk, thunk, "Nil"));
    let large = "let b = f n n n n n n n n n n n n n n n n in".replace("f n", "f Nil");
    stays("float-in", &program(&large, "", "", "Nil"));
}

#[test]
fn a_box_is_not_copied_to_two_places_on_one_path() {
    stays(
        "float-in",
        r"def main = \n:word -> let b = I# n in join j = g b in
          case n of { 0 -> case f b of _ -> jump j; 1 -> jump j; _ -> Nil }",
    );
}

#[test]
fn a_thunk_is_copied_to_a_branch_that_evaluates_it() {
    becomes(
        "float-in",
        r"def main = \c -> let r = f c in join j = Just r in
          case c of { Nil -> r; Cons a b -> case a of { True -> jump j; False -> jump j } }",
        r"def main = \c -> join j = (let r = f c in Just r) in
          case c of { Nil -> let r = f c in r; Cons a b -> case a of { True -> jump j; False -> jump j } }",
    );
}

#[test]
fn a_let_goes_to_the_exits_of_a_loop() {
    let program = |before: &str, exit: &str| {
        format!(
            r"def main = \c -> {before} joinrec {{ go l = case l of {{ Nil -> {exit} g r;
                Cons x y -> case x of {{ True -> {exit} Just r; False -> jump go y }} }} }} in jump go c"
        )
    };
    becomes("float-in", &program("let r = f c in", ""), &program("", "let r = f c in"));
}

#[test]
fn a_thunk_that_is_only_returned_becomes_a_join_point() {
    let program = |keyword: &str, result: &str| {
        format!(
            r"def main = \n:word -> {keyword} r = f Nil in case n of {{ 0 -> {result}; 1 -> {result}; _ -> Nil }}"
        )
    };
    becomes("float-in", &program("let", "r"), &program("join", "jump r"));
}

#[test]
fn a_long_chain_is_one_traversal() {
    let step = |i| format!("let x{i} = f x{} in\n", i - 1);
    let end = "case x0 of { True -> g x10000; False -> x0 }";
    assert_eq!(on_long_chain("float-in", step, end).counter("moved"), 10_000);
}
