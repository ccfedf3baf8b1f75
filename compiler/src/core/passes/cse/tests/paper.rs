//! The worked examples of Chitil's paper.

use super::{becomes, stays};

const MEASURED: &str = "cse cse.whnf=let-rhs cse.top-level=all";

/// `sum [1..n] + sum [m..1] + last [1..n]`, as §3.2 has it after flattening.
fn three_lists(last: &str) -> String {
    format!(
        r"def main = \n m ->
          let l1::List = upto n n in case sum l1 as r1 of I# s1 ->
          let l2::List = upto m n in case sum l2 of I# s2 ->
          case %+# s1 s2 as s:word of _ -> {last} of I# p ->
          case %+# s p as q:word of _ -> I# q"
    )
}

#[test]
fn section_1_3_the_third_sum_goes() {
    let before = three_lists("let l3::List = upto n n in case sum l3");
    let outcome = becomes(MEASURED, &before, &three_lists("case r1"));
    let counters = ["non-whnf-by-let", "non-whnf-by-case", "eliminated", "eliminated-lets"];
    assert_eq!(counters.map(|name| outcome.counter(name)), [1, 1, 2, 1]);
}

#[test]
fn section_1_3_sum_and_product_share_their_list_unless_types_must_be_safe() {
    let before = three_lists("let l3::List = upto n n in case prod l3");
    becomes(MEASURED, &before, &three_lists("case prod l1"));
    let outcome = stays("cse cse.safe-types=true", &before);
    assert_eq!([outcome.counter("non-whnf-by-let"), outcome.counter("eliminated")], [1, 0]);
}

#[test]
fn section_3_1_no_binding_is_invented() {
    stays("cse", r"def main = \c x -> case c of { True -> f x; False -> case f x of _ -> c }");
}

#[test]
fn section_3_1_rule_1() {
    let before = r"def main = \n -> let x = f n in case f n of _ -> x";
    becomes("cse cse.rules=let", before, r"def main = \n -> let x = f n in case x of _ -> x");
    stays("cse cse.rules=case", before);
}

#[test]
fn section_3_1_rule_2() {
    let before =
        r"def main = \n -> case %*# 6 7 as x:word of _ -> case %*# 6 7 as y:word of _ -> I# y";
    let after = r"def main = \n -> case %*# 6 7 as x:word of _ -> case x as y:word of _ -> I# y";
    becomes("cse cse.rules=case", before, after);
    stays("cse cse.rules=let", before);
}

#[test]
fn section_3_1_rule_3() {
    let before =
        r"def main = \n -> case f n as v of { Nil -> n; Cons a b -> let y = f n in h a y }";
    becomes("cse", before, r"def main = \n -> case f n as v of { Nil -> n; Cons a b -> h a v }");
    stays("cse cse.rules=let", before);
}

#[test]
fn section_3_2_nested_sums_need_flattening() {
    let add = |a: &str, b: &str| {
        format!("case {a} of I# i -> case {b} of I# j -> case %+# i j as k:word of _ -> I# k")
    };
    let nested = format!(
        r"def main = \n m ->
          let s = (let s1 = (let l1 = upto n n in sum l1) in
                   let s2 = (let l2 = upto m n in sum l2) in {}) in
          let p = (let l3 = upto n n in sum l3) in {}",
        add("s1", "s2"),
        add("s", "p")
    );
    stays("cse", &nested);
    let eliminated = |setup: &str| super::run(setup, &format!("{nested}{}", super::CALLEES));
    assert_eq!(eliminated("strictness cse").counter("eliminated"), 0);
    assert_eq!(eliminated("strictness flatten cse").counter("eliminated"), 2);
}

#[test]
fn section_3_3_the_order_of_lets_matters_unless_they_are_swapped() {
    let shared = r"def main = \n -> let y = f n in let x = g y in h x y";
    becomes(
        "cse",
        r"def main = \n -> let y = f n in let x = (let t = f n in g t) in h x y",
        shared,
    );
    let unlucky = r"def main = \n -> let x = (let t = f n in g t) in let y = f n in h x y";
    stays("cse", unlucky);
    assert_eq!(becomes("cse cse.swap=true", unlucky, shared).counter("swaps"), 1);
}

#[test]
fn section_3_3_a_case_is_swapped_with_a_let_and_takes_what_it_needs_along() {
    becomes(
        "cse cse.swap=true",
        r"def main = \n -> let x = (let k = f n in case g k of _ -> n) in
          let l = f n in case g l as v of _ -> h x v",
        r"def main = \n -> let l = f n in case g l as v of _ ->
          let x = (case v of _ -> n) in h x v",
    );
}

#[test]
fn section_3_3_evaluations_keep_their_order() {
    stays(
        "cse cse.swap=true",
        r"def main = \n -> let x = (case g n of _ -> n) in
          case f n of _ -> case g n as v of _ -> h x v",
    );
}

#[test]
fn section_3_4_values() {
    let before = r"def main = \n -> let a = Just n in let b = Just n in case h a b of _ -> Just n";
    stays("cse cse.whnf=none", before);
    let outcome =
        becomes(MEASURED, before, r"def main = \n -> let a = Just n in case h a a of _ -> Just n");
    let counters = ["whnf-let-rhs", "whnf-other", "eliminated"];
    assert_eq!(counters.map(|name| outcome.counter(name)), [1, 1, 1]);
    let twice = super::run(&format!("cse {MEASURED}"), &format!("{before}{}", super::CALLEES));
    assert_eq!(counters.map(|name| twice.counter(name)), [1, 1, 1]);
    becomes("cse", before, r"def main = \n -> let a = Just n in case h a a of _ -> a");
}

#[test]
fn section_3_5_a_pair_of_integers_is_not_safe() {
    let program = |again: &str| {
        format!(
            r"def main = \n -> let z::Pair = f n in case z as v of Pair x y -> case g x of _ -> {again}"
        )
    };
    stays("cse cse.safe-types=true", &program("f n"));
    becomes("cse", &program("f n"), &program("v"));
}

#[test]
fn section_3_5_a_value_does_not_share_an_unsafe_part() {
    stays(
        "cse cse.safe-types=true",
        r"def main = \n -> let k::List = f n in let a = Just k in
          let l::List = f n in let b = Just l in h a b",
    );
}

#[test]
fn section_4_1_subexpressions_come_first() {
    becomes(
        MEASURED,
        r"def main = \two four -> let x = I# 3 in let y = (let a = I# 3 in h two a) in
          let c = (let b = I# 3 in h two b) in h c four",
        r"def main = \two four -> let x = I# 3 in let y = h two x in h y four",
    );
}

#[test]
fn section_4_1_rule_4_is_for_lets_only() {
    becomes("cse", r"def main = \x -> let y = x in f y", r"def main = \x -> f x");
    stays("cse", r"def main = \x -> case x as y of _ -> f y");
}

#[test]
fn section_4_1_recognition_passes_through_what_stays() {
    let kept = "let l3::List = upto n n in";
    let before = three_lists(&format!("{kept} case sum l3"));
    becomes("cse cse.safe-types=true", &before, &three_lists(&format!("{kept} case r1")));
}

#[test]
fn section_4_3_two_sums_become_one() {
    becomes(
        MEASURED,
        r"def main = \a b -> let x = h a b in let y = h a b in h x y",
        r"def main = \a b -> let x = h a b in h x x",
    );
}

#[test]
fn section_4_3_a_constant_of_unsafe_type_is_reused_only_on_request() {
    let program = |ty: &str, list: &str| {
        format!(r"def main = \n -> case {list} of _ -> g c def c::{ty} = f Nil")
    };
    stays("cse", &program("List", "f Nil"));
    becomes("cse cse.top-level=all", &program("List", "f Nil"), &program("List", "c"));
    becomes("cse", &program("Int", "f Nil"), &program("Int", "c"));
    stays("cse cse.top-level=none", &program("Int", "f Nil"));
}
