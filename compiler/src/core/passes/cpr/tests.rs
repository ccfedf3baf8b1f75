//! The paper's examples, by section.

use crate::core::testing::run;

/// What the first definition returns.
fn returns(options: &str, text: &str) -> String {
    let outcome = run(&format!("strictness cpr {options}"), text);
    let signature = outcome.signature(&outcome.program.entry);
    signature.split_once("-> ").unwrap().1.to_owned()
}

#[test]
fn a_constructed_pair_has_the_property_and_a_stored_one_does_not() {
    let dm = "def dm = \\x y -> let q = x y in let r = y x in Pair q r";
    assert_eq!(returns("", dm), "Pair");
    assert_eq!(returns("", "def hdPr = \\list -> case list of Cons x xs -> x"), "?");
}

#[test]
fn the_property_passes_through_tail_calls() {
    assert_eq!(returns("", "def g = \\x -> h x x  def h = \\a b -> Pair b a"), "Pair");
}

#[test]
fn user_products_count() {
    assert_eq!(returns("", "data Point = MkP(lazy, lazy)  def diag = \\x -> MkP x x"), "MkP");
}

#[test]
fn sums_count_only_when_asked() {
    let text = "def f = \\list -> case list of { Nil -> Nothing; Cons x xs -> Just x }";
    assert_eq!(returns("", text), "?");
    assert_eq!(returns("cpr.sums=true", text), "Nothing|Just");
    assert_eq!(
        returns("cpr.sums=true", "def f = \\x -> case x of { Nil -> True; _ -> False }"),
        "?"
    );
}

#[test]
fn recursion_starts_from_bottom() {
    let g = "def g = \\x -> case x of { Nil -> Pair x x; Cons y ys -> g ys }";
    assert_eq!(returns("", g), "Pair");
    let cycle = "def a = \\x -> case x of { Nil -> Pair x x; Cons y ys -> b ys }
                 def b = \\x -> c x
                 def c = \\x -> case x of { Nil -> a x; Cons y ys -> y }";
    assert_eq!(returns("", cycle), "?");
}

#[test]
fn a_failing_branch_counts_unless_bottoms_are_off() {
    let chr = "def chr = \\n -> case n of I# i -> case i of { 0 -> panic n; _ -> I# i }
               def panic = \\message -> let e = Just message in %raise# e";
    assert_eq!(returns("", chr), "I#");
    assert_eq!(returns("cpr.bottoms=false", chr), "?");
}

#[test]
fn a_constant_counts_unless_constants_are_off() {
    let fact = "def fact = \\n:word -> case n of { 0 -> one; _ -> I# n }  def one = I# 1";
    assert_eq!(returns("", fact), "I#");
    assert_eq!(returns("cpr.constants=false", fact), "?");
    assert_eq!(returns("cpr.constants=false", "def f = \\x -> I# 1"), "?");
}

#[test]
fn local_functions_are_analysed() {
    let text = "def f = \\x -> letrec { go = \\l -> case l of { Nil -> Pair l x; Cons y ys -> go ys } } in go x";
    assert_eq!(returns("", text), "Pair");
    assert_eq!(run("cpr", text).counter("local-cpr-functions"), 1);
}

#[test]
fn only_manifest_lambdas_count() {
    assert_eq!(returns("", "def f = let x = f f in \\y -> Pair x y"), "?");
    let thunk = "def f = \\c -> let t = case c of { True -> Pair c c; False -> Pair t0 c } in
                 case c of { True -> t; False -> Pair t t }  def t0 = Nil";
    assert_eq!(returns("", thunk), "?");
}

#[test]
fn join_points_are_looked_through_unless_that_is_off() {
    let text = "def f = \\x y -> join j = Pair y x in
        case x of { False -> jump j; True -> case y of { False -> jump j; True -> Pair x y } }";
    assert_eq!(returns("", text), "Pair");
    assert_eq!(returns("cpr.join-points=false", text), "?");
}

#[test]
fn strict_bindings_and_arguments_count_unless_that_is_off() {
    let binding = "def f = \\e y z -> let t = case e of { True -> Pair y z; False -> Pair z y } in
                   case y of { Nil -> t; _ -> case t of Pair a b -> Pair b a }";
    let fac = "def fac = \\n m -> case n of I# i -> case i of { 0 -> m; _ ->
        case m of I# j -> case %*# i j as p:word of _ -> case %-# i 1 as k:word of _ ->
        let a = I# k in let b = I# p in fac a b }";
    for (text, con) in [(binding, "Pair"), (fac, "I#")] {
        assert_eq!(returns("", text), con);
        assert_eq!(returns("cpr.use-strictness=false", text), "?");
    }
}

#[test]
fn only_components_that_are_already_built_are_nested() {
    let explicit = "def f = \\x n:word -> let i = I# n in Pair x i";
    assert_eq!(returns("", explicit), "Pair(?,I#)");
    assert_eq!(returns("cpr.nested=false", explicit), "Pair");
    let suspended = "def f = \\x -> let i = g x in Pair x i
                     def g = \\x -> case x of { True -> I# 0; False -> I# 1 }";
    assert_eq!(returns("", suspended), "Pair");
}

#[test]
fn the_result_of_an_action_is_a_nested_component() {
    let text = "def f = \\n:word s:state -> let i = I# n in (# s, i #)";
    assert_eq!(returns("", text), "(# ?,I# #)");
    assert_eq!(returns("cpr.nested=false", text), "?");
}

#[test]
fn an_argument_does_not_lend_the_property() {
    let text = "def f = \\e x -> case e of { True -> x; False -> Pair e e }";
    assert_eq!(returns("", text), "?");
}

#[test]
fn wide_results_stop_at_the_cut_off() {
    assert_eq!(returns("cpr.max-fields=1", "def f = \\x -> Pair x x"), "?");
    assert_eq!(returns("cpr.max-fields=2", "def f = \\x -> Pair x x"), "Pair");
}

#[test]
fn the_census_has_the_rows_of_table_1() {
    let outcome = run(
        "cpr cpr",
        "def f::[Pair] = \\x -> let y = g x in Pair y y
         def g::[Pair] = \\x -> case x of { Nil -> h x; Cons y ys -> y }
         def h::[Pair] = \\x -> g x",
    );
    let rows = ["top-bindings", "local-bindings", "top-product-functions", "top-cpr-functions"];
    assert_eq!(rows.map(|row| outcome.counter(row)), [3, 1, 3, 1]);
    let rows = ["top-length-2", "top-non-recursive", "top-recursive", "top-recursive-groups"];
    assert_eq!(rows.map(|row| outcome.counter(row)), [1, 1, 2, 1]);
}

#[test]
fn a_box_that_only_an_error_message_shares_counts_as_constructed() {
    let text = |other: &str| {
        format!(
            "def f = \\ok n:word -> let box = I# n in case ok of {{ True -> box; False -> other box }}
             def other = \\x -> {other}"
        )
    };
    assert_eq!(returns("", &text("%raise# x")), "I#");
    assert_eq!(returns("", &text("let kept = Just x in case kept kept of _ -> I# 0")), "?");
}
