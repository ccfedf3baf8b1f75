use insta::assert_snapshot;

use crate::core::testing::run;

const FROM: &str = "
    def from = \\n ->
      let m = case n of I# i -> case %+# i 1 as j:word of _ -> I# j in
      let rest = from m in Cons n rest";

fn speculated(text: &str) -> u64 {
    run("cheap-eagerness", text).counter("speculated")
}

#[test]
fn a_counter_that_starts_evaluated_stays_evaluated() {
    let text = format!("def main = \\x -> let one = I# 1 in from one {FROM}");
    assert_snapshot!(run("cheap-eagerness", &text).text(), @r"
    def main = \x ->
      let one:value = I# 1 in
      from one

    def from = \n:value ->
      case (
          case n of I# i ->
          case %+# i 1 as j:word of _ ->
          I# j) as m of _ ->
      let rest = from m in
      Cons n rest
    ");
}

#[test]
fn one_lazy_caller_or_an_escape_spoils_it() {
    assert_eq!(speculated(&format!("def main = \\x -> from x {FROM}")), 0);
    assert_eq!(speculated(&format!("def main = \\x -> Just from {FROM}")), 0);
}

#[test]
fn a_field_that_never_holds_a_thunk_may_be_looked_at() {
    let user = "def use = \\m -> case m of Just n ->
        let k = case n of I# i -> case %*# i i as j:word of _ -> I# j in Cons k Nil";
    assert_eq!(
        speculated(&format!("def main = \\x -> let i = I# 2 in let m = Just i in use m {user}")),
        1
    );
    assert_eq!(speculated(&format!("def main = \\x -> let m = Just x in use m {user}")), 0);
}

#[test]
fn what_may_fail_is_not_speculated() {
    let dividing = |by: &str| {
        speculated(&format!(
            "def f = \\a:word b:word -> let q = case %quotInt# a {by} as c:word of _ -> I# c in Just q"
        ))
    };
    assert_eq!([dividing("b"), dividing("0"), dividing("7")], [0, 0, 1]);
}

#[test]
fn a_field_of_an_evaluated_record_is_selected_at_once() {
    let text = "def f = \\p:value -> let a = case p of Pair x y -> x in Just a";
    assert_eq!(run("cheap-eagerness", text).counter("selections"), 1);
}

#[test]
fn code_that_is_safe_only_where_it_is_needed_stays_suspended() {
    let looking = |at: &str, alts: &str| {
        speculated(&format!(
            "data $Absent = $Absent
             def main = \\x:value -> let t = case {at} of {{ {alts} }} in Just t"
        ))
    };
    assert_eq!(looking("x", "Nil -> Nil; Cons a b -> Just a"), 1);
    assert_eq!(looking("x", "Cons a b -> Just a"), 0);
    assert_eq!(looking("$Absent", "I# n -> I# n"), 0);
}
