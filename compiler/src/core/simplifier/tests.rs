use insta::assert_snapshot;

use crate::core::testing::run;

fn simplified(text: &str) -> String {
    run("simplify", text).text()
}

fn inlined(text: &str) -> u64 {
    let outcome = run("inline simplify", text);
    outcome.counter("inlined") + outcome.counter("inlined-once")
}

#[test]
fn a_known_constructor_is_taken_apart_at_once() {
    assert_snapshot!(simplified("def f = \\g a b -> let p = Pair a b in case p of Pair x y -> g y x"), @r"def f = \g a b -> g b a");
}

#[test]
fn case_of_case_shares_large_alternatives_through_a_join_point() {
    let text = "def f = \\g x y -> case (case x of { False -> False; True -> y }) of {
        True -> g x; False -> let a = g y in let b = g a in Pair a b }";
    assert_snapshot!(simplified(text), @r"
    def f = \g x y ->
      join next =
        let a = g y in
        let b = g a in
        Pair a b in
      case x of {
        False -> jump next;
        True ->
          case y of {
            True -> g True;
            False -> jump next } }
    ");
}

#[test]
fn a_thunk_moves_to_its_only_use_but_not_under_a_lambda() {
    let moved = |text| run("simplify", text).counter("thunks-moved");
    assert_eq!(moved("def f = \\g c -> let t = g c in case c of { True -> t; False -> c }"), 1);
    assert_eq!(moved("def f = \\g c -> let t = g c in let h = \\x -> t in Just h"), 0);
}

#[test]
fn a_selector_stays_a_thunk_of_its_own() {
    let text = "def f = \\p -> let a = case p of Pair x y -> x in
                let t = case a of { Nil -> Nothing; _ -> Just Nil } in Just t";
    assert_eq!(run("simplify", text).counter("thunks-moved"), 0);
}

#[test]
fn a_local_function_entered_once_becomes_a_loop_there() {
    let text =
        "def f = \\xs -> letrec { go = \\l -> case l of { Nil -> True; Cons y ys -> go ys } } in
                let t = go xs in Just t";
    assert_snapshot!(simplified(text), @r"
    def f = \xs ->
      let t =
        joinrec {
          go l =
            case l of {
              Nil -> True;
              Cons y ys -> jump go ys } } in
        jump go xs in
      Just t
    ");
}

#[test]
fn an_argument_passed_by_value_is_still_evaluated_when_its_parameter_goes() {
    let text = "def f = \\c x -> join j v:value = c c c c c in case c of { True -> jump j x; False -> jump j c }";
    assert_snapshot!(simplified(text), @r"
    def f = \c x ->
      join j = c c c c c in
      case c of {
        True ->
          case x of _ ->
          jump j;
        False -> jump j }
    ");
}

#[test]
fn a_nested_constant_becomes_static_data() {
    assert_snapshot!(simplified("def c = let t = (let one = I# 1 in Cons one Nil) in Just t"), @r"
    def c = Just c$t2

    def c$one1 = I# 1

    def c$t2 = Cons c$one1 Nil
    ");
}

#[test]
fn simplify_inlines_nothing() {
    assert_eq!(run("simplify", "def f = \\x -> g x  def g = \\x -> Just x").program.defs.len(), 2);
}

#[test]
fn pragmas_are_honoured() {
    let big = format!("\\g -> {}g", "case g g of _ -> ".repeat(80));
    let twice = "def main = \\x -> let a = f x in let b = f a in Pair a b";
    assert_eq!(inlined(&format!("{twice} def f = {big}")), 0);
    assert_eq!(inlined(&format!("{twice} def f [inline] = {big}")), 2);
    assert_eq!(inlined(&format!("{twice} def f [noinline] = \\x -> x")), 0);
}

#[test]
fn recursion_through_data_does_not_inline_for_ever() {
    let text = "def main = \\x -> apply knot  def knot = Just apply
                def apply = \\m -> case m of Just f -> f m";
    assert!(inlined(text) < 200);
}

#[test]
fn a_function_that_mentions_a_local_loop_can_be_copied() {
    let text = "def f = \\x -> letrec { go = \\l -> case l of { Nil -> l; Cons y ys -> let r = go ys in Just r } } in
                let call = \\l -> go l in let a = call x in let b = call a in Pair a b";
    assert_eq!(inlined(text), 2);
}

#[test]
fn a_join_point_is_copied_to_a_jump_that_makes_it_a_constant() {
    let jumps = |argument: &str| {
        let text = format!(
            "def f = \\c x y -> join next a = case g a a a as r of _ -> g r r {argument} in
               case c of {{ True -> jump next g; False -> case g x of _ -> jump next x }}
             def g = g g"
        );
        simplified(&text).matches("next").count()
    };
    assert_eq!((jumps("r"), jumps("y")), (0, 3));
}
