use insta::assert_snapshot;

use crate::core::testing::run;

fn split(options: &str, text: &str) -> String {
    run(&format!("strictness cpr worker-wrapper {options}"), text).text()
}

#[test]
fn one_split_unboxes_argument_and_result() {
    let inc = "def inc = \\x -> case x of I# n -> case %+# n 1 as m:word of _ -> I# m";
    assert_snapshot!(split("simplify", inc), @r"
    def inc = \x ->
      case x of I# x1 ->
      case inc$w x1 as result:word of _ ->
      I# result

    def inc$w = \x:word -> %+# x 1
    ");
}

#[test]
fn a_single_lazy_field_comes_back_in_a_tuple() {
    let age = "data Age = Age(lazy)  def age = \\n -> let m = n n in Age m";
    assert_snapshot!(split("", age), @r"
    def age = \n ->
      case age$w n of (# result #) ->
      Age result

    def age$w = \n ->
      let m = n n in
      (# m #)
    ");
}

#[test]
fn tail_calls_stay_tail_calls_without_any_other_pass() {
    let g = "def g = \\x y -> case x of { Nil -> Pair y y; Cons z zs -> g zs z }";
    assert_snapshot!(split("", g), @r"
    def g = \x y ->
      case g$w x y of (# result, result1 #) ->
      Pair result result1

    def g$w = \x:value y ->
      case x of {
        Nil -> (# y, y #);
        Cons z zs -> g$w zs z }
    ");
}

#[test]
fn a_function_that_returns_a_stored_pair_is_not_split() {
    let outcome =
        run("strictness cpr worker-wrapper", "def hdPr = \\l -> case l of Cons x xs -> x");
    assert_eq!([outcome.counter("split"), outcome.counter("by-value")], [0, 1]);
}

#[test]
fn a_small_function_is_left_for_the_inliner() {
    let dm = "def dm = \\x y -> Pair y x";
    let outcome = run("strictness cpr worker-wrapper inline", dm);
    assert_eq!([outcome.counter("split"), outcome.counter("too-small")], [0, 1]);
    assert_eq!(run("strictness cpr worker-wrapper", dm).counter("split"), 1);
}

#[test]
fn a_loop_takes_its_counter_unboxed_and_drops_what_is_absent() {
    let text = "def f = \\n u -> joinrec { go i unused = case i of I# k -> case k of {
        0 -> Nil; _ -> case %-# k 1 as l:word of _ -> let j = I# l in jump go j unused } } in jump go n u";
    assert_snapshot!(split("simplify", text), @r"
    def f = \n u ->
      case n of I# n1 ->
      f$w n1

    def f$w = \n:word ->
      joinrec {
        go i:word =
          case i of {
            0 -> Nil;
            _ ->
              case %-# i 1 as l:word of _ ->
              jump go l } } in
      jump go n
    ");
}

#[test]
fn a_sum_comes_back_as_a_tag_and_fields() {
    let text = "def last = \\l -> case l of { Nil -> Nothing;
        Cons x xs -> case xs of { Nil -> Just x; _ -> last xs } }";
    assert_snapshot!(split("cpr.sums=true", text), @r"
    def last = \l ->
      case last$w l of (# tag:word, result #) ->
      case tag of {
        0 -> Nothing;
        1 -> Just result }

    def last$w = \l:value ->
      case l of {
        Nil -> (# 0, $Absent #);
        Cons x xs ->
          case xs of {
            Nil -> (# 1, x #);
            _ -> last$w xs } }
    ");
}

const CLASS: &str = "
    def Size@Bool::dict [instance] = Size boolSize
    def boolSize = \\b -> b";

#[test]
fn an_instance_keeps_its_shape() {
    let text = "def Size@List::[dict] [instance] = \\d::dict -> let a = listSize d in Size a
                def listSize = \\d::dict l -> d";
    assert!(!split("", &format!("data Size = Size(lazy) {text} {CLASS}")).contains("Size@List$w"));
}

#[test]
fn specialising_a_worker_does_not_make_it_an_unboxed_constant() {
    let text = "def main = \\x -> case both Size@Bool x of Pair a b -> a
                def both = \\d::dict unused -> Pair d d";
    let specialised = split("specialise", &format!("data Size = Size(lazy) {text} {CLASS}"));
    assert!(specialised.contains("def both$w@Bool = \\unit:word ->"), "{specialised}");
}
